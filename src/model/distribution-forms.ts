// The sets of arguments by which a distribution can be given. A transition stores what was typed, and the names of its
// arguments tell the form. The engines know only the first form of each distribution, which is CSPL's.
import { describeDistribution, type DistributionName, type TimingKind } from './distributions.ts';

/** A transition's distribution as it is stored, or the one that importance sampling draws from. */
export interface Timing {
  law: TimingKind;
  arguments: Record<string, string>;
}

export interface Form {
  arguments: readonly string[];
  labels: readonly string[];
  defaults: readonly string[];
  formula: string;
  /** Absent from the engine's own form. */
  conversion?: {
    /** The engine's arguments in terms of the form's, and the form's in terms of the engine's. */
    to: readonly string[];
    from: readonly string[];
    /** Their range, to follow the word "needs". */
    needs: string;
    positive: readonly string[];
    /** An argument that must not be negative, though the engine's arguments would not show it. */
    signLost?: string;
  };
}

/** The first of each list is what a new transition gets, except that an exponential one starts with a rate. */
export const FORMS = {
  exponential: [
    {
      arguments: ['mean'],
      labels: ['Mean time'],
      defaults: ['1'],
      formula: 'F(t) = 1 - exp(-t / mean)',
      conversion: { to: ['1 / mean'], from: ['1 / rate'], needs: 'a mean above 0', positive: ['mean'] },
    },
  ],
  weibull: [
    {
      arguments: ['shape', 'scale'],
      labels: ['Shape', 'Scale'],
      defaults: ['2', '1'],
      formula: 'F(t) = 1 - exp(-(t / scale)^shape)',
      conversion: {
        to: ['shape', 'pow(scale, -shape)'],
        from: ['alpha', 'pow(lambda, -1 / alpha)'],
        needs: 'a shape and a scale above 0, in a unit of time that keeps scale^shape between 1e-300 and 1e300',
        positive: ['shape', 'scale'],
        signLost: 'scale',
      },
    },
  ],
  normal: [
    {
      arguments: ['mean', 'sd'],
      labels: ['Mean', 'Standard deviation'],
      defaults: ['1', '0.3'],
      formula: 'normal(mean, sd^2), given t >= 0',
      conversion: {
        to: ['mean', 'pow(sd, 2)'],
        from: ['mean', 'sqrt(variance)'],
        needs: 'a finite mean, an sd of 0 or more, and some chance of a time above 0',
        positive: [],
        signLost: 'sd',
      },
    },
  ],
  lognormal: [
    {
      arguments: ['mean', 'sd'],
      labels: ['Mean', 'Standard deviation'],
      defaults: ['1', '0.5'],
      formula: 'log(t) is normal, and t itself has this mean and standard deviation',
      conversion: {
        to: ['log(mean) - log1p(pow(sd / mean, 2)) / 2', 'log1p(pow(sd / mean, 2))'],
        from: ['exp(mu + variance / 2)', 'exp(mu + variance / 2) * sqrt(expm1(variance))'],
        needs: 'a mean and an sd above 0',
        positive: ['mean', 'sd'],
        signLost: 'sd',
      },
    },
    {
      arguments: ['mu', 'sigma'],
      labels: ['Mean of log', 'Deviation of log'],
      defaults: ['0', '0.5'],
      formula: 'log(t) is normal(mu, sigma^2)',
      conversion: {
        to: ['mu', 'pow(sigma, 2)'],
        from: ['mu', 'sqrt(variance)'],
        needs: 'a finite mu and a sigma above 0',
        positive: ['sigma'],
        signLost: 'sigma',
      },
    },
  ],
  erlang: [
    {
      arguments: ['mean', 'phases'],
      labels: ['Mean', 'Phases'],
      defaults: ['1', '2'],
      formula: 'the sum of phases exponential times, whose means add up to mean',
      conversion: {
        to: ['phases / mean', 'phases'],
        from: ['phases / rate', 'phases'],
        needs: 'a mean above 0 and a whole number of phases from 1 up',
        positive: ['mean', 'phases'],
      },
    },
  ],
  gamma: [
    {
      arguments: ['mean', 'shape'],
      labels: ['Mean', 'Shape'],
      defaults: ['1', '2'],
      formula: 'f(t) is in proportion to t^(shape - 1) * exp(-shape * t / mean)',
      conversion: {
        to: ['shape', 'shape / mean'],
        from: ['alpha / lambda', 'alpha'],
        needs: 'a mean and a shape above 0',
        positive: ['mean', 'shape'],
      },
    },
    {
      arguments: ['shape', 'scale'],
      labels: ['Shape', 'Scale'],
      defaults: ['2', '0.5'],
      formula: 'f(t) is in proportion to t^(shape - 1) * exp(-t / scale)',
      conversion: {
        to: ['shape', '1 / scale'],
        from: ['alpha', '1 / lambda'],
        needs: 'a shape and a scale above 0',
        positive: ['shape', 'scale'],
      },
    },
  ],
  loglogistic: [
    {
      arguments: ['shape', 'scale'],
      labels: ['Shape', 'Scale'],
      defaults: ['4', '1'],
      formula: 'F(t) = 1 - 1 / (1 + (t / scale)^shape)',
      conversion: {
        to: ['1 / scale', 'shape'],
        from: ['kappa', '1 / lambda'],
        needs: 'a shape and a scale above 0',
        positive: ['shape', 'scale'],
      },
    },
  ],
  hyperexponential: [
    {
      arguments: ['mean1', 'mean2', 'p'],
      labels: ['Mean 1', 'Mean 2', 'Chance p of mean 1'],
      defaults: ['0.5', '2', '0.5'],
      formula: 'exponential with mean1 with chance p, and otherwise with mean2',
      conversion: {
        to: ['1 / mean1', '1 / mean2', 'p'],
        from: ['1 / rate1', '1 / rate2', 'p'],
        needs: 'means above 0 and p from 0 to 1',
        positive: ['mean1', 'mean2'],
      },
    },
  ],
  hypoexponential: [
    {
      arguments: ['stages', 'mean1', 'mean2', 'mean3'],
      labels: ['Stages (2 or 3)', 'Mean 1', 'Mean 2', 'Mean 3'],
      defaults: ['2', '1', '0.5', '0.25'],
      formula: 'the sum of exponential times with mean1, mean2 and, with 3 stages, mean3',
      conversion: {
        to: ['stages', '1 / mean1', '1 / mean2', '1 / mean3'],
        from: ['stages', '1 / rate1', '1 / rate2', '1 / rate3'],
        needs: '2 or 3 stages, each with a mean above 0',
        positive: ['mean1', 'mean2'],
      },
    },
  ],
  cox2: [
    {
      arguments: ['mean1', 'mean2', 'p'],
      labels: ['Mean 1', 'Mean 2', 'Chance p of stage 2'],
      defaults: ['0.5', '1', '0.5'],
      formula: 'an exponential time with mean1, then with chance p another with mean2',
      conversion: {
        to: ['1 / mean1', '1 / mean2', 'p'],
        from: ['1 / rate1', '1 / rate2', 'p'],
        needs: 'means above 0 and p from 0 to 1',
        positive: ['mean1', 'mean2'],
      },
    },
  ],
} as const satisfies Partial<Record<DistributionName, readonly Form[]>>;

