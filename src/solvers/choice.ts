// The one place that chooses among solvers: each query goes to the first solver that can answer it.

import { generalClocks, InapplicableError, mayCostTooMuch } from '../engine/markov/applicability.ts';
import { PhaseBudgetError } from '../engine/markov/non-exponential/phase-budget.ts';
import type { Query } from '../engine/query.ts';
import { BudgetError, formatCount, UnboundedError } from '../engine/reach/budget.ts';
import { WorkAllowance } from '../engine/work-allowance.ts';
import { independentPartsSolver } from './independent-parts.ts';
import { MARKOV_CHAIN } from './markov-chain.ts';
import { withErrorBound } from './result.ts';
import { mergeSettings } from './settings.ts';
import { SIMULATION } from './simulation.ts';
import { MOST_MARKINGS_EXPLICIT, STRUCTURED } from './structured.ts';
import { SUPPLEMENTARY_VARIABLES } from './supplementary.ts';
import { NotNeededError } from './solver.ts';
import type {
  Answer,
  Answers,
  PreparedSolver,
  PrepareSolver,
  Problem,
  Shortfalls,
  SimulationWorkers,
  SolveOptions,
  Solver,
} from './solver.ts';

const INDEPENDENT_PARTS = independentPartsSolver((part) => new SolverChoice(part));

/** In order of preference. */
const SOLVERS: readonly Solver[] = [INDEPENDENT_PARTS, STRUCTURED, MARKOV_CHAIN, SUPPLEMENTARY_VARIABLES, SIMULATION];

/** When a simulation runs anyway, a larger chain could take much longer than it does. The net may also have no bound. */
const MARKINGS_BESIDE_SIMULATION = 1000;

const PAST_BUDGET = 'The whole net passes the budget of markings or memory.';
const RUNS_GIVEN = 'A number of runs was given, which only a simulation can heed.';

const loaded = new Map<Solver, PrepareSolver>();

/** `SolverChoice.solve` cannot wait for an engine, so whoever calls it loads the engines beforehand. */
export async function loadSolver(solver: Solver): Promise<void> {
  if (!loaded.has(solver)) loaded.set(solver, await solver.load());
}

export const loadedSolver = (solver: Solver): PrepareSolver | undefined => loaded.get(solver);

interface Assignment {
  solver: Solver;
  /** The indices of its queries. */
  selection: number[];
  /** Why the solvers before it passed over its queries. */
  reasons: string[];
}

export interface AsyncOptions {
  /** Gives threads that hold the problem and the selected queries. */
  workersFor?: (selection: number[]) => SimulationWorkers | undefined;
  onPartial?: (soFar: Answers) => void;
  shortfalls?: Shortfalls;
}

export class SolverChoice {
  private readonly problem: Problem;
  private readonly options: SolveOptions;
  private readonly supplied: ReadonlyMap<Solver, PrepareSolver>;
  private readonly prepared = new Map<Solver, PreparedSolver>();
  /** Of the solvers that gave up once they had begun. */
  private readonly refusals = new Map<Solver, InapplicableError>();
  /** The queries that a solver found it could not answer, with the reasons. If no other solver takes them, they are omitted. */
  private readonly declined = new Map<Solver, Map<Query, string>>();
  private readonly solvers: Solver[];
  /** Whether the structured solver suits the net, and waits for exploration to show that it is large. */
  private isSizeOpen: boolean;

  /** A caller that needs a solver's state itself, as a program needs the chain for its files, supplies that solver. */
  constructor(problem: Problem, options: SolveOptions = {}, supplied = new Map<Solver, PrepareSolver>()) {
    this.problem = problem;
    this.options = { allowance: new WorkAllowance(problem.settings.engine === 'auto'), ...options };
    this.supplied = supplied;
    const { engine } = problem.settings;
    this.solvers = SOLVERS.filter(
      (one) => (engine === 'auto' || engine === one.engine) && one.suits?.(problem) !== false,
    );
    this.isSizeOpen = this.solvers.includes(STRUCTURED);
  }

