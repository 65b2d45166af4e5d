// The size of a diagram depends on the order of its places, often exponentially, and no one heuristic suits all nets.
// So several propose an order, each is refined in several ways, and a score ranks them.
import { cuthillMcKee, sloan, type Graph } from './bandwidth.ts';
import { footprints } from './flow-cuts.ts';
import type { NetShape } from './net-shape.ts';
import { scoreOf, withLowTransitions } from './score.ts';
import { force, positionsOf, sift, type Group } from './spans.ts';

/** The places of a larger transition are joined through one more vertex, and not each to each. */
const MOST_IN_A_CLIQUE = 12;
/** The groups that one pass of sifting may look at. */
const SIFTING_WORK = 1e5;
const SHUFFLED_STARTS = 4;

/** Proposes orders of the places, each from the root down. */
export class OrderCandidates {
  /** About what a call of `next` costs, in the steps of a diagram. */
  readonly stepsPerRound: number;
  private readonly shape: NetShape;
  private readonly declared: number[];
  private readonly transitions: Group[];
  /** Of an invariant against a transition, so that all of the one kind weigh about as much as all of the other. */
  private readonly invariantWeight: number;
  private readonly reach: number;
  private readonly scores = new Set<string>();
  private readonly pool: { order: number[]; score: number }[] = [];
  private round = 0;
  private seed = 1;

  constructor(shape: NetShape) {
    const { supports, flows } = (this.shape = shape);
    this.declared = [...shape.bits.keys()];
    this.transitions = supports.map((places) => ({ places, weight: 1 }));
    this.invariantWeight = Math.max(1, supports.length / Math.max(1, flows.length));
    const size = supports.reduce((sum, places) => sum + places.length, this.declared.length);
    this.reach = Math.max(4, Math.floor(SIFTING_WORK / size));
    this.stepsPerRound = 6 * size * Math.min(this.reach, this.declared.length);
  }

  /** Tries further heuristics, the cheap and usually good ones first, and gives the best orders not given before. */
  next(count: number): number[][] {
    for (const order of this.starts(this.round++).flatMap((start) => this.refinements(start))) {
      // Orders with one score mostly differ by a symmetry of the net.
      const score = scoreOf(this.shape, order);
      if (!this.scores.has(score.toFixed(9))) this.pool.push({ order, score });
      this.scores.add(score.toFixed(9));
    }
    const best = this.pool.sort((a, b) => a.score - b.score).splice(0, count);
    return best.map(({ order }) => withLowTransitions(this.shape, order));
  }

  private starts(round: number): number[][] {
    const { declared } = this;
    const placesOf = (vertices: number[]): number[] => vertices.filter((vertex) => vertex < declared.length);
    if (round > 1) return Array.from({ length: SHUFFLED_STARTS }, () => this.shuffled());
    const graph = this.graph(MOST_IN_A_CLIQUE);
    const bySloan = placesOf(sloan(graph, 2));
    if (round === 0) return [bySloan, declared];
    const others = [sloan(graph, 16), sloan(this.graph(0), 2), cuthillMcKee(graph)].map(placesOf);
    return [...others, this.byComponents(bySloan), this.byComponents(declared)];
  }

  private refinements(start: number[]): number[][] {
    const { transitions, shape, invariantWeight, reach } = this;
    const components = shape.components.map((places) => ({ places, weight: invariantWeight }));
    const siftWithFlows = (order: number[]): number[] => {
      const flows = footprints(shape.flows, positionsOf(order)).map((row) => ({
        places: row.map((at) => order[at]),
        weight: 2 * invariantWeight,
      }));
      return sift([...transitions, ...flows], order, reach);
    };
    return [
      start,
      sift(transitions, force(transitions, start), reach),
      siftWithFlows(siftWithFlows(force([...transitions, ...components], start))),
      siftWithFlows(start),
    ];
  }

  private graph(mostInAClique: number): Graph {
    const neighbours = this.declared.map(() => new Set<number>());
    for (const places of this.shape.supports) {
      const others = places.length <= mostInAClique ? places : [neighbours.push(new Set(places)) - 1];
      for (const place of places) for (const other of others) if (other !== place) neighbours[place].add(other);
    }
    return neighbours.map((set) => [...set]);
  }

  /** Gathers the places of each component at their centre, the smallest components first. */
  private byComponents(order: number[]): number[] {
    const positions = positionsOf(order);
    const centres = Float64Array.from(positions);
    const leaders = new Int32Array(order.length).fill(-1);
    for (const places of this.shape.components) {
      const own = places.filter((place) => leaders[place] < 0);
      const centre = own.reduce((sum, place) => sum + positions[place], 0) / own.length;
      for (const place of own) [centres[place], leaders[place]] = [centre, own[0]];
    }
    return order.toSorted((a, b) => centres[a] - centres[b] || leaders[a] - leaders[b]);
  }

  /** The same on every run, by Lehmer's generator. */
  private shuffled(): number[] {
    const keys = this.declared.map(() => (this.seed = (this.seed * 48_271) % 2_147_483_647));
    return this.declared.toSorted((a, b) => keys[a] - keys[b]);
  }
}
