import { InapplicableError } from '../../engine/markov/applicability.ts';
import { constant } from '../../engine/net/term.ts';
import type { RewardQuery } from '../../engine/query.ts';
import { ModelError } from '../../lang/model-error.ts';
import { MEASURE_KINDS, type MeasureKind } from '../../model/measure-kinds.ts';
import { isLongRunMethod, SIMULATION_METHODS } from '../../model/simulation-settings.ts';
import { SolverChoice } from '../../solvers/choice.ts';
import { resultOf } from '../../solvers/result.ts';
import { evaluateConstant } from '../../solvers/settings.ts';
import type { Answers, SolverSummary } from '../../solvers/solver.ts';
import { standardQueries } from '../../solvers/standard-queries.ts';
import { measureText, timeText } from '../files/out-text.ts';
import type { Pending } from '../output-log.ts';
import type { ProgramContext } from '../program-context.ts';
import { wantsGraph } from './chain-files.ts';
import { distributionNotes } from './distribution-notes.ts';
import { ProgramChain } from './program-chain.ts';
import { pointersIn, withTerms, type ProgramQuery, type Reward } from './program-query.ts';
import { SimulationBatches } from './simulation-batches.ts';
import { standardEntry } from './standard-entry.ts';
import { unusedOptions } from './unused-options.ts';

/**
 * Gives a program's queries their times, by SPNP's rules, and passes them to the solvers. A numeric answer comes at
 * once. A simulated one is pending until its batch is settled, so that one simulation can answer many queries.
 */
export class ProgramQueries {
  readonly chain: ProgramChain;
  readonly batches: SimulationBatches;
  private readonly context: ProgramContext;
  /** The time of the last `solve`, by whether it was simulated. */
  private readonly solves = new Map<boolean, number>();
  private hasSimulated = false;
  private hasNotedDistributions = false;
  private hasSimulatedStandard = false;

  constructor(context: ProgramContext) {
    this.context = context;
    this.chain = new ProgramChain(context);
    this.batches = new SimulationBatches(context);
  }

  /** Of the last `solve`, or Infinity before the first. */
  get time(): number {
    return this.solves.get(this.context.options.simulates()) ?? Infinity;
  }

  solve(asked: number, averaged?: boolean): void {
    const { chain } = this;
    const { log, warnings } = this.context;
    const simulated = this.useSimulator();
    this.solves.delete(simulated);
    const time = simulated ? this.simulatedTime(asked) : asked;
    if (simulated) log.print(timeText(time));
    else {
      chain.refresh();
      this.withSolvers((choice) => {
        choice.choose([{ kind: 'expected', reward: constant(1), time }]);
        warnings.chainReused();
        const solution = chain.solveAt(time);
        log.print(timeText(time));
        if (solution) chain.files?.writeSolution(solution);
      });
    }
    this.solves.set(simulated, time);
    if (simulated) this.batches.averaged = averaged;
  }

  /** The time at which a measure of this kind is now taken. It calls `solve` for a program of version 4, which has none. */
  ensureTimeFor(kind: MeasureKind): number {
    const { time, fromStart, takes } = MEASURE_KINDS[kind];
    if (time === 'none') return Infinity;
    const simulates = this.useSimulator();
    if (!this.solves.has(simulates)) this.solve(Infinity);
    // `splitting` looks as far as FOP_SIM_LENGTH in a numeric solution too.
    if (this.time < Infinity || !fromStart || !(simulates || takes === 'level')) return this.time;
    if (this.length < Infinity || !simulates) return this.length;
    throw new ModelError('This measure needs a time. Give one with fopt(FOP_SIM_LENGTH, time).');
  }

  ask(queries: ProgramQuery[]): Pending<Answers['answers']> {
    const { chain } = this;
    const { options, log, warnings } = this.context;
    if (this.useSimulator()) {
      if (chain.start || options.settings().start.weight.trim() !== '')
        throw new ModelError('A simulation starts in the initial marking, and takes no initial distribution.', {
          code: 'no-method',
        });
      return this.batches.add(queries);
    }
    const pointers = queries.flatMap(pointersIn);
    if (chain.isOutdated && queries[0]?.kind !== 'standard')
      log.note('A measure was taken after a bind or a new option, which acts only at the next solve.');
    // New terms each time, since a function's value may follow globals that the program changes between measures.
    const { answers, notes } = this.withSolvers((choice) => choice.solve(withTerms(queries, chain.net.termOf)));
    if (chain.structured) for (const note of notes) log.note(note);
    if (answers.some((answer) => answer?.derivatives))
      for (const pointer of pointers) warnings.rewardDifferentiated(pointer);
    return () => answers;
  }

  print(label: string, query: RewardQuery<Reward>, heading = MEASURE_KINDS[query.kind].heading): void {
    const pending = this.ask([query]);
    this.context.log.add(() => {
      const answer = pending()?.[0];
      const result = answer && resultOf(query, answer);
      return result && { text: measureText(heading, label, result), results: [{ label, ...result }] };
    });
  }

