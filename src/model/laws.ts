/**
 * The firing-time laws. `cspl` is the prefix of the law's `val`, `dep` and `fun` functions, and `arguments` are in
 * the order in which those take them.
 */
export const LAWS = {
  exponential: { cspl: 'rate', arguments: ['rate'] },
  deterministic: { cspl: 'det', arguments: ['delay'] },
  uniform: { cspl: 'unif', arguments: ['low', 'high'] },
  geometric: { cspl: 'geom', arguments: ['p', 'step'] },
  weibull: { cspl: 'weib', arguments: ['alpha', 'lambda'] },
  normal: { cspl: 'norm', arguments: ['mean', 'variance'] },
  lognormal: { cspl: 'logn', arguments: ['mu', 'variance'] },
  erlang: { cspl: 'erl', arguments: ['rate', 'phases'] },
  gamma: { cspl: 'gam', arguments: ['alpha', 'lambda'] },
  beta: { cspl: 'bet', arguments: ['alpha', 'beta'] },
  cauchy: { cspl: 'cau', arguments: ['alpha', 'beta'] },
  binomial: { cspl: 'bino', arguments: ['n', 'p', 'step'] },
  poisson: { cspl: 'pois', arguments: ['lambda', 'step'] },
  pareto: { cspl: 'par', arguments: ['scale', 'alpha'] },
  hyperexponential: { cspl: 'hyper', arguments: ['rate1', 'rate2', 'p'] },
  hypoexponential: { cspl: 'hypo', arguments: ['stages', 'rate1', 'rate2', 'rate3'] },
  negativeBinomial: { cspl: 'negb', arguments: ['n', 'p', 'step'] },
  cox2: { cspl: 'cox2', arguments: ['rate1', 'rate2', 'p'] },
  loglogistic: { cspl: 'logl', arguments: ['lambda', 'kappa'] },
  defectiveExponential: { cspl: 'defexp', arguments: ['rate', 'p'] },
  triangular: { cspl: 'tri', arguments: ['low', 'mode', 'high'] },
} as const satisfies Record<string, { cspl: string; arguments: readonly string[] }>;

export type TimedLaw = keyof typeof LAWS;

/** A `flow` transition never fires: it only moves fluid while it is enabled (SPNP's `inf`). */
export type Law = TimedLaw | 'immediate' | 'flow';

export const TIMED_LAWS = Object.keys(LAWS) as TimedLaw[];

export function argumentNames(law: Law): readonly string[] {
  return law === 'immediate' || law === 'flow' ? [] : LAWS[law].arguments;
}
