import type { Evidence } from '../../model/report.ts';
import type { SimulationSettings } from '../../model/simulation-settings.ts';
import type { NetDefinition } from '../net/definition.ts';
import type { Term } from '../net/term.ts';

export type StandardMeasure = 'mean' | 'nonempty' | 'enabled' | 'throughput';

/** One number to estimate. The kinds are those of a model's measures; a time of null is the long run. */
export type Quantity = (
  | { kind: 'expected'; reward: Term; time: number | null }
  | { kind: 'cumulative' | 'timeAveraged'; reward: Term; time: number }
  /** Until `until` holds, or until nothing more can happen. */
  | { kind: 'accumulated'; reward: Term; until?: Term }
  | { kind: 'holdingTime'; reward: Term }
  /** The time may be Infinity. */
  | { kind: 'reach'; reward: Term; level: number; time: number }
  /** Of the place or transition with index `element`. */
  | { kind: 'standard'; measure: StandardMeasure; element: number; time: number | null }
) & {
  /** The stopping rule does not wait for it: for the inner points of a curve. */
  incidental?: boolean;
};

/** The settings with their expressions evaluated. An absent length or warm-up is found from the net. */
export type SimulationOptions = Omit<SimulationSettings, 'length' | 'warmUp'> & {
  batchLength?: number;
  warmUp?: number;
};

/** Quantities that share one `Term` object share the work of following it. */
export interface SimulationProblem {
  definition: NetDefinition;
  quantities: Quantity[];
  options: SimulationOptions;
}

export interface Estimate extends Evidence {
  value: number;
  interval: [number, number];
}

export interface SimulationOutcome {
  /** One for each quantity, in order. */
  estimates: Estimate[];
  events: number;
  notes: string[];
}

/**
 * The standard measures of a net. A flow transition has no throughput, and at an instant only an exponential one has.
 * `cumulative` is the option of that name.
 */
export function standardQuantities(
  definition: NetDefinition,
  time: number | null,
  cumulative: boolean,
): Extract<Quantity, { kind: 'standard' }>[] {
  const quantities: Extract<Quantity, { kind: 'standard' }>[] = [];
  const add = (measure: StandardMeasure, element: number): void => {
    quantities.push({ kind: 'standard', measure, element, time });
  };
  const averaged = time === null || cumulative;
  definition.places.forEach((_, place) => {
    add('mean', place);
    add('nonempty', place);
  });
  definition.transitions.forEach(({ law }, transition) => {
    if (law !== 'immediate') add('enabled', transition);
    if (law === 'exponential' || (averaged && law !== 'flow')) add('throughput', transition);
  });
  return quantities;
}
