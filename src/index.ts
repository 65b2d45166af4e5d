// The package's library. What is exported here has to keep working in every later release.

export { Fault } from './lang/fault.ts';
export { Model } from './study/library/model.ts';
export type {
  Analysis,
  Arc,
  Arcs,
  Expression,
  MeasureKind,
  MeasureOptions,
  ModelOptions,
  NumericOptions,
  ParameterOptions,
  PlaceOptions,
  Policy,
  Result,
  RunOptions,
  SimulationOptions,
  Solution,
  Timing,
  TransitionOptions,
} from './study/library/types.ts';
