// The library's public types. They are written out, and not inferred from the schema, so that the declarations need no
// other package and so that a change to the document cannot change them unseen.

import type { ModelError } from '../lang/model-error.ts';
import type { FORMS } from '../model/distribution-forms.ts';
import type { DISTRIBUTIONS, DistributionName } from '../model/distributions.ts';
import type { StoredKind as MeasureKind } from '../model/measure-kinds.ts';

/** A number, or text in the expression language, such as `'lambda * #up'`. */
export type Expression = number | string;

/** Preemptive repeat different (a new firing time), preemptive resume, or preemptive repeat identical. */
export type Policy = 'prd' | 'prs' | 'pri';

export interface ModelOptions {
  title?: string;
  notes?: string;
  /** What an import changed or assumed. Each run repeats these among its notes. */
  importWarnings?: string[];
  /** C functions for expressions to call. They see the parameters as globals. */
  code?: string;
  /** A marking in which this holds is absorbing. */
  haltWhen?: Expression;
  /** A marking in which this does not hold stops the run. */
  assertion?: Expression;
  /** Importance sampling draws new firing times when one of these comes to hold. */
  resampleWhen?: Expression[];
  /** `timeUnit`, such as `h`, is given to the results that are times or rates. */
  analysis?: Analysis & { timeUnit?: string };
}

export interface OpenOptions extends CallOptions {
  /** Of a file that holds several nets, the name of the one to read. */
  net?: string;
  /** Whose meaning to give to the timing in a PNML file. The default is the tool that seems to have written it. */
  reading?: 'prom' | 'pm4py';
  /** With a `.net` file of GreatSPN, the content of its `.def` file. */
  def?: string | Uint8Array;
}

export interface ParameterOptions {
  integer?: boolean;
  unit?: string;
  description?: string;
  /** Takes the value from a measure: of a submodel, whose parameters `set` can give, or of this model at a fixed point. */
  source?: { measure: string; model?: string; set?: Record<string, Expression> };
}

export interface SubnetOptions {
  /** The name of the subnet around it. */
  parent?: string;
}

export interface PlaceOptions {
  /** The name of the subnet that holds it. */
  subnet?: string;
  /** A class of colours, or a product such as `'A * B'`. */
  domain?: string;
  fluid?: boolean;
  /** Of a fluid place. */
  bound?: Expression;
  thresholds?: Expression[];
  description?: string;
}

/** A distribution and its arguments, such as `{ law: 'uniform', low: 1, high: 2 }`. With no `law` it is exponential. */
export type Timing =
  | { law?: 'exponential'; rate: Expression; servers?: Expression }
  | { law?: 'exponential'; mean: Expression; servers?: Expression }
  | { law: 'immediate' }
  | {
      [Name in Parametric]: { law: Name; servers?: Expression } & ArgumentsOf<
        (typeof DISTRIBUTIONS)[Name] | OtherForm<Name>
      >;
    }[Parametric]
  | ({ law: 'hypoexponential'; stages: 2; servers?: Expression } & (
      Record<'rate1' | 'rate2', Expression> | Record<'mean1' | 'mean2', Expression>
    ))
  /** Pieces are numbered: `density1`, `from1` and `to1`, or for an impulse `chance2` and `at2`. */
  | {
      law: 'expolynomial';
      servers?: Expression;
      [argument: `${'density' | 'from' | 'to' | 'chance' | 'at'}${number}`]: Expression;
    }
  /** A time that is censored is text with a plus after it: `[12, 30, '41+']` or `'12, 30, 41+'`. */
  | { law: 'empirical'; times: string | readonly Expression[]; servers?: Expression };

type Parametric = Exclude<DistributionName, 'exponential' | 'expolynomial' | 'empirical'>;
type OtherForm<Name> = Name extends keyof typeof FORMS ? (typeof FORMS)[Name][number] : never;
type ArgumentsOf<Form> = Form extends { arguments: readonly string[] }
  ? Record<Form['arguments'][number], Expression>
  : never;

export interface Arc {
  place: string;
  /** Tokens. At a coloured place, a multiset such as `'2<x>'`. At a fluid place: the flow, the impulse or the inhibiting level. */
  multiplicity?: Expression;
  /** Picks one copy of the place's subnet, counted from 0, as `'(index(seat) + 1) % n'` picks the next. */
  index?: Expression;
  /** At a fluid place: moves its fluid at the firing, not while the transition is enabled. */
  impulse?: boolean;
  /** Of a flow, which is `slope * level + multiplicity`. */
  slope?: Expression;
}

/** `['idle', 'queue']`, `{ idle: 1, queue: 'batch' }`, or a list of arcs in full. */
export type Arcs = (string | Arc)[] | Record<string, Expression>;

