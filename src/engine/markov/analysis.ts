import { ModelError } from '../../lang/model-error.ts';
import type { ClosedClasses, OnProgress } from '../../model/report.ts';
import type { NumericSettings } from '../../model/schema.ts';
import type { CompiledNet } from '../net/definition.ts';
import { markingError } from '../net/errors.ts';
import type { Term } from '../net/term.ts';
import { buildStateSpace } from '../reach/build-state-space.ts';
import { weighClasses } from '../reach/class-sizes.ts';
import type { StateSpace } from '../reach/state-space.ts';
import type { Symmetry } from '../reach/symmetry.ts';
import type { WorkAllowance } from '../work-allowance.ts';
import { applicabilityOf, InapplicableError, isGeneral, type Applicability } from './applicability.ts';
import { classifyStates, isPlainlyIrreducible } from './state-classes.ts';
import { expandedClocks } from './non-exponential/clock-configurations.ts';
import { ExpandedStates } from './non-exponential/expanded-states.ts';
import { ALWAYS_WAITING } from './non-exponential/mrgp.ts';
import { checkPhaseBudget } from './non-exponential/phase-budget.ts';
import { FIXED_INSTANT, RenewalSolver } from './non-exponential/renewal-solver.ts';
import { InitializedProcess } from './initialized-process.ts';
import { describeClosedClasses, describeDeadlocks } from './closed-classes.ts';
import { curvesOf } from './curves.ts';
import { solveJumpChain } from './jump-chain.ts';
import { holdingTimesOf } from './holding-times.ts';
import type { EmbeddedSolution, HoldingTimes, NumericEstimate, RewardRequest } from './results.ts';
import {
  accumulate,
  SteadySolution,
  TransientSolution,
  type MarkovSolution,
  type MeasureContext,
} from './solutions.ts';
import { EXACT, toleranceFor, type SolverContext, type StateSolution } from './solver-context.ts';
import { StandardPass } from './standard-measures.ts';
import { States, type DualReward } from './states.ts';
import { passageChances, windowChance } from './until.ts';
import { divideDual, multiplyDuals, sum } from './vectors.ts';

export type * from './results.ts';
export type { MarkovSolution };

export interface MarkovOptions {
  settings: NumericSettings;
  onProgress?: OnProgress;
  /** `warmStart()` of an earlier analysis of the same net. It changes the work done, never the answer. */
  warmStart?: Float64Array;
  /**
   * By parameter index: the derivative of the times that will be asked for, divided by the time. Derivatives at an
   * instant, and of averages, then include it. That of an integral lacks the term `growth * value`.
   */
  timeGrowth?: number[];
  /** Whether another solver answers if this one declines, as it then does rather than work for long. */
  hasAlternative?: boolean;
  allowance?: WorkAllowance;
  /** The net's state space, if it is known already. */
  space?: StateSpace;
  /** The copies to lump. No reward, condition or weight that is given later may tell them apart. */
  symmetry?: Symmetry;
}

/** All that depends on the choice of parameters for derivatives. */
interface Differentiated extends MeasureContext {
  /** From the initial marking, and from the start that was last set. */
  own: InitializedProcess;
  current: InitializedProcess;
}

/** Explores the net. Throws `InapplicableError`, here or from a measure, if only simulation can answer. */
export function analyse(net: CompiledNet, options: MarkovOptions): MarkovAnalysis {
  return new MarkovAnalysis(net, options);
}

/** Every numeric measure of one net. Each is computed when first asked for, and solutions are kept for the next. */
export class MarkovAnalysis {
  /** The net's own markings. Its chain holds true rates only if every timed transition is exponential. */
  readonly space: StateSpace;
  /** Remarks from exploration and solution, such as a change of method. The list grows as work is done. */
  readonly notes: string[];
  /** What is solved: the markings, or the markings with the phases of the clocks. */
  readonly states: States;
  readonly timeGrowth: number[];
  private readonly context: SolverContext;
  private readonly applicability: Applicability;
  private guess?: Float64Array;
  private work: Differentiated;
  private start?: { weight: Term | Float64Array; fromSteadyState: boolean };
  private knownEmbedded?: EmbeddedSolution;

