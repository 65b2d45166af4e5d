import { formatCount } from '../engine/reach/budget.ts';
import { formatWithin } from '../formats/figure/number.ts';
import { cellText, withoutBlankColumns } from '../formats/table/index.ts';
import { lowerMeasures } from '../model/measure-notation.ts';
import { digitsOf, verdictOf, type Report, type Result } from '../model/report.ts';
import type { Model } from '../model/schema.ts';
import {
  confidenceInterval,
  describeEvidence,
  noteLines,
  omissionsOf,
  isAsStated,
  ownOrAll,
  sharedByRows,
  sharedEvidence,
  STATUS_WORDS,
  type SharedEvidence,
} from '../report/evidence.ts';
import { STANDARD_TABLES, standardHeaders, standardRows, withParts } from '../report/standard-rows.ts';
import { numeralOf, remarkOn } from '../report/text-tables.ts';
import { describeStates } from '../report/words.ts';
import { labelsReadBy } from '../study/run/formula-precision.ts';

/** A terminal has no click for the rest of the digits, so it shows more than the app does. */
const DIGITS = 9;

const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));

/** A report as aligned text: a block for each time, with its evidence stated once and on the rows that differ. */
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
    const shared = sharedEvidence(ownOrAll(results));
    return `${heading}. ${describeEvidence(shared, report.confidence)}.\n${tablesOf(results, shared).join('\n\n')}`;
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

/** The user's own measures, then the places and the transitions. */
function tablesOf(results: Result[], shared: SharedEvidence): string[] {
  const own = results
    .filter(({ standard }) => !standard)
    .flatMap((result) => [
      [result.label, `${numeralOf(result, DIGITS).numeral} ${result.unit ?? ''}`, remarksOf([result], shared)],
      ...derivativeRows([result]),
    ]);
  const standard = STANDARD_TABLES.map((table) => {
    const rows = withParts(standardRows(results, table));
    if (rows.length === 0) return [];
    const ofTable = sharedByRows(rows.map((row) => row.results));
    const isAlike = isAsStated(shared, ofTable);
    const { header, rows: body } = withoutBlankColumns({
      header: [table.noun, ...standardHeaders(rows, table), ''],
      rows: rows.flatMap(({ name, cells, results: ofRow }) => [
        [name, ...cells.map((cell) => numeralOf(cell, DIGITS)), remarksOf(ofRow, ofTable)],
        ...derivativeRows(cells),
      ]),
      caption: '',
    });
    return [
      ...align([header, ...body.map((row) => row.map(cellText))]),
      ...(isAlike ? [] : [`  ${describeEvidence(ofTable)}.`]),
    ];
  });
  const doubts = noteLines(results.filter((result) => verdictOf(result) !== 'converged')).map((line) => `  ${line}`);
  return [align(own), ...standard, doubts].filter(({ length }) => length > 0).map((lines) => lines.join('\n'));
}

function remarksOf(results: Result[], shared: SharedEvidence): string {
  const copies = results[0].standard?.copies;
  return [copies !== undefined && `total of ${formatCount(copies)}`, remarkOn(results, shared)]
    .filter(Boolean)
    .join(', ');
}

function derivativeRows(cells: (Result | undefined)[]): string[][] {
  const names = new Set(cells.flatMap((cell) => Object.keys(cell?.derivatives ?? {})));
  return Array.from(names, (name) => {
    const values = cells.map((cell) => cell?.derivatives?.[name]);
    return [`  d/d ${name}`, ...values.map((value) => (value === undefined ? '' : digits(value, DIGITS))), ''];
  });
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