/** A `flow` transition never fires: it only moves fluid while it is enabled. */
export type TransitionOptions = (Timing | { law: 'flow' }) & {
  /** The name of the subnet that holds it. */
  subnet?: string;
  inputs?: Arcs;
  outputs?: Arcs;
  inhibitors?: Arcs;
  guard?: Expression;
  priority?: Expression;
  /** Chooses among immediate transitions, and among timed ones that are due at the same instant. */
  weight?: Expression;
  /** What becomes of its clock when it is disabled. */
  policy?: Policy;
  /** By the name of another transition: what becomes of its clock when that one fires and leaves it enabled. */
  affected?: Record<string, Policy>;
  /** What importance sampling draws from instead. */
  sampling?: Timing & { weight?: Expression };
  description?: string;
};

export type { MeasureKind };

export interface MeasureOptions {
  /** `expected` by default. */
  kind?: MeasureKind;
  /** Where an `accumulated` measure ends. By default, at absorption. */
  until?: Expression;
  /** What the reward of a `reach` measure has to reach. */
  level?: Expression;
  unit?: string;
}

export interface NumericOptions {
  steadyMethod?: 'auto' | 'direct' | 'sor' | 'gaussSeidel' | 'power';
  transientMethod?: 'auto' | 'foxGlynn' | 'uniformization';
  steadyStateDetection?: boolean;
  elimination?: 'auto' | 'onTheFly' | 'afterGraph' | 'never';
  /** The relative error allowed in a measure. */
  precision?: number;
  maxIterations?: number;
  /** The rate from each absorbing marking back to the initial one. */
  restartRate?: number;
  maxMarkings?: number;
  maxMegabytes?: number;
}

export interface SimulationOptions {
  method?:
    | 'replications'
    | 'batches'
    | 'regenerative'
    | 'restart'
    | 'splitting'
    | 'importance'
    | 'regenerativeImportance'
    | 'thinning'
    | 'thinningBatches'
    | 'thinningImportance';
  /** Of a batch, or of a replication when there is no time. */
  length?: Expression;
  warmUp?: Expression;
  /** Replications, batches or cycles. 0 runs until `relativeError` is met. */
  runs?: number;
  relativeError?: number;
  maxEvents?: number;
  confidence?: number;
  seed?: number;
  /** Makes the standard measures at a time averages up to that time. */
  cumulative?: boolean;
  presimulate?: boolean;
  presimulationRuns?: number;
  thresholds?: number[];
  thresholdCount?: number;
  levelsDown?: number;
  finishRetrials?: boolean;
  fluidEpsilon?: number;
  timeEpsilon?: number;
}

export interface Analysis {
  /** `auto` solves numerically where a method applies, and simulates otherwise. */
  engine?: 'auto' | 'numeric' | 'simulation';
  steadyState?: boolean;
  /** The horizon of transient measures, which are reported at `steps` equal steps from 0. */
  time?: Expression;
  steps?: number;
  /** Gives the derivatives of measures by the parameters. */
  sensitivity?: boolean;
  /** Adds the standard measures of each copy of a subnet, such as `mean(up[2][0])`, and of each colour and binding. */
  byCopy?: boolean;
  /** Starts from a distribution in proportion to `weight`, times the steady state if `fromSteadyState`. */
  start?: { weight: Expression; fromSteadyState?: boolean };
  numeric?: NumericOptions;
  simulation?: SimulationOptions;
}

export interface CallOptions {
  /** Stops the work, and the call then rejects with the signal's reason. With one, Node does the work on a worker thread. */
  signal?: AbortSignal;
}

/** The options of every call that builds the net. */
export interface NetOptions extends CallOptions {
  /** Values for parameters, or for a program's numeric globals. */
  set?: Record<string, number | string>;
  /** Answers to a program's `input()` and `finput()`, in order. */
  inputs?: (number | string)[];
  /** Gets what a program prints. */
  onOutput?: (text: string, stream: 'stdout' | 'stderr') => void;
  onProgress?: (progress: { stage: string; detail: string; fraction?: number }) => void;
}

export interface ReachOptions extends NetOptions {
  numeric?: Pick<NumericOptions, 'maxMarkings' | 'maxMegabytes'>;
}

/** Whatever is given here takes precedence over the settings of the model or the program, for one run. */
export interface RunOptions extends Analysis, NetOptions {
  /** The times to report at, in place of `time` and `steps`. The steady state is then left out unless it is asked for. */
  times?: number[];
}

export interface StudyOptions
  extends Omit<NetOptions, 'onOutput'>, Pick<Analysis, 'engine' | 'numeric' | 'simulation'> {}