  constructor(net: CompiledNet, options: MarkovOptions) {
    const { settings, onProgress, warmStart, space, symmetry, hasAlternative, allowance, timeGrowth = [] } = options;
    this.timeGrowth = timeGrowth;
    this.applicability = applicabilityOf(net.definition);
    if (this.applicability.obstacle) throw new InapplicableError(this.applicability.obstacle);
    this.space = space ?? buildStateSpace(net, { ...settings, onProgress, symmetry });
    checkPhaseBudget(this.space, settings.maxMarkings);
    this.notes = [...this.space.notes];
    const explore = (expanded: CompiledNet, withClocks?: Symmetry): StateSpace =>
      buildStateSpace(expanded, { ...settings, onProgress, isBounded: true, symmetry: withClocks });
    this.states =
      expandedClocks(net.definition).length > 0 ? new ExpandedStates(this.space, explore) : new States(this.space);
    const note = (text: string): void => void (this.notes.includes(text) || this.notes.push(text));
    const tolerance = toleranceFor(settings.precision);
    this.context = { settings, tolerance, onProgress, hasAlternative, allowance, note };
    if (warmStart?.length === this.states.space.chain.size) this.guess = warmStart;
    this.work = this.prepare([]);
  }

  get precision(): number {
    return this.context.tolerance;
  }

  /** Chooses the parameters, by index, whose derivatives later results carry. There are none at first. */
  differentiateBy(parameters: number[]): void {
    if (parameters.join() === this.work.parameters.join()) return;
    this.guess = this.warmStart() ?? this.guess;
    this.work = this.prepare([...parameters]);
    if (this.start) this.startFrom(this.start.weight, this.start.fromSteadyState);
  }

  /** The solution at a time, or at Infinity the limit. A later time continues from the last one. */
  at(time: number): MarkovSolution {
    const { work } = this;
    const { current } = work;
    if (time === Infinity) return new SteadySolution(work, current.longRun, () => limitOf(work.own, current));
    this.checkTimes([time]);
    return new TransientSolution(work, current.transientSolver.at(time));
  }

  /** Says which rising times will be asked for, since some methods solve for them all at once. */
  expectTimes(times: number[]): void {
    if (times.length === 0 || !this.states.role) return;
    this.checkTimes(times);
    this.work.current.transientSolver.statesAt(times);
  }

  /** Why the transition has no throughput at this instant, if it has none. */
  whyNoRate(t: number, time: number): string | undefined {
    const { definition } = this.space.net;
    const followsDelay = isGeneral(definition, t) || definition.transitions[t]?.distribution === 'immediate';
    if (!this.states.role || time === Infinity || !followsDelay) return undefined;
    const solver = this.work.current.transientSolver;
    const why = time > 0 && solver instanceof RenewalSolver ? solver.whyNoRates : FIXED_INSTANT;
    return why && `${why} Their number up to a time is known.`;
  }

  /** For each request, its value at each of the finite, rising times. Keeps no vector for each time. */
  curves(requests: RewardRequest[], times: number[]): NumericEstimate[][] {
    const { current, parameters } = this.work;
    this.checkTimes(times);
    const wanted = requests.map(({ reward, kind }) => ({ rewards: this.states.rewards(reward, parameters), kind }));
    return curvesOf(current.transientSolver, wanted, times);
  }

  /** The reward's integral until `until` holds or, without it, until absorption. Infinity comes with a note. */
  accumulated(reward: Term, until?: Term): NumericEstimate {
    const { states } = this;
    const { current, parameters } = this.work;
    const stops = until ? states.where(until) : this.absorbing();
    const rewards = states
      .rewards(reward, parameters)
      .map((part) => part?.map((value, state) => (stops[state] ? 0 : value))) as DualReward;
    const ending = until ? 'without the condition ever holding' : 'without ever being absorbed';
    return accumulate(states, current.stoppedAt(stops).longRun, rewards, ending);
  }

  /**
   * The chance that the condition has held, or has not, by each of the rising times. The last may be Infinity. A path
   * fails if `until` holds first, and the condition counts only from the time `after` on.
   */
  reach(condition: Term, times: number[], isComplement = false, until?: Term, after = 0): NumericEstimate[] {
    const { states } = this;
    const { current } = this.work;
    this.checkTimes(times.at(-1) === Infinity ? times.slice(0, -1) : times);
    const passage = { goals: states.where(condition), failures: until && states.where(until), isComplement };
    return after > 0
      ? times.map((time) => windowChance(current, passage, after, time))
      : passageChances(current, passage, times);
  }

  holdingTimes(condition: Term): HoldingTimes {
    const { own, current } = this.work;
    const { dual, evidence } = limitOf(own, current);
    const holds = this.states.where(condition);
    this.states.checkSpells(holds);
    const spells = holdingTimesOf(current.longRun.process, dual, this.states.timeIn(dual), holds, evidence);
    if (spells.holds.value === 0 && evidence.note?.startsWith(ALWAYS_WAITING))
      throw new InapplicableError(`${evidence.note} The spells of a condition then have no share of the time.`);
    return spells;
  }

  /**
   * Starts later solutions from a distribution in proportion to `weight`, which is a term or a number for each state
   * of `space`, times the steady-state probability if `fromSteadyState`. No weight restores the initial marking.
   */
  startFrom(weight?: Term | Float64Array, fromSteadyState = false): void {
    const { work } = this;
    work.current = weight ? work.own.from(this.startingDistribution(weight, fromSteadyState)) : work.own;
    this.start = weight && { weight, fromSteadyState };
  }

