import { inhibitorBounds } from '../../structure/bounds.ts';
import { flowBasis, minimalSemiflows, type Vector } from '../../structure/farkas.ts';
import { effectsOf } from '../../structure/incidence.ts';
import { initialSum, placeInvariants } from '../../structure/invariants.ts';
import { termsOf, type RuleTerms } from '../rule-terms.ts';

/** An order needs only some of the invariants, so their search gets a tenth of its usual work. */
const INVARIANT_WORK = 5e6;
/** A wider term, such as a total over copies, counts once, and does not draw each of its readers to its places. */
const MOST_IN_A_LOCAL_TERM = 8;

/** What the heuristics know of a net. */
export interface NetShape {
  /** The distinct sets of two or more places that a transition reads or changes. */
  supports: number[][];
  /** A basis of the place invariants. */
  flows: Vector[];
  /** The places of the smallest nonnegative invariants. They are often the states of one component. */
  components: number[][];
  /** By place: the most tokens that the invariants and inhibitor arcs allow, or Infinity. */
  bounds: number[];
  /** By place: about the logarithm of how many values it takes. */
  bits: number[];
}

export function shapeOf(rule: RuleTerms): NetShape {
  const { definition } = rule.net;
  const effects = effectsOf(definition);
  const [flows, semiflows] = [flowBasis, minimalSemiflows].map((find) =>
    placeInvariants(definition, effects, (matrix) => find(matrix, INVARIANT_WORK)).vectors.filter(
      ({ size }) => size > 1,
    ),
  );
  const bounds = inhibitorBounds(definition, effects);
  for (const weights of semiflows) {
    const sum = initialSum(definition, weights);
    for (const [place, weight] of weights) bounds[place] = Math.min(bounds[place], Number(sum / weight));
  }
  const guess = definition.places.reduce((most, { initial }) => Math.max(most, initial), 1);
  return {
    supports: supportsOf(rule),
    bounds,
    flows,
    components: semiflows
      .map((weights) => [...weights.keys()])
      .sort((a, b) => a.length - b.length)
      .slice(0, 2 * flows.length),
    bits: bounds.map((bound) => Math.log2(1 + (bound < Infinity ? bound : guess))),
  };
}

function supportsOf(rule: RuleTerms): number[][] {
  const supports = new Map<string, number[]>();
  const add = (read: number[]): void => {
    const places = [...new Set(read)].filter((place) => rule.changing[place]).sort((a, b) => a - b);
    if (places.length > 1) supports.set(places.join(), places);
  };
  const wide = new Set<number[]>();
  for (const transition of rule.transitions) {
    if (transition.changes.length === 0) continue;
    const reads = termsOf(transition).map((term) => rule.placesOf(term));
    for (const places of reads) if (places.length > MOST_IN_A_LOCAL_TERM) wide.add(places);
    add(reads.filter((places) => !wide.has(places)).flat());
  }
  wide.forEach(add);
  return [...supports.values()];
}