  /** Chooses and prepares the solvers, which must be loaded. Throws `InapplicableError` if a query has none. */
  choose(queries: Query[]): Assignment[] {
    const assignments = this.assign(queries);
    return this.prepare(assignments) ? assignments : this.choose(queries);
  }

  /** As `choose`, and loads the solvers. */
  async chooseAsync(queries: Query[]): Promise<Assignment[]> {
    const assignments = this.assign(queries);
    for (const { solver } of assignments) await loadSolver(solver);
    return this.prepare(assignments) ? assignments : this.chooseAsync(queries);
  }

  solve(queries: Query[]): Answers {
    let all = NO_ANSWERS;
    for (const assignment of this.choose(queries)) {
      const { solver, selection } = assignment;
      try {
        const found = this.prepared.get(solver)!.solve(selection.map((at) => queries[at]));
        // A program that waits for a value cannot do without it.
        if (found.declined?.size) throw new NotNeededError();
        all = joined(all, assignment, found);
      } catch (error) {
        if (!(error instanceof NotNeededError)) throw error;
        this.refusals.set(solver, error);
        return this.solve(queries);
      }
    }
    return all;
  }

  async solveAsync(queries: Query[], options: AsyncOptions = {}): Promise<Answers> {
    return (await this.attempt(queries, await this.chooseAsync(queries), options)) ?? this.solveAsync(queries, options);
  }

  /** Undefined if some query needs a simulation, which a numeric solver may find out only by trying. */
  async solveNumerically(queries: Query[]): Promise<Answers | undefined> {
    const assignments = await this.chooseAsync(queries);
    if (assignments.some(isSimulation)) return undefined;
    return (await this.attempt(queries, assignments, {})) ?? this.solveNumerically(queries);
  }

  /** Undefined if a solver has refused, so that the choice has to be made again. */
  private async attempt(
    queries: Query[],
    assignments: Assignment[],
    options: AsyncOptions,
  ): Promise<Answers | undefined> {
    const { workersFor, onPartial, shortfalls } = options;
    let all = NO_ANSWERS;
    for (const assignment of assignments) {
      const { solver, selection } = assignment;
      const prepared = this.prepared.get(solver)!;
      const own = selection.map((at) => queries[at]);
      const report = onPartial && ((soFar: Answers) => onPartial(joined(all, assignment, soFar)));
      const ownShortfalls = (soFar: Answers): (number | undefined)[] => {
        const factors = shortfalls?.(joined(all, assignment, soFar)) ?? [];
        return selection.map((at) => factors[at]);
      };
      let found: Answers;
      try {
        const workers = workersFor?.(selection);
        found = (await prepared.solveAsync?.(own, workers, report, shortfalls && ownShortfalls)) ?? prepared.solve(own);
      } catch (error) {
        if (!(error instanceof InapplicableError)) throw error;
        error.sparesLongRun &&= !this.refusals.has(solver);
        this.refusals.set(solver, error);
        return undefined;
      }
      if (found.declined?.size) {
        this.decline(solver, found.declined, prepared);
        return undefined;
      }
      if (
        isBesideSimulation(solver, assignments) &&
        found.answers.some((answer) => answer?.status === 'notConverged')
      ) {
        this.refusals.set(solver, inPlaceOf(assignments, 'did not converge'));
        return undefined;
      }
      if (standsInForSimulation(solver, this.problem, own.some(hasTime)))
        found = { ...found, answers: found.answers.map(withInterval) };
      all = joined(all, assignment, found);
    }
    return this.declined.size > 0 ? this.withDeclined(all, queries) : all;
  }

