export interface DistributionDescription {
  label: string;
  /** The prefix of the distribution's `val`, `dep` and `fun` functions. One with any number of arguments has none. */
  cspl?: string;
  /** The engine's, in the order in which the CSPL functions take them. `distribution-forms.ts` has other ways to type them. */
  arguments: readonly string[];
  /** For each argument: what to call it, and the expression that a new transition starts with. */
  labels: readonly string[];
  defaults: readonly string[];
  formula: string;
  /** The arguments that the `dep` form does not multiply by the tokens in its place. */
  unscaled?: readonly string[];
  /** SPNP's manual does not settle what the arguments mean, so a CSPL run prints the formula that it used. */
  unconfirmed?: true;
}

/** The firing-time distributions. */
export const DISTRIBUTIONS = {
  exponential: {
    label: 'Exponential',
    cspl: 'rate',
    arguments: ['rate'],
    labels: ['Rate'],
    defaults: ['1'],
    formula: 'F(t) = 1 - exp(-rate * t)',
  },
  deterministic: {
    label: 'Deterministic',
    cspl: 'det',
    arguments: ['delay'],
    labels: ['Delay'],
    defaults: ['1'],
    formula: 't = delay',
  },
  uniform: {
    label: 'Uniform',
    cspl: 'unif',
    arguments: ['low', 'high'],
    labels: ['Low', 'High'],
    defaults: ['0', '2'],
    formula: 'f(t) = 1 / (high - low), from low to high',
  },
  geometric: {
    label: 'Geometric',
    cspl: 'geom',
    arguments: ['p', 'step'],
    labels: ['Chance p', 'Step'],
    defaults: ['0.5', '1'],
    formula: 'P(t = i * step) = p * (1 - p)^(i - 1), i = 1, 2, ...',
    unconfirmed: true,
  },
  weibull: {
    label: 'Weibull',
    cspl: 'weib',
    arguments: ['alpha', 'lambda'],
    labels: ['Shape alpha', 'Rate lambda'],
    defaults: ['2', '1'],
    formula: 'F(t) = 1 - exp(-lambda * t^alpha)',
    unconfirmed: true,
  },
  normal: {
    label: 'Normal (truncated)',
    cspl: 'norm',
    arguments: ['mean', 'variance'],
    labels: ['Mean', 'Variance'],
    defaults: ['1', '0.1'],
    formula: 'normal(mean, variance), given t >= 0',
  },
  lognormal: {
    label: 'Lognormal',
    cspl: 'logn',
    arguments: ['mu', 'variance'],
    labels: ['Mean of log, mu', 'Variance of log'],
    defaults: ['0', '0.25'],
    formula: 'log(t) is normal(mu, variance)',
    unconfirmed: true,
  },
  erlang: {
    label: 'Erlang',
    cspl: 'erl',
    arguments: ['rate', 'phases'],
    labels: ['Rate of a phase', 'Phases'],
    defaults: ['2', '2'],
    formula: 'the sum of phases exponential times, each at rate',
  },
  gamma: {
    label: 'Gamma',
    cspl: 'gam',
    arguments: ['alpha', 'lambda'],
    labels: ['Shape alpha', 'Rate lambda'],
    defaults: ['2', '2'],
    formula: 'f(t) = lambda^alpha * t^(alpha - 1) * exp(-lambda * t) / Gamma(alpha)',
    unconfirmed: true,
  },
  beta: {
    label: 'Beta',
    cspl: 'bet',
    arguments: ['alpha', 'beta'],
    labels: ['Shape alpha', 'Shape beta'],
    defaults: ['2', '3'],
    formula: 'f(t) = t^(alpha - 1) * (1 - t)^(beta - 1) / B(alpha, beta), from 0 to 1',
    unconfirmed: true,
  },
  cauchy: {
    label: 'Cauchy (truncated)',
    cspl: 'cau',
    arguments: ['alpha', 'beta'],
    labels: ['Location alpha', 'Scale beta'],
    defaults: ['1', '0.25'],
    formula: 'f(t) = beta / (pi * (beta^2 + (t - alpha)^2)), given t >= 0',
    unconfirmed: true,
  },
  binomial: {
    label: 'Binomial',
    cspl: 'bino',
    arguments: ['n', 'p', 'step'],
    labels: ['Trials n', 'Chance p', 'Step'],
    defaults: ['10', '0.5', '1'],
    formula: 'P(t = i * step) = C(n, i) * p^i * (1 - p)^(n - i), i = 0, ..., n',
    unconfirmed: true,
  },
  poisson: {
    label: 'Poisson',
    cspl: 'pois',
    arguments: ['lambda', 'step'],
    labels: ['Mean count lambda', 'Step'],
    defaults: ['4', '1'],
    formula: 'P(t = i * step) = exp(-lambda) * lambda^i / i!, i = 0, 1, ...',
    unconfirmed: true,
  },
  pareto: {
    label: 'Pareto',
    cspl: 'par',
    arguments: ['scale', 'alpha'],
    labels: ['Scale', 'Shape alpha'],
    defaults: ['1', '3'],
    formula: 'F(t) = 1 - (scale / t)^alpha, t >= scale',
    unconfirmed: true,
  },
  hyperexponential: {
    label: 'Hyperexponential',
    cspl: 'hyper',
    arguments: ['rate1', 'rate2', 'p'],
    labels: ['Rate 1', 'Rate 2', 'Chance p of rate 1'],
    defaults: ['2', '0.5', '0.5'],
    formula: 'exponential at rate1 with chance p, and otherwise at rate2',
    unscaled: ['p'],
  },
  hypoexponential: {
    label: 'Hypoexponential',
    cspl: 'hypo',
    arguments: ['stages', 'rate1', 'rate2', 'rate3'],
    labels: ['Stages (2 or 3)', 'Rate 1', 'Rate 2', 'Rate 3'],
    defaults: ['2', '1', '2', '3'],
    formula: 'the sum of exponential times at rate1, rate2 and, with 3 stages, rate3',
    unscaled: ['stages'],
  },
  negativeBinomial: {
    label: 'Negative binomial',
    cspl: 'negb',
    arguments: ['n', 'p', 'step'],
    labels: ['Successes n', 'Chance p', 'Step'],
    defaults: ['3', '0.5', '1'],
    formula: 'P(t = i * step) = C(i - 1, n - 1) * p^n * (1 - p)^(i - n), i = n, n + 1, ...',
    unconfirmed: true,
  },
  cox2: {
    label: 'Cox-2',
    cspl: 'cox2',
    arguments: ['rate1', 'rate2', 'p'],
    labels: ['Rate 1', 'Rate 2', 'Chance p of stage 2'],
    defaults: ['2', '1', '0.5'],
    formula: 'an exponential time at rate1, then with chance p another at rate2',
    unscaled: ['p'],
  },
  loglogistic: {
    label: 'Log-logistic',
    cspl: 'logl',
    arguments: ['lambda', 'kappa'],
    labels: ['Rate lambda', 'Shape kappa'],
    defaults: ['1', '4'],
    formula: 'F(t) = 1 - 1 / (1 + (lambda * t)^kappa)',
  },
  defectiveExponential: {
    label: 'Defective exponential',
    cspl: 'defexp',
    arguments: ['rate', 'p'],
    labels: ['Rate', 'Chance p of ever firing'],
    defaults: ['1', '0.9'],
    formula: 'F(t) = p * (1 - exp(-rate * t))',
    unscaled: ['p'],
  },
  triangular: {
    label: 'Triangular',
    cspl: 'tri',
    arguments: ['low', 'mode', 'high'],
    labels: ['Low', 'Mode', 'High'],
    defaults: ['0', '1', '3'],
    formula: 'f(t) rises in a line from low to mode, and falls in a line to high',
  },
  truncatedExponential: {
    label: 'Truncated exponential',
    cspl: 'truncexp',
    arguments: ['rate', 'low', 'high'],
    labels: ['Rate', 'Low', 'High'],
    defaults: ['1', '0', '2'],
    formula: 'f(t) is in proportion to exp(-rate * t), from low to high',
  },
  cappedExponential: {
    label: 'Capped exponential',
    cspl: 'capexp',
    arguments: ['rate', 'limit'],
    labels: ['Rate', 'Limit'],
    defaults: ['1', '2'],
    formula: 'the lesser of an exponential time at rate, and limit',
  },
  expolynomial: {
    label: 'Expolynomial',
    arguments: [],
    labels: [],
    // Five for each term: see `PiecewiseDensity`.
    defaults: ['1', '1', '2', '0', '3'],
    formula: 'f(t) is the sum of the pieces, each made of terms c * t^n * exp(a * t)',
  },
  empirical: {
    label: 'Empirical',
    arguments: [],
    labels: [],
    // The measured times, with a minus on those that are censored.
    defaults: ['1', '2', '-2', '3', '5'],
    formula: 'one of the times, by their Kaplan-Meier estimate',
  },
} as const satisfies Record<string, DistributionDescription>;

