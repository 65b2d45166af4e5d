import type { OnProgress } from '../../model/report.ts';
import type { Term } from '../net/term.ts';
import { budgetOf } from '../reach/budget.ts';
import { EMPTY } from './forest.ts';
import { markingDiagram, type MarkingDiagram } from './marking-diagram.ts';
import { MarkingSets } from './marking-sets.ts';
import { asDeclined, type Meter } from './meter.ts';
import type { Saturation } from './saturation.ts';
import { traceTo } from './trace.ts';

export interface DiagramOptions {
  maxMegabytes?: number;
  onProgress?: OnProgress;
}

/** The reachable markings by what can happen in them. Each is a set, known by its root. */
interface Partition {
  /** By priority level: those in which the net is not halted and no higher level has concession. */
  unopposed: number[];
  tangible: number;
  dead: number;
  /** Vanishing markings in which every weight is 0. */
  weightless: number;
}

/** The reachable markings of a net. A subset is known by a number, which is `EMPTY` if it has no markings. */
export class ReachableSet {
  readonly all: number;
  readonly meter: Meter;
  readonly saturation: Saturation;
  private readonly sets: MarkingSets;
  private known?: Partition;

  constructor(saturation: Saturation) {
    this.saturation = saturation;
    this.all = saturation.root;
    this.meter = saturation.meter;
    this.sets = new MarkingSets(saturation.forest, saturation.events, saturation.meter);
  }

  /** The place at each level, from the root down. */
  get order(): readonly number[] {
    return this.saturation.events.levels.places;
  }

  /** Dead markings included. */
  get tangible(): number {
    return this.partition.tangible;
  }

  get dead(): number {
    return this.partition.dead;
  }

  /** Sets the budget of memory for the questions to come, and who hears of their progress. */
  adopt(options: DiagramOptions): void {
    this.meter.mostBytes = budgetOf(options).maxMegabytes * 1e6;
    this.meter.report = () =>
      options.onProgress?.({ stage: 'Reading the decision diagram', detail: 'counts and deadlocks' });
  }

  /** Asks questions of the set, and throws `Declined` if they take more steps than this, or too much memory. */
  within<Answer>(steps: number, ask: () => Answer): Answer {
    this.meter.grant(steps);
    try {
      return ask();
    } catch (error) {
      throw asDeclined(error);
    } finally {
      this.meter.grant(Infinity);
    }
  }

  count(set: number = this.all): bigint {
    return this.sets.count(set);
  }

  diagram(set: number = this.all): MarkingDiagram {
    return markingDiagram(this.saturation.forest, this.saturation.events.levels, set);
  }

  /** The markings in which the term is not 0, and those in which it is an error. */
  where(condition: Term): { holds: number; fails: number } {
    const { rule, residuals } = this.saturation.events;
    rule.net.attach();
    const term = rule.term(condition);
    const [holds, fails] = [residuals.holds(term), residuals.fails(term)].map((one) => this.sets.select(this.all, one));
    return { holds, fails };
  }

  /** By place. */
  mostTokens(): number[] {
    const byLevel = this.sets.mostTokens(this.all);
    return Array.from(this.saturation.events.levels.levelOf, (level) => byLevel[level]);
  }

  /** By transition: the markings in which it can fire, which are its arcs. */
  firings(): bigint[] {
    const { list, rule } = this.saturation.events;
    const counts = rule.net.definition.transitions.map(() => 0n);
    this.partition.unopposed.forEach((set, rank) => {
      const own = list.filter((event) => event.rank === rank);
      const conditions = own.map(({ fires }) => fires);
      this.sets.countEach(set, conditions).forEach((count, at) => (counts[own[at].transition] = count));
    });
    return counts;
  }

  /**
   * Some markings in which the net raises an error, as for a negative rate, or `EMPTY` if there is none. Nothing else
   * that is said of the set counts until this is empty.
   */
  faulty({ skipAssertion = false } = {}): number {
    const { list, rule, residuals } = this.saturation.events;
    const { unopposed, weightless } = this.partition;
    const ofNet = [
      residuals.fails(rule.halted),
      skipAssertion ? residuals.never : residuals.not(residuals.holds(rule.assertion)),
    ];
    const ofEvents = (rank: number): typeof ofNet => list.flatMap((event) => (event.rank === rank ? event.faults : []));
    for (const [at, set] of [this.all, ...unopposed].entries()) {
      const faults = (at === 0 ? ofNet : ofEvents(at - 1)).filter((fault) => fault !== residuals.never);
      const found = this.sets.countEach(set, faults).findIndex((count) => count > 0n);
      if (found >= 0) return this.sets.select(set, faults[found]);
    }
    return weightless;
  }

  /** The transitions that lead to some marking of a set that is not empty. There may be a shorter way. */
  traceTo(set: number, mostFirings: number): number[] {
    this.saturation.events.rule.net.attach();
    return traceTo(this.saturation, this.sets.nearest(set), mostFirings);
  }

  private get partition(): Partition {
    const { forest, events } = this.saturation;
    events.rule.net.attach();
    if (this.known) return this.known;
    const found: Partition = { unopposed: [], tangible: this.all, dead: EMPTY, weightless: EMPTY };
    let left = this.sets.select(this.all, events.gates[0]);
    found.dead = forest.difference(this.all, left);
    events.rule.priorities.forEach(({ immediate }, rank) => {
      found.unopposed.push(left);
      const [noConcession, noFiring] = [events.noneOf(rank, 'concession'), events.noneOf(rank, 'fires')];
      const next = this.sets.select(left, noConcession);
      const stuck = noFiring === noConcession ? EMPTY : forest.difference(this.sets.select(left, noFiring), next);
      if (immediate) {
        found.tangible = forest.difference(found.tangible, forest.difference(left, next));
        found.weightless = forest.union(found.weightless, stuck);
      } else found.dead = forest.union(found.dead, stuck);
      left = next;
    });
    found.dead = forest.union(found.dead, left);
    return (this.known = found);
  }
}