const NO_ARGUMENTS: Form = { arguments: [], labels: [], defaults: [], formula: '' };
const EMPIRICAL = { arguments: ['times'], labels: ['Times'], defaults: ['1, 2, 2, 3, 5'] };
const PIECE = { density: 'Density', from: 'From', to: 'To' };
const IMPULSE = { chance: 'Chance', at: 'At' };
const FIRST_PIECE = { density1: '6 * t * (1 - t)', from1: '0', to1: '1' };

/** A piece of an expolynomial, whose arguments are stored with its number after their names. */
export type Piece = Record<keyof typeof PIECE, string> | Record<keyof typeof IMPULSE, string>;

/** Each with the names under which its arguments are stored. */
export function piecesOf(given: Timing['arguments']): { piece: Piece; number: string }[] {
  const numbers = Object.keys(given).flatMap((name) => /^(?:density|from|to|chance|at)(\d+)$/.exec(name)?.[1] ?? []);
  return [...new Set(numbers.length > 0 ? numbers : ['1'])]
    .sort((a, b) => Number(a) - Number(b))
    .map((number) => {
      const isImpulse = !(`density${number}` in given) && Object.keys(IMPULSE).some((name) => name + number in given);
      const entries = Object.keys(isImpulse ? IMPULSE : PIECE).map((name) => [name, given[name + number] ?? '']);
      return { piece: Object.fromEntries(entries) as Piece, number };
    });
}

