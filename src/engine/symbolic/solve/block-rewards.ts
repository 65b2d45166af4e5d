// A reward is evaluated by the net itself, but only once for all the markings that agree in what it reads, as far as
// the cut shows that.
import type { CompiledNet } from '../../net/definition.ts';
import { markingError } from '../../net/errors.ts';
import { placesRead } from '../../net/reads.ts';
import type { Term } from '../../net/term.ts';
import type { Blocks } from './blocks.ts';
import { addBlock } from './marginals.ts';

/** Blocks of one node in which a reward has the same values. */
export interface RewardClass {
  /** By their index in `Blocks.list`. */
  members: number[];
  /** By position, or one for all. */
  values: Float64Array | number;
  /** Whether it has every block of its node. */
  isWhole: boolean;
}

export function* rewardClasses(net: CompiledNet, blocks: Blocks, reward: Term): Generator<RewardClass> {
  const { list, shapes, upper, lower, positionOf } = blocks;
  const reads = placesRead(net.definition, [reward]);
  const isRead = (place: number): boolean => reads?.has(place) ?? true;
  const [readAbove, readsBelow] = [upper.places.filter(isRead), lower.places.some(isRead)];
  const classes = new Map<string | number, number[]>();
  list.forEach(({ path, node }, at) => {
    if (readAbove.length > 0) upper.load(path, net.tokens);
    const key = readAbove.reduce<string | number>((text, place) => `${text} ${net.tokens[place]}`, node);
    if (!classes.get(key)?.push(at)) classes.set(key, [at]);
  });

  const evaluate = net.compile(reward);
  const valueAt = (path: number): number => {
    lower.load(path, net.tokens);
    const value = Number(evaluate());
    if (Number.isNaN(value)) throw markingError(net, 'A reward is not a number (NaN)');
    return value;
  };
  const valuesIn = (node: number): Float64Array => {
    const values = new Float64Array(shapes[node].length);
    for (let path = lower.firstPath[node]; path < lower.firstPath[node + 1]; path++)
      values[positionOf[path]] = valueAt(path);
    return values;
  };
  net.attach();
  for (const members of classes.values()) {
    const { path, node } = list[members[0]];
    upper.load(path, net.tokens);
    const values = readsBelow ? valuesIn(node) : valueAt(lower.firstPath[node]);
    yield { members, values, isWhole: readAbove.length === 0 };
  }
}

/** The gains and the losses of a reward, weighted by a vector. */
export function gainsAndLosses({ list, shapes }: Blocks, classes: RewardClass[], vector: Float64Array): number[] {
  const sums = [0, 0];
  for (const { members, values } of classes) {
    const weights = new Float64Array(values === 0 ? 0 : shapes[list[members[0]].node].length);
    for (const at of members) addBlock(weights, vector, list[at].offset);
    for (let at = 0; at < weights.length; at++) {
      const value = typeof values === 'number' ? values : values[at];
      if (weights[at] !== 0) sums[+(value < 0)] += value * weights[at];
    }
  }
  return sums;
}
