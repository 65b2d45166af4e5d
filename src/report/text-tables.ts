// Results as tables for reading: in a terminal, a paper or a note.
import type { Cell, Table } from '../formats/csv/index.ts';
import { formatNumber, formatReadable, formatSetting } from '../formats/figure/number.ts';
import { withoutBlankColumns, type Numeral, type TextTable } from '../formats/table/index.ts';
import type { Report, Result } from '../model/report.ts';
import type { Model } from '../model/schema.ts';
import { isStudyResult, type Outcome, type StudyResult } from '../study/study-result.ts';
import { variableName, variableUnit } from '../study/variables.ts';
import { columnsOf, pointVariables, withUnit } from './columns.ts';
import { formatSpread, formatValue } from './digits.ts';
import { describeEvidence, ownOrAll, remarkOn, sharedByRows, type SharedEvidence } from './evidence.ts';
import { shortfallsOf } from './shortfalls.ts';
import { inModelOrder, STANDARD_TABLES, standardHeaders, standardRows, withParts } from './standard-rows.ts';
import { answerTable } from './tables.ts';
import { designsOf } from './trade-off.ts';
import { whenOf } from './words.ts';

function numeralOf(result: Result | undefined): Numeral {
  return { numeral: result ? `${formatValue(result)} ${formatSpread(result)}`.trim() : '' };
}

/** The user's own measures, the places and the transitions, as far as there are any. */
export function resultTextTables(results: Result[], { confidence }: Pick<Report, 'confidence'>): TextTable[] {
  const own = results.filter(({ standard }) => !standard);
  // A formula that is also a curve has its steady state where it has no time.
  const curves = new Set(results.flatMap(({ label, time }) => (time === null ? [] : label)));
  const timeOf = ([first]: Result[]): string =>
    whenOf(first) || (first.kind === 'derived' && curves.has(first.label) ? 'steady state' : '');
  const table = (header: string[], rows: [name: string, of: Result[], cells: TextTable['rows'][0]][]): TextTable => {
    const shared = sharedByRows(rows.map(([, of]) => of));
    const times = new Set(rows.map(([, of]) => timeOf(of)));
    const when = times.size === 1 ? [...times][0].replace(/^./, (first) => first.toUpperCase()) : '';
    return withoutBlankColumns({
      header: [header[0], 'When', ...header.slice(1), 'Remark'],
      rows: rows.map(([name, of, cells]) => [name, times.size > 1 ? timeOf(of) : '', ...cells, remarkOn(of, shared)]),
      caption: `${when && `${when}. `}${describeEvidence(shared, confidence)}.`,
    });
  };
  return [
    table(
      ['Measure', 'Value', 'Unit'],
      own.map((one) => [one.label, [one], [numeralOf(one), one.unit ?? '']]),
    ),
    ...STANDARD_TABLES.map((kind) => {
      const rows = withParts(standardRows(results, kind));
      return table(
        [kind.noun, ...standardHeaders(rows, kind)],
        rows.map(({ name, results: of, cells }) => [name, of, cells.map(numeralOf)]),
      );
    }),
  ].filter(({ rows }) => rows.length > 0);
}

export function variableHeaders(result: StudyResult, model: Model): string[] {
  return pointVariables(result).map((variable) => withUnit(variableName(variable), variableUnit(variable, model)));
}

/** A table of plain values, for reading. */
export function textTableOf({ header, rows }: Table, format: (value: number) => string = formatReadable): TextTable {
  const cellOf = (cell: Cell): string | Numeral =>
    typeof cell === 'number' ? { numeral: format(cell) } : (cell ?? '');
  return withoutBlankColumns({ header, rows: rows.map((row) => row.map(cellOf)), caption: '' });
}

/** A row a point, with the measures that the study names, or else the user's own. */
export function pointTextTable(result: StudyResult, model: Model): TextTable {
  const { study } = result;
  const points = result.points.map((point) =>
    study.measures.length > 0 ? point : { ...point, results: ownOrAll(point.results) },
  );
  const columns = columnsOf(points);
  const shared = sharedByRows(points.map(({ results }) => results));
  const designs = designsOf(result);
  return withoutBlankColumns({
    header: [
      ...variableHeaders(result, model),
      'Phase',
      ...columns.map(({ header, sample }) => withUnit(header, sample.unit)),
      'Design',
      'Remark',
    ],
    rows: points.map(({ values, phase = '', results, fault }, row) => [
      ...values.map((value) => ({ numeral: formatVariable(value, result) })),
      phase,
      ...columns.map((column) => numeralOf(column.results[row])),
      row === designs?.best ? 'best' : (designs?.verdicts[row] ?? ''),
      fault ? `failed: ${fault.message}` : remarkOn(results, shared),
    ]),
    caption: captionOf(result, shared),
  });
}

/** The points of a search close in on one value, so it takes more digits to tell them apart. */
export function formatVariable(value: number, { study }: StudyResult): string {
  return study.kind === 'target' ? formatNumber(value, 12) : formatSetting(value, study.kind === 'optimum' ? 8 : 6);
}

function captionOf(result: StudyResult, shared: SharedEvidence): string {
  return [...(shared.methods.length > 0 ? [`${describeEvidence(shared)}.`] : []), ...shortfallsOf(result)].join(' ');
}

/** The percentiles or the ranking of a study. */
export function answerTextTable(result: StudyResult): TextTable {
  const { header, rows } = answerTable(result)!;
  const units = new Map(columnsOf(result.points).map((column) => [column.header, column.sample.unit]));
  const named = rows.map(([label, ...cells]) => [withUnit(String(label), units.get(String(label))), ...cells]);
  const caption = captionOf(result, sharedByRows(result.points.map(({ results }) => results)));
  return { ...textTableOf({ header, rows: named }), caption };
}

/** A drawing's curves are in its plots, so its tables have the last time alone. A program chose each line. */
export function finalResults({ results }: Report, isProgram: boolean): Result[] {
  const lastTimes = new Map(results.flatMap(({ label, time }) => (time === null ? [] : [[label, time]])));
  return results.filter(({ label, time }) => isProgram || time === null || time === lastTimes.get(label));
}

export function textTablesOf(model: Model, outcome: Outcome): TextTable[] {
  if (!isStudyResult(outcome))
    return resultTextTables(inModelOrder(finalResults(outcome, !!model.program), model), outcome);
  const isSummed = ['uncertainty', 'influence'].includes(outcome.study.kind);
  return [isSummed ? answerTextTable(outcome) : pointTextTable(outcome, model)];
}