export type DistributionName = keyof typeof DISTRIBUTIONS;

/** A `flow` transition never fires: it only moves fluid while it is enabled (SPNP's `inf`). */
export type TimingKind = DistributionName | 'immediate' | 'flow';

export const DISTRIBUTION_NAMES = Object.keys(DISTRIBUTIONS) as DistributionName[];

export const CSPL_DISTRIBUTION_NAMES = DISTRIBUTION_NAMES.filter((name) => 'cspl' in DISTRIBUTIONS[name]);

export function describeDistribution(distribution: DistributionName): DistributionDescription {
  return DISTRIBUTIONS[distribution];
}

export function timingLabel(distribution: TimingKind): string {
  if (distribution === 'immediate') return 'Immediate';
  return distribution === 'flow' ? 'Flow only' : DISTRIBUTIONS[distribution].label;
}

export const isTimed = (kind: TimingKind): kind is DistributionName => kind !== 'immediate' && kind !== 'flow';

/** Of the engine's arguments. Those that a transition stores are in its `formOf`. */
export function argumentNames(distribution: TimingKind): readonly string[] {
  return distribution === 'immediate' || distribution === 'flow' ? [] : DISTRIBUTIONS[distribution].arguments;
}

/** In a density, this name is the time since the clock was drawn. */
export const TIME = 't';
