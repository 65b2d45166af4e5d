// Answers queries about a large Markov net from its decision diagram, with no stored matrix.

import { someTerm, type Term } from '../engine/net/term.ts';
import { rateTerm, structuralTerms } from '../engine/net/transition-terms.ts';
import type { Problem, Solver } from './solver.ts';

/** A chain of up to this many markings is built explicitly. That is quick, and serves again when a rate changes. */
export const MOST_MARKINGS_EXPLICIT = 200_000;

export const STRUCTURED = {
  engine: 'numeric',
  suits({ definition, settings: { numeric }, startWeight, derivativesBy = [], lumping }: Problem): boolean {
    const { places, transitions } = definition;
    if (startWeight || derivativesBy.length > 0 || lumping?.subnets.length || numeric.restartRate > 0) return false;
    if (!['auto', 'sor'].includes(numeric.steadyMethod) || !['auto', 'foxGlynn'].includes(numeric.transientMethod))
      return false;
    if (numeric.maxMarkings <= MOST_MARKINGS_EXPLICIT || places.some(({ fluid }) => fluid)) return false;
    if (
      transitions.some((one) => one.distribution !== 'exponential' || one.policy !== 'prd' || one.affected.length > 0)
    )
      return false;
    const terms = [...structuralTerms(definition), ...transitions.map((_, t) => rateTerm(definition, t))];
    const passed = new WeakSet<Term>();
    return !terms.some((term) => someTerm(term, (part) => part.kind === 'native' && !part.native.reads, passed));
  },
  whyNot: () => () => undefined,
  async load() {
    const { StructuredSolver } = await import('./structured-solver.ts');
    return (problem, options) => new StructuredSolver(problem, options);
  },
} satisfies Solver;
