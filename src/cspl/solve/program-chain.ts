import { analyse, type MarkovSolution } from '../../engine/markov/analysis.ts';
import { compileNet } from '../../engine/net/compile.ts';
import type { StateSpace } from '../../engine/reach/state-space.ts';
import { BudgetError } from '../../engine/reach/budget.ts';
import type { MachineSnapshot } from '../../lang/c/runtime/machine.ts';
import { loadedSolver } from '../../solvers/choice.ts';
import { MARKOV_CHAIN, MarkovChainSolver } from '../../solvers/markov-chain.ts';
import { NotNeededError } from '../../solvers/solver.ts';
import type { PreparedSolver, PrepareSolver, Solver } from '../../solvers/solver.ts';
import { MOST_MARKINGS_EXPLICIT, STRUCTURED } from '../../solvers/structured.ts';
import type { MarkingDistribution } from '../files/saved-distribution.ts';
import type { ProgramNet } from '../linked-program.ts';
import type { FunctionPointer } from '../net/declarations.ts';
import type { ProgramContext } from '../program-context.ts';
import { checkChain, withMarkingsPrinted } from './chain-checks.ts';
import { ChainFiles, wantsChainFiles } from './chain-files.ts';
import { distributionOver, startWeights } from './start-weights.ts';

export type InitialDistribution = { weight: FunctionPointer; fromSteadyState: boolean } | MarkingDistribution;

/**
 * A program's explicit state space, with all that SPNP ties to it: `ac_reach`, the `IOP_OK` checks, the files and the
 * initial distribution. It is built when first needed, and again when needed after a `solve` that follows a `bind`.
 */
export class ProgramChain {
  /** Present once the chain has been built. */
  built?: MarkovChainSolver;
  /** It stands in for a large chain until something needs the chain itself. */
  structured?: PreparedSolver;
  files?: ChainFiles;
  start?: InitialDistribution;
  private readonly context: ProgramContext;
  private defined?: ProgramNet & { revision: string };
  /** The program's variables when `structured` was last prepared. */
  private solvedWith?: MachineSnapshot;
  private warmStart?: Float64Array;
  /** The parameters that `sens` chose. Absent, all of them. */
  private sensitiveNames?: string[];
  /** The count of binds when `set_prob0` took this chain's steady state. */
  private steadyStartAt?: number;
  private lastTime = Infinity;
  private isInReach = false;

  constructor(context: ProgramContext) {
    this.context = context;
  }

  /** The net as the last `solve` saw it. */
  get net(): ProgramNet {
    this.defined ??= { ...this.context.net.define(), revision: this.revision };
    return this.defined;
  }

  get solver(): MarkovChainSolver {
    return this.built ?? this.build();
  }

  /** For a `SolverChoice`, which lasts for one measure. These keep their state from one to the next. */
  get solvers(): Map<Solver, PrepareSolver> {
    const prepareStructured = loadedSolver(STRUCTURED);
    const { maxMarkings } = this.context.options.settings().numeric;
    const explicit: PrepareSolver = ({ settings: { numeric } }) => {
      const isTrial = numeric.maxMarkings === MOST_MARKINGS_EXPLICIT && maxMarkings > MOST_MARKINGS_EXPLICIT;
      if (this.built || !isTrial || !prepareStructured || this.needsChain) return this.solver;
      if (this.structured) throw new BudgetError('The chain is known to be large.');
      return this.build(numeric.maxMarkings);
    };
    const structured: PrepareSolver = (problem, options) => {
      if (!prepareStructured || this.needsChain) throw new NotNeededError();
      if (this.structured) return this.structured;
      this.structured = prepareStructured(problem, options);
      this.solvedWith = this.context.program.machine.snapshot();
      this.context.warnings.chainBuilt();
      this.context.log.record(`Found ${this.structured.wholeStates} tangible markings on a decision diagram.`);
      return this.structured;
    };
    return new Map<Solver, PrepareSolver>([
      [MARKOV_CHAIN, explicit],
      [STRUCTURED, structured],
    ]);
  }

  get space(): StateSpace {
    return this.solver.analysis.space;
  }

  /** Whether a parameter or an option has been set since the net was defined. */
  get isOutdated(): boolean {
    return this.defined !== undefined && this.defined.revision !== this.revision;
  }

  /** Takes up the parameters and options as they now are. */
  refresh(): void {
    if (!this.isOutdated) return;
    this.keepSteadyStart();
    this.warmStart = this.built?.analysis.warmStart();
    this.defined = this.built = this.structured = this.files = this.steadyStartAt = undefined;
  }

  /** Without the chain itself, a solution waits for the first measure. */
  solveAt(time: number): MarkovSolution | undefined {
    this.lastTime = time;
    return this.built?.solveAt(time);
  }

