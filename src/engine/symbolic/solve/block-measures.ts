// Rewards over a vector in blocks. A reward is evaluated by the net itself, but only once for all the markings that
// agree in what it reads, as far as the cut shows that.
import type { Evidence } from '../../../model/report.ts';
import { afterCancelling } from '../../markov/estimate.ts';
import { sum as total } from '../../markov/vectors.ts';
import type { CompiledNet } from '../../net/definition.ts';
import { markingError } from '../../net/errors.ts';
import { placesRead } from '../../net/reads.ts';
import { binary, constant, sum, tokensIn, type Term } from '../../net/term.ts';
import { elementsOf, type StandardQuery } from '../../query.ts';
import type { Block, Blocks } from './blocks.ts';
import { addBlock, marginalsOf, type Marginals } from './marginals.ts';

/** A place that can hold more tokens gets no distribution, which would be mostly zeros. */
const LONGEST_DISTRIBUTION = 1 << 20;

type Estimate = Evidence & { value: number };

export class BlockMeasures {
  private readonly net: CompiledNet;
  private readonly blocks: Blocks;
  private readonly vector: Float64Array;
  readonly evidence: Evidence;
  private readonly marginals: Marginals;
  private readonly scale: number;

  /** The weights are in proportion to `vector`, and add up to `mass`. */
  constructor(net: CompiledNet, blocks: Blocks, vector: Float64Array, mass: number, evidence: Evidence) {
    [this.net, this.blocks, this.vector, this.evidence] = [net, blocks, vector, evidence];
    this.marginals = marginalsOf(blocks, vector);
    this.scale = mass && mass / total(this.marginals.upper);
  }

  /** Of the sum of the rewards. */
  mean(...rewards: Term[]): Estimate {
    const sums = new Float64Array(2);
    for (const reward of rewards)
      this.forEachValue(reward, (value, weight) => (sums[+(value < 0)] += weight && value * weight));
    const [gains, losses] = sums;
    const result = { value: gains + losses, ...this.evidence };
    return gains > 0 && losses < 0 ? afterCancelling(result, gains - losses) : result;
  }

  standard(query: StandardQuery): Estimate {
    const rewardOf = (at: number): Term => {
      if (query.measure === 'mean') return tokensIn(at);
      if (query.measure === 'nonempty') return binary('>', tokensIn(at), constant(0));
      return { kind: query.measure === 'enabled' ? 'enabled' : 'rate', transition: at };
    };
    return this.mean(...elementsOf(query).map(rewardOf));
  }

  /** By the total of tokens in the places. Undefined if it is too long to keep. */
  distribution(places: number[]): number[] | undefined {
    const weights: number[] = [];
    let isWhole = true;
    this.forEachValue(sum(places.map(tokensIn)), (tokens, weight) => {
      if (weight === 0 || !(isWhole &&= tokens < LONGEST_DISTRIBUTION)) return;
      while (weights.length <= tokens) weights.push(0);
      weights[tokens] += weight;
    });
    return isWhole ? weights : undefined;
  }

  /** Visits classes of markings in which the reward has one value. */
  private forEachValue(reward: Term, visit: (value: number, weight: number) => void): void {
    const { net, marginals, scale } = this;
    const { list, shapes, upper, lower, positionOf } = this.blocks;
    const reads = placesRead(net.definition, [reward]);
    const isRead = (place: number): boolean => reads?.has(place) ?? true;
    const evaluate = net.compile(reward);
    // Over-relaxation can leave a negligible probability below 0.
    const take = (weight: number): void => {
      const value = Number(evaluate());
      if (Number.isNaN(value)) throw markingError(net, 'A reward is not a number (NaN)');
      visit(value, scale * Math.abs(weight));
    };
    net.attach();
    if (!lower.places.some(isRead))
      return list.forEach(({ path, node }, at) => {
        upper.load(path, net.tokens);
        lower.load(lower.firstPath[node], net.tokens);
        take(marginals.upper[at]);
      });

    const readAbove = upper.places.filter(isRead);
    const groups = new Map<string | number, Block[]>();
    for (const block of list) {
      if (readAbove.length > 0) upper.load(block.path, net.tokens);
      const key = readAbove.reduce<string | number>((text, place) => `${text} ${net.tokens[place]}`, block.node);
      if (!groups.get(key)?.push(block)) groups.set(key, [block]);
    }
    for (const members of groups.values()) {
      const [{ path: above, node }] = members;
      const weights = readAbove.length > 0 ? new Float64Array(shapes[node].length) : marginals.lower[node];
      if (readAbove.length > 0) for (const { offset } of members) addBlock(weights, this.vector, offset);
      upper.load(above, net.tokens);
      for (let path = lower.firstPath[node]; path < lower.firstPath[node + 1]; path++) {
        lower.load(path, net.tokens);
        take(weights[positionOf[path]]);
      }
    }
  }
}