  /** A chain that is known to pass the budget is not begun. */
  private decline(by: Solver, declined: ReadonlyMap<Query, string>, { wholeStates = 0 }: PreparedSolver): void {
    this.declined.set(by, new Map([...(this.declined.get(by) ?? []), ...declined]));
    const { maxMarkings } = this.problem.settings.numeric;
    // The structured solver declines only what no explicit chain could take over.
    if (wholeStates <= maxMarkings && by !== STRUCTURED) return;
    const tooMany = `The whole net has over ${formatCount(maxMarkings)} markings.`;
    const refusal = new InapplicableError(wholeStates > maxMarkings ? tooMany : PAST_BUDGET);
    for (const solver of [MARKOV_CHAIN, SUPPLEMENTARY_VARIABLES]) this.refusals.set(solver, refusal);
  }

  private whyDeclined(query: Query): string | undefined {
    return [...this.declined.values()].findLast((own) => own.has(query))?.get(query);
  }

  private withDeclined({ answers, notes, summary }: Answers, queries: Query[]): Answers {
    const others = this.refusals.get(SUPPLEMENTARY_VARIABLES) ?? this.refusals.get(MARKOV_CHAIN);
    const omitted = new Map(summary.omitted?.map(({ label, reason }) => [label, reason]));
    const reasons = new Set<string>();
    queries.forEach((query, at) => {
      const reason = this.whyDeclined(query);
      if (reason && answers[at]) reasons.add(reason);
      else if (reason && !omitted.has(query.label!))
        omitted.set(query.label!, [reason, others?.message, 'Simulate it instead.'].filter(Boolean).join(' '));
    });
    return {
      answers,
      notes: [...notes, ...[...reasons].filter((reason) => !notes.some((note) => note.includes(reason)))],
      summary: {
        ...summary,
        ...(omitted.size > 0 && { omitted: Array.from(omitted, ([label, reason]) => ({ label, reason })) }),
      },
    };
  }

  private assign(queries: Query[]): Assignment[] {
    const assignments: Assignment[] = [];
    const objections: InapplicableError[] = [];
    const reasons = (): string[] => [...new Set(objections.map(({ message }) => message))];
    let left = [...queries.keys()];
    for (const solver of this.solvers) {
      const refusal = this.refusals.get(solver);
      if (refusal instanceof NotNeededError || (solver === STRUCTURED && this.isSizeOpen)) continue;
      const tests = [
        (query: Query) => (refusal?.sparesLongRun && !hasTime(query) ? undefined : refusal?.message),
        solver.whyNot(this.problem),
        (query: Query) => this.declined.get(solver)?.get(query),
        leftToRuns(solver, this.problem),
      ];
      const whyNot = (query: Query): string | undefined =>
        tests.reduce<string | undefined>((found, test) => found ?? test(query), undefined);
      const selection = left.filter((at) => !whyNot(queries[at]));
      if (selection.length > 0) assignments.push({ solver, selection, reasons: reasons() });
      left = left.filter((at) => whyNot(queries[at]));
      if (left.length === 0) return assignments;
      objections.push(refusal ?? new InapplicableError(whyNot(queries[left[0]])!));
    }
    if (assignments.length > 0 && left.every((at) => this.whyDeclined(queries[at]))) return assignments;
    throw new InapplicableError(
      reasons().join(' '),
      objections.findLast(({ details }) => details.element)?.details ?? objections.at(-1)!.details,
    );
  }

