import { formatNumber } from '../formats/figure/number.ts';
import { MEASURE_KINDS } from '../model/measure-kinds.ts';
import type { Report, Result } from '../model/report.ts';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** As in "9,100 states stand for 3.5 billion markings". */
export function describeStates({ tangible = 0, lumped, parts }: Pick<Report, 'tangible' | 'lumped' | 'parts'>): string {
  if (parts) {
    const least = parts.leastStates < parts.mostStates ? `${parts.leastStates.toLocaleString('en')} to ` : '';
    return `${count(parts.count, 'independent part')} of ${least}${count(parts.mostStates, 'state')} each`;
  }
  if (!lumped) return count(tangible, 'tangible marking');
  return `${count(tangible, 'state')} ${tangible === 1 ? 'stands' : 'stand'} for ${countMarkings(String(lumped.markings))}`;
}

const POWERS_OF_A_THOUSAND = ['', 'thousand', 'million', 'billion', 'trillion'];

/** From a million on, to two digits. The count may be too large for a double. */
function countMarkings(digits: string): string {
  if (digits.length <= 6) return count(Number(digits), 'marking');
  const [leading, carry] = Number(`${digits[0]}.${digits.slice(1, 17)}`)
    .toExponential(1)
    .split('e')
    .map(Number);
  const exponent = digits.length - 1 + carry;
  const word = POWERS_OF_A_THOUSAND[Math.floor(exponent / 3)];
  return word ? `${Number(`${leading}e${exponent % 3}`)} ${word} markings` : `${leading} × 10^${exponent} markings`;
}

/** The size and cost of a run, in a line. */
export function describeRun({ engine, tangible, lumped, parts, vanishing, events, seconds }: Report): string {
  return [
    engine === 'numeric' ? 'Numeric' : tangible === undefined ? 'Simulated' : 'Numeric and simulated',
    tangible !== undefined && describeStates({ tangible, lumped, parts }),
    vanishing && `${vanishing.toLocaleString('en')} vanishing`,
    events && count(events, 'event'),
    seconds < 1 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${formatNumber(seconds, 3)} s`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function whenOf({ time, kind }: Result): string {
  const { time: span, fromStart } = MEASURE_KINDS[kind];
  if (time === null) return span === 'none' || fromStart || kind === 'derived' ? '' : 'steady state';
  return `${span === 'instant' ? 'at' : 'up to'} t = ${formatNumber(time, 8)}`;
}

export const isUnconverged = ({ status }: Result): boolean => status === 'notConverged';

/** Why a run cannot be relied on, if it cannot. */
export function runShortfalls({ results }: Report): string[] {
  const doubtful = results.filter(isUnconverged);
  if (doubtful.length === 0) return [];
  const { label, note } = doubtful.find(({ standard }) => !standard) ?? doubtful[0];
  const why = note ? ` About "${label}": ${note}` : '';
  return [`${count(doubtful.length, 'result')} did not converge. Do not rely on the values marked so.${why}`];
}
