import { createModel, type Model, type Transition } from '../../model/schema.ts';

/** A net that loses one of these behaves differently. */
export const changesBehaviour = (part: string): boolean => /halting|of timed transitions|memory policies/.test(part);

/** In words, the parts of the model that other tools' formats have no place for. */
export function partsBeyondTheNet(model: Model): string[] {
  const some = (holds: (transition: Transition) => unknown): boolean => model.transitions.some(holds);
  const elements = [...model.places, ...model.transitions, ...model.parameters];
  const parts = {
    'the halting condition': model.haltWhen.trim(),
    'the assertion': model.assertion.trim(),
    'the C code': model.code.trim(),
    'priorities of timed transitions': some(({ law, priority }) => law !== 'immediate' && priority.trim() !== '0'),
    'weights of timed transitions': some(({ law, weight }) => law !== 'immediate' && weight.trim() !== '1'),
    'memory policies': some(({ policy, affected }) => policy !== 'prd' || affected.length > 0),
    'importance sampling': some(({ sampling }) => sampling) || model.resampleWhen.length,
    'analysis settings': JSON.stringify(model.analysis) !== JSON.stringify(createModel().analysis),
    studies: model.studies.length,
    plots: model.plots.length,
    submodels: model.submodels.length,
    "the model's notes and reference": model.notes.trim() || model.reference.trim() || model.version.trim(),
    'the warnings of its import': model.importWarnings.length,
    descriptions: elements.some(({ description }) => description.trim()),
  };
  return Object.entries(parts).flatMap(([part, present]) => (present ? part : []));
}
