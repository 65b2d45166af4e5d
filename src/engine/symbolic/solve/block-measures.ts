import type { Evidence } from '../../../model/report.ts';
import { afterCancelling } from '../../markov/estimate.ts';
import { sum as total } from '../../markov/vectors.ts';
import type { CompiledNet } from '../../net/definition.ts';
import { binary, constant, sum, tokensIn, type Term } from '../../net/term.ts';
import { elementsOf, type StandardQuery } from '../../query.ts';
import { rewardClasses } from './block-rewards.ts';
import type { Blocks } from './blocks.ts';
import { addBlock, marginalsOf, type Marginals } from './marginals.ts';

/** A place that can hold more tokens gets no distribution, which would be mostly zeros. */
const LONGEST_DISTRIBUTION = 1 << 20;

export type Estimate = Evidence & { value: number };

export function balanceOf(gains: number, losses: number, evidence: Evidence): Estimate {
  const result = { value: gains + losses, ...evidence };
  return gains > 0 && losses < 0 ? afterCancelling(result, gains - losses) : result;
}

/** The measures of one vector. */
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
    return balanceOf(sums[0], sums[1], this.evidence);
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
    const { net, blocks, marginals, scale } = this;
    // Over-relaxation can leave a negligible probability below 0.
    const take = (value: number, weight: number): void => visit(value, scale * Math.abs(weight));
    for (const { members, values, isWhole } of rewardClasses(net, blocks, reward)) {
      if (typeof values === 'number') {
        for (const at of members) take(values, marginals.upper[at]);
        continue;
      }
      const weights = isWhole ? marginals.lower[blocks.list[members[0]].node] : new Float64Array(values.length);
      if (!isWhole) for (const at of members) addBlock(weights, this.vector, blocks.list[at].offset);
      for (let at = 0; at < values.length; at++) take(values[at], weights[at]);
    }
  }
}
