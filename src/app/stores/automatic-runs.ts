import { hasColours } from '../../model/colours.ts';
import { unfoldedNodes } from '../../model/copies.ts';
import { mostColours } from '../../model/edits/colours.ts';
import type { Model, Submodel } from '../../model/schema.ts';

/** The bounds of a run that nobody asked for: the one at opening, an edit's, a sample path, the debugger's first look. */
export const AUTOMATIC_RUN = { seconds: 10, markings: 30_000, megabytes: 200, results: 100_000 };

/** Calls `stop` if the work takes longer than an automatic run may. */
export function withinTimeLimit<Value>(work: Promise<Value>, stop: () => void): Promise<Value> {
  const timer = setTimeout(stop, 1000 * AUTOMATIC_RUN.seconds);
  return work.finally(() => clearTimeout(timer));
}

/** The model and its submodels, with no larger a budget than an automatic run has, and no falling back on simulation. */
export function withinBudget(model: Model, markings = AUTOMATIC_RUN.markings): Model {
  const bound = <Kind extends Submodel>(part: Kind): Kind => {
    const { analysis } = part;
    const numeric = {
      ...analysis.numeric,
      maxMarkings: Math.min(analysis.numeric.maxMarkings, markings),
      maxMegabytes: Math.min(analysis.numeric.maxMegabytes, AUTOMATIC_RUN.megabytes),
    };
    const engine = analysis.engine === 'auto' ? 'numeric' : analysis.engine;
    return { ...part, analysis: { ...analysis, engine, numeric } };
  };
  return { ...bound(model), submodels: model.submodels.map((entry) => ({ ...entry, model: bound(entry.model) })) };
}

/**
 * At most how many values and derivatives a run of a drawing works out, those of its submodels included. The standard
 * measures of each copy or colour count once, since only their totals have curves.
 */
export function mostResults(model: Model): number {
  const ofPart = (part: Submodel): number => {
    const { subnets, places, transitions, measures, parameters, analysis } = part;
    const times = analysis.time.trim() === '' ? 1 : analysis.steps + 2;
    const colours = analysis.byCopy && hasColours(part) ? mostColours(part) : undefined;
    const ofCopies = subnets.length > 0 || colours ? 2 * unfoldedNodes(part, colours) : 0;
    const values = (2 * (places.length + transitions.length) + measures.length) * times + ofCopies;
    return values * (analysis.sensitivity ? 1 + parameters.length : 1);
  };
  return model.submodels.reduce((total, entry) => total + ofPart(entry.model), ofPart(model));
}
