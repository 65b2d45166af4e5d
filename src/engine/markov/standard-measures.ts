import type { Evidence } from '../../model/report.ts';
import type { DrawnNode } from '../net/definition.ts';
import { differentiate, isZero } from '../net/differentiate.ts';
import { rateTerm } from '../net/transition-terms.ts';
import type { Symmetry } from '../reach/symmetry.ts';
import { estimate } from './estimate.ts';
import { isInstant } from './process.ts';
import type { NumericEstimate, StandardMeasures } from './results.ts';
import type { States } from './states.ts';
import type { DualVector } from './vectors.ts';

/** A place that can hold more tokens gets no distribution, which would be mostly zeros. */
const LONGEST_DISTRIBUTION = 1 << 20;
/** Nor does one that would take the distributions of all places past this many entries, which would fill the memory. */
const MOST_ENTRIES = 1 << 22;

type Span = Pick<DrawnNode, 'first' | 'count'>;

/** Sums the standard measures of all places and transitions in one pass over the states. */
export class StandardPass {
  private readonly states: States;
  private readonly parameters: number[];
  /** By transition, the derivatives of its rate that are not 0, each with its place in a dual number. */
  private readonly derivatives: { part: number; evaluate: () => number }[][];

  constructor(states: States, parameters: number[]) {
    const { net } = states.space;
    this.states = states;
    this.parameters = parameters;
    this.derivatives = states.markings.net.definition.transitions.map(({ distribution }, t) =>
      parameters.flatMap((parameter, at) => {
        if (distribution === 'immediate') return [];
        const derivative = differentiate(net.definition, rateTerm(net.definition, t), parameter);
        return isZero(derivative) ? [] : [{ part: at + 1, evaluate: net.compile(derivative) }];
      }),
    );
  }

  run(weights: DualVector, evidence: Evidence, floor = 0): StandardMeasures {
    const { space, markings, role } = this.states;
    const { places, transitions, unfolding } = markings.net.definition;
    const parts = weights.length;
    const sums = new Sums(places.length, transitions.length, parts, unfolding?.places, markings.symmetry);
    const enabled = new Int32Array(space.net.definition.transitions.length);
    space.net.attach();
    for (let state = 0; state < space.chain.size; state++) {
      if (!sums.take(weights, state)) continue;
      const takesTime = !role || !isInstant(role[state]);
      space.load(state);
      if (takesTime) sums.addMarking(space.net.tokens);
      const multiplicityOf = space.symmetry && space.multiplicities(state);
      for (let at = 0, count = space.net.listEnabled(enabled); at < count && enabled[at] < transitions.length; at++) {
        const t = enabled[at];
        const copies = multiplicityOf ? multiplicityOf(t) : 1;
        if (copies === 0) continue;
        sums.addTransition(t, copies * space.net.rate(t), takesTime ? copies : 0);
        for (const { part, evaluate } of this.derivatives[t])
          sums.throughput[t * parts + part] += copies * weights[0][state] * evaluate();
      }
    }
    if (transitions.some(({ distribution }) => distribution === 'immediate'))
      this.addImmediates(weights, sums.throughput);
    markings.net.attach();
    sums.completeDistributions();
    if (markings.symmetry) sums.shareAmongCopies(markings.symmetry);

    const of = (all: Float64Array, { first, count }: Span, least = floor): NumericEstimate => {
      const dual = Array.from({ length: parts }, () => 0);
      for (let at = first * parts; at < (first + count) * parts; at++) dual[at % parts] += all[at];
      return estimate(dual, evidence, least * count);
    };
    const measures = (ofPlaces: Span[], ofTransitions: Span[], firstDistribution: number): StandardMeasures => ({
      places: ofPlaces.map((span, p) => ({
        mean: of(sums.mean, span),
        nonempty: of(sums.nonempty, span),
        distribution: sums.distributions[firstDistribution + p],
      })),
      transitions: ofTransitions.map((span) => ({
        enabled: of(sums.enabled, span, transitions[span.first]?.distribution === 'immediate' ? 0 : floor),
        throughput: of(sums.throughput, span),
      })),
    });
    const alone = (_: unknown, first: number): Span => ({ first, count: 1 });
    return {
      ...measures(places.map(alone), transitions.map(alone), 0),
      totals: unfolding && measures(unfolding.places, unfolding.transitions, places.length),
    };
  }

  private addImmediates(weights: DualVector, throughput: Float64Array): void {
    const { space } = this.states;
    weights.forEach((part, k) => {
      const terms = [space.immediateThroughputs(part)];
      if (k > 0) terms.push(space.immediateThroughputs(weights[0], this.parameters[k - 1]));
      for (const term of terms) this.derivatives.forEach((_, t) => (throughput[t * weights.length + k] += term[t]));
    });
  }
}