export interface Result {
  /** The standard measures are labelled `mean(p)`, `nonempty(p)`, `enabled(t)` and `throughput(t)`. */
  label: string;
  kind: MeasureKind;
  /** Null in steady state, and for a measure that has no time. */
  time: number | null;
  value: number;
  /** `unobserved`: a simulation never saw it vary. If it was always 0, its interval is only an upper bound. */
  status: 'converged' | 'notConverged' | 'stopped' | 'unobserved' | 'infinite';
  /** It has converged to at least three digits, but not to the precision. `error` says how many it has. */
  isApproximate?: true;
  method: string;
  /** The estimated relative error. In a simulation, the interval's relative half-width. */
  error?: number;
  /** The confidence interval. If `isErrorBound`, it is a numeric result's value plus or minus its error. */
  interval?: [number, number];
  isErrorBound?: true;
  derivatives?: Record<string, number>;
  unit?: string;
  note?: string;
  /** Of a standard measure. In a subnet it is the total over so many `copies`, or that of the `copy` with these indices. */
  standard?: {
    measure: 'mean' | 'nonempty' | 'enabled' | 'throughput';
    element: string;
    copies?: number;
    copy?: number[];
    /** Colours and bindings count as copies. The measure of one has its colours here. */
    colours?: string[];
  };
}

/** Results, with ways to look them up by label. */
export interface Results {
  results: Result[];
  /** With no time: the long-run result if there is one, and otherwise the last. Throws if there is no such result. */
  result(label: string, time?: number): Result;
  /** The value of `result`. Throws if it did not converge. */
  value(label: string, time?: number): number;
  /** The results that add up to `result`, a standard measure: one for each copy, colour or binding. They need the option `byCopy`. */
  copies(label: string, time?: number): Result[];
  /** The results over time. */
  curve(label: string): (Result & { time: number })[];
}

export interface Solution extends Results {
  /** `simulation` if any result was simulated. */
  engine: 'numeric' | 'simulation';
  /** The number of tangible markings, or of the states that stand for them, if any result was solved numerically. */
  tangible?: number;
  /** The subnets whose copies were lumped, and the number of tangible markings: past 2^53, as a string of digits. */
  lumped?: { subnets: string[]; markings: number | string };
  /** The independent parts that were solved apart, and the states of the smallest and of the largest. */
  parts?: { count: number; leastStates: number; mostStates: number };
  parameters: Record<string, number>;
  /** For each place, the chance of each number of tokens. */
  distributions: { place: string; time: number | null; probabilities: number[] }[];
  /** The measures that could not be given, each with the reason. */
  omitted: { label: string; reason: string }[];
  /**
   * Present if the net ends in a deadlock, or in one of several closed classes of markings: their number, the chance of
   * a deadlock (by `time`, in a run with no long-run measure), and the firings that lead to the likeliest one.
   */
  closedClasses?: { time: number | null; count: number; deadlock: number; message: string; trace?: string[] };
  /** Warnings and remarks. */
  notes: string[];
  /** What a program wrote, such as its `.out` file, by name. */
  files: Record<string, string>;
  /** What a program gave to `exit`, or 1 if one of its results did not converge. */
  exitCode: number;
}

export interface SavedStudy {
  title: string;
  kind: 'sweep' | 'target' | 'uncertainty' | 'influence' | 'optimum' | 'mission';
  /** What it varies: the names of parameters, `time`, or `input1`, `input2` and so on. */
  variables: string[];
  /** The labels that it reports. Empty stands for every measure. */
  measures: string[];
}

export interface StudyPoint extends Results {
  /** By the name of each variable. */
  values: Record<string, number>;
  /** Of a mission: the name of the phase. */
  phase?: string;
  notes: string[];
  /** In a search for the best design: whether it meets the limits. */
  verdict?: 'feasible' | 'infeasible' | 'undecided';
  /** Why there are no results. Looking one up throws this. */
  error?: ModelError;
}

export interface StudySolution extends SavedStudy {
  points: StudyPoint[];
  /** Of a target search. `value` is absent when the target is not met in the range. */
  target?: { value?: number; message: string };
  /** Of an uncertainty study: each measure over the `count` samples that converged, with its percentiles by level. */
  summaries?: { label: string; count: number; mean: number; deviation: number; percentiles: Record<number, number> }[];
  /** Of a tornado: what each variable does to each measure, the greatest `index` first. What is unknown is NaN. */
  swings?: {
    measure: string;
    variable: string;
    /** The percentage difference, as a fraction. */
    index: number;
    /** The ends of the variable's range. */
    from: number;
    to: number;
    /** The measure at the base point, at those ends, and at its extremes. */
    base: number;
    atFrom: number;
    atTo: number;
    least: number;
    greatest: number;
    /** Of a simulation: how much of `greatest - least` may be chance. */
    noise?: number;
    /** Points that failed or did not converge. */
    missing: number;
  }[];
  /** Of a factorial design: the main effects and interactions on each measure, the largest first. */
  effects?: { measure: string; variables: string[]; effect: number; share: number; noise?: number }[];
  /** Of a search for the best design. `best` is absent if none is known to meet the limits. */
  optimum?: { best?: StudyPoint; front: StudyPoint[]; message: string; caution?: string };
}