  /** False if a solver has refused, so that the choice has to be made again. */
  private prepare(assignments: Assignment[]): boolean {
    for (const { solver } of assignments.filter((one) => !this.prepared.has(one.solver))) {
      const prepare = this.supplied.get(solver) ?? loaded.get(solver);
      if (!prepare) throw new InapplicableError(`The ${solver.engine} engine was not loaded before the program began.`);
      const { settings } = this.problem;
      const isOptional = isBesideSimulation(solver, assignments);
      const isTrial = solver === MARKOV_CHAIN && this.isSizeOpen && !isOptional;
      const most = isOptional ? MARKINGS_BESIDE_SIMULATION : isTrial ? MOST_MARKINGS_EXPLICIT : Infinity;
      const maxMarkings = Math.min(settings.numeric.maxMarkings, most);
      try {
        const problem = { ...this.problem, settings: mergeSettings(settings, { numeric: { maxMarkings } }) };
        this.prepared.set(solver, prepare(problem, this.options));
      } catch (error) {
        if (error instanceof InapplicableError) this.refusals.set(solver, error);
        else if (isTrial && error instanceof BudgetError && !(error instanceof UnboundedError)) this.isSizeOpen = false;
        else if (isOptional && error instanceof BudgetError)
          this.refusals.set(solver, inPlaceOf(assignments, `would need over ${formatCount(maxMarkings)} markings`));
        else if (this.declined.size > 0 && error instanceof BudgetError)
          this.refusals.set(solver, new InapplicableError(PAST_BUDGET));
        else if (settings.engine === 'auto' && error instanceof PhaseBudgetError)
          this.refusals.set(solver, new InapplicableError(error.message, { element: error.details.element }));
        else throw error;
        return false;
      }
    }
    return true;
  }
}

const NO_ANSWERS: Answers = { answers: [], notes: [], summary: { engine: 'numeric' } };

const isSimulation = ({ solver }: Assignment): boolean => solver.engine === 'simulation';

function isBesideSimulation(solver: Solver, assignments: Assignment[]): boolean {
  return solver.engine === 'numeric' && solver !== INDEPENDENT_PARTS && assignments.some(isSimulation);
}

/** The long run of one fixed delay at a time is the only case of general clocks that is never simulated. */
function standsInForSimulation(solver: Solver, { definition }: Problem, hasTimes: boolean): boolean {
  if (solver === SIMULATION) return false;
  const hasSeveral = solver === INDEPENDENT_PARTS && generalClocks(definition).length > 1;
  return solver === SUPPLEMENTARY_VARIABLES || hasSeveral || mayCostTooMuch(definition, hasTimes);
}

const hasTime = ({ time }: Query): boolean => time < Infinity;

/** Programs that give a number of runs rely on a simulation of these nets, and on intervals of that width. */
function leftToRuns(solver: Solver, problem: Problem): (query: Query) => string | undefined {
  const isAsked = problem.asksForRuns && problem.settings.engine === 'auto' && !problem.startWeight;
  const [inLongRun, atTimes] = [false, true].map(
    (hasTimes) => isAsked && standsInForSimulation(solver, problem, hasTimes),
  );
  return (query) => ((hasTime(query) ? atTimes : inLongRun) ? RUNS_GIVEN : undefined);
}

/** The refusal of a numeric solver whose queries go to the simulation that runs anyway. */
function inPlaceOf(assignments: Assignment[], what: string): InapplicableError {
  const { reasons } = assignments.find(isSimulation)!;
  return new InapplicableError(`${reasons.join(' ')} A numeric solution of the other measures ${what}.`);
}

function joined(all: Answers, assignment: Assignment, part: Answers): Answers {
  const { selection, reasons } = assignment;
  const answers = isSimulation(assignment) ? all.answers.map(withInterval) : [...all.answers];
  selection.forEach((at, own) => (answers[at] = part.answers[own]));
  const { closedClasses } = all.summary;
  const omitted = [all, part].flatMap(({ summary }) => summary.omitted ?? []);
  const [what, since] =
    all.answers.length === 0
      ? ['The net was simulated', 'no numeric method applies']
      : ['Some measures were simulated', 'no numeric method gives them'];
  const why = reasons.includes(RUNS_GIVEN) ? `${what}.` : `${what}, since ${since}.`;
  return {
    answers,
    notes: [
      ...(isSimulation(assignment) && reasons.length > 0 ? [[why, ...reasons].join(' ')] : []),
      ...all.notes,
      ...part.notes,
    ],
    // The chances of the net's ends are exact if a numeric solver gave them.
    summary: {
      ...all.summary,
      ...part.summary,
      ...(closedClasses && { closedClasses }),
      ...(omitted.length > 0 && { omitted }),
    },
  };
}

const withInterval = (answer?: Answer): Answer | undefined => answer && withErrorBound(answer);