  differentiateBy(names: string[] | undefined): void {
    this.sensitiveNames = names;
    this.applySensitivity();
  }

  startFrom(start: InitialDistribution): void {
    const { options, log } = this.context;
    if (options.overrides.start?.weight?.trim())
      return log.note("The start that was given takes the place of the program's own initial distribution.");
    // The measures of the last `solve` keep the start that it had.
    if (this.structured) this.solver.solveAt(this.lastTime);
    this.start = start;
    this.applyStart();
  }

  private get revision(): string {
    return `${this.context.net.binds} ${this.context.options.changes}`;
  }

  /** An `ac_reach` whose reads are known has no effects, and so need not be called. */
  private get needsChain(): boolean {
    const { options, program, net } = this.context;
    const { start, sensitivity } = options.settings();
    const acReach = program.machine.findFunction('ac_reach');
    if (this.start || start.weight.trim() !== '' || (acReach && !acReach.reads) || wantsChainFiles(options))
      return true;
    return (sensitivity && net.declarations().parameters.length > 0) || net.parameterValues().includes(undefined);
  }

  /** `ac_reach` may bind parameters, so until it has run, one that has no value counts as 1. */
  private build(maxMarkings?: number): MarkovChainSolver {
    const { context } = this;
    const { structured } = this;
    if (structured) this.exploreAsSolved();
    else this.explore(maxMarkings);
    this.structured = undefined;
    if (!this.isInReach) {
      this.isInReach = true;
      context.program.machine.findFunction('ac_reach')?.call();
      this.isInReach = false;
    }
    context.net.checkBound();
    if (this.isOutdated && !structured) {
      this.refresh();
      this.net.definition.assertion = undefined;
      this.explore();
    }
    const solver = this.built!;
    if (!structured) context.warnings.chainBuilt();
    checkChain(context, solver.analysis);
    this.files = new ChainFiles(context, solver.analysis);
    this.files.writeStructure();
    this.applySensitivity();
    this.applyStart();
    return solver;
  }

  /** The program may since have changed what the net reads, which acts only after a `bind`. */
  private exploreAsSolved(): void {
    const { machine } = this.context.program;
    const now = machine.snapshot();
    machine.restore(this.solvedWith!);
    try {
      this.explore();
    } finally {
      machine.restore(now);
    }
  }

  private explore(maxMarkings?: number): void {
    const { options, log, host, onProgress } = this.context;
    const { definition } = this.net;
    // Exploring may take long, or be interrupted.
    log.flush();
    const net = compileNet(options.isYes('IOP_DEBUG') ? withMarkingsPrinted(definition, host.stderr) : definition);
    const settings = { ...options.settings().numeric, ...(maxMarkings && { maxMarkings }) };
    const analysis = analyse(net, { settings, onProgress, warmStart: this.warmStart });
    const { chain, vanishing } = analysis.space;
    log.record(`Explored ${chain.size} tangible and ${vanishing} stored vanishing markings.`);
    this.built = new MarkovChainSolver(analysis);
    this.built.usesEmbeddedChain = options.usesEmbeddedChain();
  }

  private applySensitivity(): void {
    if (!this.built) return;
    const { net, options, log } = this.context;
    const { parameters, transitions } = net.declarations();
    const chosen = (this.sensitiveNames ?? parameters).map((name) => net.builder.parameterIndex(name));
    const indices = (options.settings().sensitivity ? chosen : []).filter((index) => {
      const { name, value } = this.net.definition.parameters[index];
      const isOff = value === 0 && transitions.some(({ factors }) => factors.includes(index));
      if (isOff) log.note(`While "${name}" is 0 it has no derivative: any change would add to the graph.`);
      return !isOff;
    });
    this.built.differentiateBy(indices);
  }

  private applyStart(): void {
    if (!this.built) return;
    const { start } = this;
    const { analysis } = this.built;
    const { net, options } = this.context;
    const { weight, fromSteadyState } = options.settings().start;
    if (weight.trim() !== '') analysis.startFrom(net.expression(weight, false), fromSteadyState);
    else if (start && 'weight' in start) analysis.startFrom(this.net.termOf(start.weight), start.fromSteadyState);
    else if (start) analysis.startFrom(startWeights(start, analysis.space));
    const isSteady = start && 'weight' in start && start.fromSteadyState && !this.isOutdated;
    this.steadyStartAt = isSteady ? net.binds : undefined;
  }

  /** A start from the steady state outlasts a `bind`, so that a program can follow the net through a change of rates. */
  private keepSteadyStart(): void {
    const { net, log } = this.context;
    if (!this.built || this.steadyStartAt === undefined || this.steadyStartAt === net.binds) return;
    const { analysis } = this.built;
    this.start = distributionOver(analysis.space, analysis.at(0).vector().values);
    log.note('Each marking keeps the probability that set_prob0 gave it before the bind.');
  }
}
