import { attempt } from '../../lang/expression/numbers.ts';
import { NAME_PART } from '../../lang/expression/syntax.ts';
import { neighbourOf } from '../arc-index.ts';
import { isColoured } from '../colours.ts';
import type { Display } from '../drawing-schema.ts';
import { formOf, piecesOf, typedArguments, type Timing } from '../distribution-forms.ts';
import type { TimingKind } from '../distributions.ts';
import { describeTimes, readStoredTimes } from '../measured-times.ts';
import type { Arc, Place, Subnet, Transition } from '../schema.ts';
import { fitsInPlace } from './tokens.ts';

/** What a line of a label shows, which is also what a double click on it edits. */
export type CaptionField =
  'name' | 'domain' | 'initial' | 'bound' | 'timing' | 'guard' | 'priority' | 'multiplicity' | 'index' | 'ends';

export interface Caption {
  field: CaptionField;
  text: string;
}

// prettier-ignore
export const GREEK: Record<string, string> = {
  alpha: 'α', beta: 'β', gamma: 'γ', delta: 'δ', epsilon: 'ε', zeta: 'ζ', eta: 'η', theta: 'θ', kappa: 'κ',
  lambda: 'λ', mu: 'μ', nu: 'ν', xi: 'ξ', rho: 'ρ', sigma: 'σ', tau: 'τ', phi: 'φ', chi: 'χ', psi: 'ψ', omega: 'ω',
};

// Quoted names and `#p` are matched only to be skipped, and a name before `(` is a function.
const GREEK_NAME = new RegExp(
  String.raw`"[^"]*"|#${NAME_PART}+|(?<!${NAME_PART})(${Object.keys(GREEK).join('|')})(?!\p{Ll}|${NAME_PART}*\s*\()`,
  'gu',
);

const DISTRIBUTION_SYMBOLS: Partial<Record<TimingKind, string>> = {
  uniform: 'U',
  normal: 'N',
  geometric: 'Geom',
  lognormal: 'LogN',
  binomial: 'Bin',
  hyperexponential: 'Hyper',
  hypoexponential: 'Hypo',
  negativeBinomial: 'NegBin',
  loglogistic: 'LogLogistic',
  defectiveExponential: 'DefExp',
  truncatedExponential: 'TruncExp',
  triangular: 'Tri',
  cappedExponential: 'CapExp',
  expolynomial: 'Expoly',
};

const LONGEST_DENSITY = 32;

const LONG_DECIMAL = new RegExp(String.raw`(?<!${NAME_PART})\d*\.\d{12,}(?:[eE][-+]?\d+)?`, 'gu');

/** A fraction that a program wrote out in full gets six digits, unless it would then pass for a round number. */
function shortened(literal: string): string {
  const rounded = Number(Number(literal).toPrecision(6));
  return rounded === Number(rounded.toPrecision(3)) ? literal : String(rounded);
}

export function formula(expression: string, display: Display): string {
  const text = expression.trim().replace(/\s+/g, ' ');
  return display.greek ? text.replace(GREEK_NAME, (match, name?: string) => (name ? GREEK[name] : match)) : text;
}

const isDefault = (expression: string, value: string): boolean => ['', value].includes(expression.trim());

/** Arguments go by position in the engine's form, and by name in any other. */
function briefArguments(timing: Timing): string[] {
  const { law, arguments: given } = timing;
  if (law === 'empirical') {
    const times = attempt(() => readStoredTimes(given.times ?? ''));
    return [times instanceof Error ? '?' : describeTimes(times).split(', ')[0]];
  }
  const values = typedArguments(timing).map(([name, text]) => [name, text.trim() || '?']);
  if (law !== 'expolynomial') return values.map((pair) => (formOf(timing).conversion ? pair.join(' ') : pair[1]));
  const count = piecesOf(given).length;
  const [density, from, to] = values.map(([, text]) => text);
  if (count === 1 && to && density.length <= LONGEST_DENSITY) return [`${density} on [${from}, ${to}]`];
  return [count === 1 ? '1 piece' : `${count} pieces`];
}

/** The rate, the delay, the weight or the distribution, in brief. It is blank if there is nothing to say. */
export function timingOf({ law, arguments: given, servers, weight }: Transition): string {
  if (law === 'flow') return '';
  if (law === 'immediate') return isDefault(weight, '1') ? '' : weight;
  const values = briefArguments({ law, arguments: given });
  const symbol = DISTRIBUTION_SYMBOLS[law] ?? law[0].toUpperCase() + law.slice(1);
  const timing = law === 'deterministic' || law === 'exponential' ? values[0] : `${symbol}(${values.join(', ')})`;
  if (isDefault(servers, '1')) return timing;
  return `${timing}, ${servers.trim() === 'INFINITY' ? '∞' : servers.trim()} servers`;
}

function shown(display: Display, captions: [field: CaptionField, visible: boolean, text: string][]): Caption[] {
  return captions
    .filter(([, visible, text]) => visible && text.trim() !== '')
    .map(([field, , text]) => ({
      field,
      text: field === 'name' || field === 'domain' ? text : formula(text.replace(LONG_DECIMAL, shortened), display),
    }));
}

export function placeCaptions(place: Place, display: Display): Caption[] {
  return shown(display, [
    ['name', display.names, place.name],
    ['domain', display.names && isColoured(place), `: ${place.domain?.trim()}`],
    [
      'initial',
      isColoured(place) ? !isDefault(place.initial, '0') : !fitsInPlace(place.initial),
      `initially ${place.initial}`,
    ],
    ['bound', display.rates && place.fluid && place.bound.trim() !== '', `≤ ${place.bound}`],
  ]);
}

export function transitionCaptions(transition: Transition, display: Display): Caption[] {
  const { name, law, guard, priority } = transition;
  return shown(display, [
    ['name', display.names, name],
    ['timing', display.rates, timingOf(transition)],
    ['guard', display.guards && guard.trim() !== '', `[${guard.trim()}]`],
    ['priority', display.priorities && law !== 'flow' && !isDefault(priority, '0'), `priority ${priority}`],
  ]);
}

/** A flow with a slope is shown as a function of the level `x`. */
function amountOf({ multiplicity, slope }: Arc, isFlow: boolean): string {
  if (!isFlow || isDefault(slope, '0')) return multiplicity;
  const factor = /^-?[\p{L}\p{M}\p{N}_.#]+$/u.test(slope.trim()) ? slope.trim() : `(${slope.trim()})`;
  if (isDefault(multiplicity, '0')) return `${factor}·x`;
  const term = multiplicity.trim();
  // Anything that binds more loosely than a sum needs brackets.
  if (/[?<>=&|^]/.test(term)) return `${factor}·x + (${term})`;
  return term.startsWith('-') ? `${factor}·x − ${term.slice(1).trim()}` : `${factor}·x + ${term}`;
}

/** `subnet` is the place's. */
export function arcCaptions(arc: Arc, place: Place, display: Display, subnet?: Subnet): Caption[] {
  const index = arc.index?.trim() ?? '';
  const amount = amountOf(arc, place.fluid && !arc.impulse && arc.kind !== 'inhibitor');
  return shown(display, [
    ['multiplicity', display.multiplicities && (place.fluid || amount.trim() !== '1'), amount],
    ['index', index !== '', neighbourOf(index, subnet) ?? `copy ${index}`],
  ]);
}