/** Running totals, each element's dual number in one stretch. */
class Sums {
  readonly mean: Float64Array;
  readonly nonempty: Float64Array;
  readonly enabled: Float64Array;
  readonly throughput: Float64Array;
  /** Of each place, and then of the total in each drawn one. That of a lumped copy stays empty. */
  readonly distributions: (number[] | undefined)[];
  private readonly places: number;
  /** By place, its drawn one; and by drawn place, its tokens in one marking. */
  private readonly drawnOf: Int32Array;
  private readonly totals: Float64Array;
  /** The places outside lumped copies, and the others by orbit, whose first place takes the sum for all. */
  private readonly single: Int32Array;
  private readonly orbits: Int32Array[];
  private readonly weight: Float64Array;
  /** For each of `single`, the weight of its being empty. Most places of a large net are, so this is kept apart. */
  private readonly empty: Float64Array;
  private hasMarkings = false;
  private entries = 0;

  constructor(places: number, transitions: number, parts: number, drawn: Span[] = [], symmetry?: Symmetry) {
    this.single = new Int32Array(places).map((_, place) => place).filter((place) => !symmetry?.copyOf('places', place));
    this.orbits = symmetry?.orbits('places').map((orbit) => Int32Array.from(orbit)) ?? [];
    this.empty = new Float64Array(this.single.length);
    this.places = places;
    this.drawnOf = Int32Array.from(drawn.flatMap(({ count }, at) => Array<number>(count).fill(at)));
    this.totals = new Float64Array(drawn.length);
    [this.mean, this.nonempty] = [new Float64Array(places * parts), new Float64Array(places * parts)];
    [this.enabled, this.throughput] = [new Float64Array(transitions * parts), new Float64Array(transitions * parts)];
    this.distributions = Array.from({ length: places + drawn.length }, () => []);
    this.weight = new Float64Array(parts);
  }

  /** Takes up a state's weight, and says whether it has any. */
  take(weights: DualVector, state: number): boolean {
    let any = false;
    for (let k = 0; k < weights.length; k++) if ((this.weight[k] = weights[k][state]) !== 0) any = true;
    return any;
  }

  addMarking(tokens: Int32Array): void {
    const { places, drawnOf, totals, single, orbits, empty } = this;
    const weight = this.weight[0];
    for (let at = 0; at < single.length; at++) {
      const place = single[at];
      const held = tokens[place];
      if (held === 0) {
        empty[at] += weight;
        continue;
      }
      this.addHeld(place, held, 1);
      this.addTokens(place, held);
      if (place < drawnOf.length) totals[drawnOf[place]] += held;
    }
    this.hasMarkings = true;
    for (const orbit of orbits) {
      let held = 0;
      let holders = 0;
      for (let at = 0; at < orbit.length; at++) {
        held += tokens[orbit[at]];
        holders += +(tokens[orbit[at]] > 0);
      }
      this.addHeld(orbit[0], held, holders);
      totals[drawnOf[orbit[0]]] += held;
    }
    for (let at = 0; at < totals.length; at++) {
      this.addTokens(places + at, totals[at]);
      totals[at] = 0;
    }
  }

  /** Call after the last marking. */
  completeDistributions(): void {
    if (!this.hasMarkings) return;
    this.single.forEach((place, at) => {
      const distribution = this.distributions[place];
      if (distribution) distribution[0] = this.empty[at];
    });
  }

  private addHeld(place: number, held: number, holders: number): void {
    const { weight, mean, nonempty } = this;
    for (let k = 0, at = place * weight.length; k < weight.length; k++, at++) {
      mean[at] += held * weight[k];
      nonempty[at] += holders * weight[k];
    }
  }

  private addTokens(at: number, held: number): void {
    const distribution = this.distributions[at];
    if (!distribution) return;
    if (held < distribution.length || this.lengthen(distribution, held + 1)) distribution[held] += this.weight[0];
    else this.distributions[at] = undefined;
  }

  /** False if there is no room, and the distribution is to be dropped. */
  private lengthen(distribution: number[], length: number): boolean {
    this.entries -= distribution.length;
    if (length > LONGEST_DISTRIBUTION || this.entries + length > MOST_ENTRIES) return false;
    this.entries += length;
    while (distribution.length < length) distribution.push(0);
    return true;
  }

  /** Sorted markings favour some copies, but in the net all are alike, so each gets an equal share of the total. */
  shareAmongCopies(symmetry: Symmetry): void {
    const { mean, nonempty, enabled, throughput } = this;
    const parts = this.weight.length;
    const share = (sums: Float64Array, orbit: number[]): void => {
      for (let k = 0; k < parts; k++) {
        const total = orbit.reduce((sum, element) => sum + sums[element * parts + k], 0);
        for (const element of orbit) sums[element * parts + k] = total / orbit.length;
      }
    };
    for (const orbit of symmetry.orbits('transitions')) for (const sums of [enabled, throughput]) share(sums, orbit);
    for (const orbit of symmetry.orbits('places')) for (const sums of [mean, nonempty]) share(sums, orbit);
  }

  addTransition(transition: number, rate: number, copiesEnabled: number): void {
    const { weight, enabled, throughput } = this;
    for (let k = 0, at = transition * weight.length; k < weight.length; k++, at++) {
      enabled[at] += copiesEnabled * weight[k];
      throughput[at] += rate * weight[k];
    }
  }
}