  printStandard(cumulative: boolean): void {
    const { net, options, log } = this.context;
    const time = this.ensureTimeFor(cumulative ? 'cumulative' : 'expected');
    const simulates = this.useSimulator();
    const averaged =
      simulates && time < Infinity && (this.batches.averaged ?? options.settings().simulation.cumulative);
    const { places, transitions } = net.declarations();
    const over = cumulative ? 'cumulative' : averaged ? 'timeAveraged' : 'expected';
    // SPNP's table has no immediate transitions once their markings are eliminated.
    const queries = standardQueries({ places, transitions }, { time, over }).filter(
      ({ measure, first: element }) =>
        simulates ||
        options.keepsVanishing() ||
        measure === 'mean' ||
        measure === 'nonempty' ||
        transitions[element].distribution !== 'immediate',
    );
    this.hasSimulatedStandard ||= simulates;
    const pending = this.ask(queries);
    log.add(() => {
      const answers = pending();
      return answers && standardEntry(queries, answers, cumulative);
    });
  }

  /** Does what is left to do after `ac_final`. */
  finish(): void {
    const { options } = this.context;
    if (!this.useSimulator()) {
      // A program that never solves still gets the files that describe its net.
      if (wantsGraph(options) || options.isYes('IOP_PR_MC') || options.isYes('IOP_DEBUG'))
        this.numerically(() => this.chain.solver);
      return;
    }
    // A simulation ends with the standard measures, which under the rare-event methods need to be asked for.
    const { method } = options.settings().simulation;
    const byDefault = method !== 'restart' && method !== 'splitting' && !options.isNo('IOP_SIM_STD_REPORT');
    if (!this.hasSimulatedStandard && (byDefault || options.isYes('IOP_SIM_STD_REPORT'))) this.printStandard(false);
  }

  noteUnusedSettings(): void {
    const { options, net, log } = this.context;
    if (this.hasSimulated && options.overrides.engine === 'numeric')
      log.note(
        'The program was simulated although a numeric solution was asked for, because it sets IOP_SIMULATION, which gives its times their meaning.',
      );
    const { built, structured } = this.chain;
    for (const note of unusedOptions(options, this.hasSimulated, (built ?? structured) !== undefined)) log.note(note);
    if (!this.hasSimulated && options.settings().sensitivity && net.declarations().parameters.length === 0)
      log.note('There are no derivatives, since the program has no parameters. Declare them with parm and useparm.');
  }

  summary(): SolverSummary {
    const { built, structured } = this.chain;
    return { engine: 'numeric', ...(built ?? structured)?.summary, ...(this.hasSimulated && this.batches.summary) };
  }

  /** Does work on the chain. It keeps the solver's notes, and says what to do if no numeric method applies. */
  numerically<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InapplicableError)) throw error;
      const advice = 'Simulate it with iopt(IOP_SIMULATION, VAL_YES).';
      const details = { ...error.details, code: 'no-method' } as const;
      throw new ModelError(`The net cannot be solved numerically. ${error.message} ${advice}`, details);
    } finally {
      for (const note of this.chain.built?.analysis.notes ?? []) this.context.log.note(note);
    }
  }

  private withSolvers<Value>(work: (choice: SolverChoice) => Value): Value {
    const { chain } = this;
    const { options, onProgress } = this.context;
    const problem = { definition: chain.net.definition, settings: options.settings() };
    return this.numerically(() => work(new SolverChoice(problem, { onProgress }, chain.solvers)));
  }

  /** Whether the next query is simulated. The first time, it notes how the distributions were read. */
  private useSimulator(): boolean {
    const { options, net, log } = this.context;
    if (!this.hasNotedDistributions)
      for (const note of net.declarations().transitions.flatMap(distributionNotes)) log.note(note);
    this.hasNotedDistributions = true;
    return options.simulates() && (this.hasSimulated = true);
  }

  /** `FOP_SIM_LENGTH`, or Infinity if there is none. */
  private get length(): number {
    const { options, net } = this.context;
    const { length } = options.settings().simulation;
    const value =
      length.trim() === '' ? Infinity : evaluateConstant(length, net.namedValues(), 'The length of a simulation');
    if (value > 0) return value;
    throw new ModelError(`The length of a simulation must be above 0, but is ${value}.`, { code: 'invalid-option' });
  }

  private simulatedTime(asked: number): number {
    const { options, log } = this.context;
    const { method } = options.settings().simulation;
    if (isLongRunMethod(method)) {
      if (asked < Infinity)
        log.note(`${SIMULATION_METHODS[method]} gives long-run measures, so the time given to solve is not used.`);
      return Infinity;
    }
    const { length } = this;
    if (asked < Infinity && length < Infinity && asked !== length)
      log.note('Measures are taken at the times given to solve, and not at FOP_SIM_LENGTH.');
    return asked < Infinity ? asked : length;
  }
}
