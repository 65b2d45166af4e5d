// The order of a sweep. A marking's potential is a weighted sum of its tokens, and markings are swept by rising
// potential. Gauss-Seidel carries probability far only along transitions that raise it, so as many as possible should,
// and none should leave it as it is: markings of one potential can then be swept at once. The heuristic is our own.
import type { RuleTerms } from '../rule-terms.ts';

/** The changes of tokens that improving the weights may look at. */
const MOST_WORK = 1e6;
/** A weight past this would leave few markings at each potential. */
const HEAVIEST = 1 << 10;

type Changes = { place: number; amount: number }[];

/** Whole weights by place. */
export function potentialWeights(rule: RuleTerms): Float64Array {
  const transitions = inOrderOfFlow(rule);
  const size = transitions.flat().length;
  const rises = transitions.map(() => 1);
  const riseOf = (changes: Changes, weights: Float64Array): number =>
    changes.reduce((sum, { place, amount }) => sum + amount * weights[place], 0);

  /** Each transition that is the first to change some place chooses its weight, to get its rise. */
  const weigh = (): Float64Array => {
    const weights = new Float64Array(rule.changing.length);
    const isSet = new Uint8Array(weights.length);
    transitions.forEach((changes, at) => {
      const free = changes.filter(({ place }) => !isSet[place]);
      const pivot = free.findLast(({ amount }) => amount > 0) ?? free[0];
      for (const { place } of free) isSet[place] = 1;
      if (!pivot) return;
      const weight = Math.ceil((rises[at] - riseOf(changes, weights)) / Math.abs(pivot.amount));
      if (Math.abs(weight) <= HEAVIEST) weights[pivot.place] = weight * Math.sign(pivot.amount);
    });
    return weights;
  };
  const penaltyOf = (weights: Float64Array): number =>
    transitions.reduce((sum, changes) => sum + [1, 2, 0][Math.sign(riseOf(changes, weights)) + 1], 0);

  let best = weigh();
  let [penalty, work] = [penaltyOf(best), 0];
  transitions.forEach((changes, at) => {
    for (let other = at - 1; other >= 0 && riseOf(changes, best) <= 0 && work < MOST_WORK; other--) {
      const more = 1 - riseOf(changes, best);
      rises[other] += more;
      const weights = weigh();
      const tried = penaltyOf(weights);
      work += 2 * size;
      if (tried < penalty) [best, penalty] = [weights, tried];
      else rises[other] -= more;
    }
  });
  return best;
}

/** In the order in which tokens can first come to them. An amount that varies counts as one token. */
function inOrderOfFlow({ net: { definition }, transitions }: RuleTerms): Changes[] {
  const isMarked = definition.places.map(({ initial }) => initial > 0);
  const ordered: Changes[] = [];
  for (let left = transitions.filter(({ changes }) => changes.length > 0); left.length > 0;) {
    const ready = left.filter(({ transition }) =>
      definition.transitions[transition].inputs.every(({ place }) => isMarked[place]),
    );
    const taken = new Set(ready.length > 0 ? ready : left);
    for (const { transition, changes } of taken) {
      const { inputs, outputs } = definition.transitions[transition];
      const guess = (place: number): number => (inputs.some((arc) => arc.place === place) ? -1 : 1);
      ordered.push(
        changes.map(({ place, amount }) => ({
          place,
          amount: amount.kind === 'constant' ? amount.value : guess(place),
        })),
      );
      for (const { place } of outputs) isMarked[place] = true;
    }
    left = left.filter((one) => !taken.has(one));
  }
  return ordered;
}