export function storedPieces(pieces: readonly Piece[]): Timing['arguments'] {
  return Object.fromEntries(
    pieces.flatMap((piece, at) => Object.entries(piece).map(([name, text]) => [name + (at + 1), text])),
  );
}

/** The engine's own comes first. */
export function formsOf(law: TimingKind): readonly Form[] {
  if (law === 'immediate' || law === 'flow') return [NO_ARGUMENTS];
  const own = describeDistribution(law);
  if (law === 'empirical') return [{ ...own, ...EMPIRICAL }];
  if (law === 'expolynomial') return [formOf({ law, arguments: FIRST_PIECE })];
  return [own, ...((FORMS as Partial<Record<DistributionName, readonly Form[]>>)[law] ?? [])];
}

/** The one with the most of the given arguments, and of several such the first. */
function closest(forms: readonly Form[], given: Timing['arguments']): Form {
  const matches = (form: Form): number => form.arguments.filter((name) => Object.hasOwn(given, name)).length;
  return forms.reduce((best, form) => (matches(form) > matches(best) ? form : best));
}

export function formOf({ law, arguments: given }: Timing): Form {
  if (law !== 'expolynomial') return closest(formsOf(law), given);
  const labels: Record<string, string> = { ...PIECE, ...IMPULSE };
  const fields = piecesOf(given).flatMap(({ piece, number }) =>
    Object.entries(piece).map(([name, text]) => [name + number, `${labels[name]} ${number}`, text]),
  );
  const column = (at: number): string[] => fields.map((field) => field[at]);
  return { arguments: column(0), labels: column(1), defaults: column(2), formula: describeDistribution(law).formula };
}

/** Two stages need no third rate or mean. */
export function isOptionalArgument({ law, arguments: given }: Timing, name: string): boolean {
  return law === 'hypoexponential' && name.endsWith('3') && given.stages?.trim() === '2';
}

/** The names and texts of the arguments that are in use. */
export function typedArguments(timing: Timing): [name: string, text: string][] {
  return formOf(timing).arguments.flatMap((name): [string, string][] => {
    const text = timing.arguments[name] ?? '';
    return isOptionalArgument(timing, name) && text.trim() === '' ? [] : [[name, text]];
  });
}

/** The arguments that a transition gets with a distribution. It keeps those of `earlier` that have the same names. */
export function defaultArguments(law: TimingKind, earlier: Timing['arguments'] = {}): Timing['arguments'] {
  const [own, ...others] = formsOf(law);
  const form = closest(law === 'exponential' ? [own, ...others] : [...others, own], earlier);
  return Object.fromEntries(form.arguments.map((name, at) => [name, earlier[name] ?? form.defaults[at]]));
}

/** A density reads the time as well as the marking, and measured times are a list and no expression. */
export function argumentKind(law: TimingKind, name: string): 'expression' | 'density' | 'times' {
  if (law === 'empirical' && name === 'times') return 'times';
  return law === 'expolynomial' && /^density\d+$/.test(name) ? 'density' : 'expression';
}