  /** Over `states`, as `startFrom` last set it. */
  get initialDistribution(): Float64Array {
    return this.work.current.longRun.initial.dual[0];
  }

  /** Whether the net may leave its initial marking for good. */
  initialIsTransient(): boolean {
    const { chain, initial } = this.space;
    const { longRun } = this.work.own;
    if (chain === longRun.process.chain ? longRun.isIrreducible : isPlainlyIrreducible(chain)) return false;
    return classifyStates(chain, initial).transient.length > 0;
  }

  closedClasses(time: number): ClosedClasses | undefined {
    const { own, current } = this.work;
    if (time < Infinity) {
      // With a restart rate, a marking in which nothing can fire is no end.
      if (this.states.space.dead.length === 0 || this.context.settings.restartRate > 0) return undefined;
      return describeDeadlocks(this.states, current.transientSolver.at(time).point[0], time);
    }
    return describeClosedClasses(this.states, (own.longRun.hasOneKnownLimit ? own : current).longRun);
  }

  embedded(): EmbeddedSolution {
    if (this.states.space !== this.space)
      throw new InapplicableError(
        'The embedded chain of jumps needs every timed transition to be exponential, with the rate of the current marking.',
      );
    return (this.knownEmbedded ??= solveJumpChain(this.space.graph(), this.context));
  }

  /** The steady state, if it has been found, for `MarkovOptions.warmStart`. */
  warmStart(): Float64Array | undefined {
    return this.work.own.longRun.limitIfKnown?.dual[0];
  }

  private prepare(parameters: number[]): Differentiated {
    const { states } = this;
    const { process, initial } = states.process(parameters);
    const context = { ...this.context, timeGrowth: parameters.map((parameter) => this.timeGrowth[parameter]) };
    const own = new InitializedProcess(process, { dual: initial, evidence: EXACT }, context, this.guess);
    const passes: StandardPass[] = [];
    const standardPass = (withDerivatives: boolean): StandardPass =>
      (passes[Number(withDerivatives)] ??= new StandardPass(states, withDerivatives ? parameters : []));
    return { states, parameters, standardPass, own, current: own };
  }

  private checkTimes(times: number[]): void {
    const wrong = times.find((time, at) => !(time >= (times[at - 1] ?? 0) && time < Infinity));
    if (wrong !== undefined)
      throw new ModelError(`Times must rise from 0 and be finite, but one is ${wrong}.`, { code: 'invalid-option' });
  }

  /** The markings that are never left. Dead ones count even if a restart rate leads on from them. */
  absorbing(): Uint8Array {
    const { space } = this;
    const isDead = new Uint8Array(space.chain.size);
    for (const marking of space.dead) isDead[marking] = 1;
    const stops = isDead.map((dead, marking) => (dead || !space.leavesMarking(marking) ? 1 : 0));
    return new Uint8Array(this.states.byState(stops));
  }

  private startingDistribution(weight: Term | Float64Array, fromSteadyState: boolean): StateSolution {
    const { states, space } = this;
    const { own, parameters } = this.work;
    const byMarking: DualReward =
      weight instanceof Float64Array
        ? [weight, ...parameters.map(() => undefined)]
        : new States(space).rewards(weight, parameters);
    const wrong = byMarking[0].findIndex((value) => !(value >= 0 && value < Infinity));
    if (wrong >= 0) {
      space.load(wrong);
      throw markingError(space.net, `The weight of the initial distribution is ${byMarking[0][wrong]}`);
    }
    if (fromSteadyState && states.role)
      throw new InapplicableError('A start from the steady state would fall in the middle of a delay.');
    const each = byMarking.map((part) => part ?? new Float64Array(space.chain.size));
    // A steady state holds the probability of a whole class already.
    const weights = fromSteadyState ? each : weighClasses(space, each);
    const steady = fromSteadyState ? own.longRun.limit : undefined;
    const onStates = weights.map((part) => (steady ? states.byState(part) : states.startingFrom(part).slice()));
    const dual = steady ? multiplyDuals(steady.dual, onStates) : onStates;
    const total = dual.map(sum);
    if (!(total[0] > 0))
      throw new ModelError(
        `The weight of the initial distribution is 0 in every ${steady ? 'recurrent' : 'tangible'} marking.`,
      );
    return { dual: divideDual(dual, total), evidence: steady?.evidence ?? EXACT };
  }
}

/** A limit that is the same from every start is not solved for again. */
function limitOf(own: InitializedProcess, current: InitializedProcess): StateSolution {
  return (own.longRun.hasOneKnownLimit ? own : current).longRun.limit;
}
