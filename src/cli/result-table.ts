import { formatCount } from '../engine/reach/budget.ts';
import { digitsToRead, formatWithin } from '../formats/figure/number.ts';
import { lowerMeasures } from '../model/measure-notation.ts';
import { digitsOf, verdictOf, type Report, type Result } from '../model/report.ts';
import type { Model } from '../model/schema.ts';
import {
  confidenceInterval,
  describeEvidence,
  omissionsOf,
  remarkOn,
  sharedEvidence,
  STATUS_WORDS,
  type SharedEvidence,
} from '../report/evidence.ts';
import { describeStates } from '../report/words.ts';
import { labelsReadBy } from '../study/run/formula-precision.ts';

/** A terminal has no click for the rest of the digits, so it shows more than the app does. */
const DIGITS = 12;

const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));

/**
 * A report as aligned text, in a block for each time. Scripts read it, so each result has one line: its label, and then
 * its value as a plain number. The evidence ends the block, and is on a line only where it differs.
 */
export function formatReport(report: Report, model: Model): string {
  const untils = untilLabels(model);
  const byHeading = new Map<string, Result[]>();
  for (const result of report.results) {
    const { time, label } = result;
    const heading = time !== null ? `At time ${time}` : untils.has(label) ? 'From the start' : 'In the long run';
    const block = byHeading.get(heading) ?? [];
    block.push(result);
    byHeading.set(heading, block);
  }
  const blocks = Array.from(byHeading, ([heading, results]) => {
    const shared = sharedEvidence(results);
    const ownFirst = results.toSorted((a, b) => Number(Boolean(a.standard)) - Number(Boolean(b.standard)));
    const told = new Set<string>();
    const rows = ownFirst.flatMap((result) => rowsOf(result, shared, told));
    return [heading, ...align(rows), `${describeEvidence(shared, report.confidence)}.`].join('\n');
  });
  const omissions = omissionsOf(report).map((line) => `  ${line}`);
  if (omissions.length > 0) blocks.push(['Not given', ...omissions].join('\n'));
  return `${[summary(report), ...blocks].join('\n\n')}\n`;
}

/** The untils that are one number each, and the formulas that read one. */
function untilLabels(model: Model): Set<string> {
  const measures = lowerMeasures(model);
  const untils = measures.filter(({ kind }) => kind === 'until').map(({ label }) => label);
  const readsOne = (label: string): boolean => untils.some((until) => labelsReadBy(label, measures).has(until));
  return new Set(measures.map(({ label }) => label).filter(readsOne));
}

function summary({ engine, tangible, lumped, parts, vanishing, arcs = 0, events = 0 }: Report): string {
  const states =
    lumped || parts ? describeStates({ tangible, lumped, parts }) : `${formatCount(tangible ?? 0)} tangible markings`;
  const solved = `${states}, ${vanishing ? `${formatCount(vanishing)} vanishing, ` : ''}${formatCount(arcs)} arcs.`;
  if (engine === 'numeric') return solved;
  const simulated = `Simulated ${formatCount(events)} events.`;
  return tangible === undefined ? simulated : `${simulated} ${solved}`;
}

/** A note of doubt is given once, and then joins those that are `told`. */
function rowsOf(result: Result, shared: SharedEvidence, told: Set<string>): string[][] {
  const { label, value, unit, absoluteError, note, derivatives = {}, standard } = result;
  const interval = confidenceInterval(result);
  const number =
    interval && Number.isFinite(value)
      ? formatWithin(value, interval, 6)
      : digits(value, digitsOf(result, digitsToRead(value, DIGITS)));
  const isTold = !note || verdictOf(result) === 'converged' || told.has(note);
  if (!isTold) told.add(note);
  const remarks = [
    interval && `[${interval.map((end) => formatWithin(end, interval, 6)).join(', ')}]`,
    absoluteError && `± ${digits(absoluteError, 2)}`,
    standard?.copies !== undefined && `total of ${formatCount(standard.copies)}`,
    remarkOn([result], shared, 10 ** -DIGITS),
    !isTold && note,
  ];
  return [
    [label, unit ? `${number} ${unit}` : number, remarks.filter(Boolean).join('  ')],
    ...Object.entries(derivatives).map(([name, derivative]) => [`  d/d ${name}`, digits(derivative, DIGITS)]),
  ];
}

/** A value in one cell, with its interval and any doubt. */
export function formatBriefly(result: Result): string {
  const interval = confidenceInterval(result);
  const ends = interval && `[${interval.map((end) => formatWithin(end, interval, 3)).join(', ')}]`;
  const doubt = { ...STATUS_WORDS, converged: '', notConverged: 'NOT CONVERGED' }[result.status];
  return [digits(result.value, interval ? 4 : digitsOf(result, 7)), ends, doubt].filter(Boolean).join(' ');
}

export function align(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}
