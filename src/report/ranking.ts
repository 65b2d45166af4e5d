import type { Table } from '../formats/csv/index.ts';
import type { Series } from '../formats/figure/figure.ts';
import { formatSetting } from '../formats/figure/number.ts';
import type { Influence } from '../model/study-schema.ts';
import { effectsOf, swingsOf, type Effect, type Swing } from '../study/influence/effects.ts';
import type { SolvedPoint, StudyResult } from '../study/study-result.ts';
import { spansDecades } from './axes.ts';
import { columnsOf, withUnit, type MeasureColumn } from './columns.ts';
import { finite, type FigureContent } from './figures.ts';

const MOST_BARS = 15;

/** The standard measures are many, so they are ranked only on request or where there are no others. */
function rankedColumns({ study, points }: StudyResult): MeasureColumn[] {
  const all = columnsOf(points);
  const own = all.filter(({ sample }) => !sample.standard);
  return study.measures.length === 0 && own.length > 0 ? own : all;
}

export interface Ranking {
  swings?: (Swing & { measure: string })[];
  effects?: (Effect & { measure: string })[];
}

/** Empty for any other kind of study. */
export function rankingOf(result: StudyResult): Ranking {
  const { study, points } = result;
  if (study.kind !== 'influence') return {};
  const byMeasure = <Row>(rowsOf: (column: MeasureColumn['results']) => Row[]): (Row & { measure: string })[] =>
    rankedColumns(result).flatMap(({ header, results }) => rowsOf(results).map((row) => ({ measure: header, ...row })));
  return study.design === 'tornado'
    ? { swings: byMeasure((column) => swingsOf(study, points, column)) }
    : { effects: byMeasure((column) => effectsOf(study, column)) };
}

const termName = ({ variables }: Effect): string => variables.join(' × ');

function remarkOn(row: Swing | Effect): string {
  const size = 'effect' in row ? Math.abs(row.effect) : row.greatest - row.least;
  const gaps = 'missing' in row && row.missing > 0 && `${row.missing} left out`;
  return [row.noise && size <= row.noise && 'within noise', gaps].filter(Boolean).join(', ');
}

export function rankingTable(result: StudyResult): Table {
  const { swings, effects = [] } = rankingOf(result);
  const isNoisy = (swings ?? effects).some(({ noise }) => noise !== undefined);
  const header = swings
    ? ['variable', 'index', 'from', 'to', 'at from', 'at base', 'at to', 'least', 'greatest']
    : ['term', 'effect', 'share'];
  const rows = (swings ?? effects).map((row) => [
    row.measure,
    ...('effect' in row
      ? [termName(row), row.effect, row.share]
      : [row.variable, row.index, row.from, row.to, row.atFrom, row.base, row.atTo, row.least, row.greatest]
    ).map((cell) => (Number.isNaN(cell) ? null : cell)),
    ...(isNoisy ? [row.noise ?? null] : []),
    remarkOn(row),
  ]);
  return { header: ['measure', ...header, ...(isNoisy ? ['noise'] : []), 'remark'], rows };
}

export function rankingFigure(study: Influence, points: SolvedPoint[], column: MeasureColumn): FigureContent {
  const isTornado = study.design === 'tornado';
  const rows = isTornado ? swingsOf(study, points, column.results) : effectsOf(study, column.results);
  const shown = rows.slice(0, MOST_BARS);
  const categories = shown.map((row) => {
    const name =
      'effect' in row ? termName(row) : `${row.variable}, ${formatSetting(row.from, 4)} to ${formatSetting(row.to, 4)}`;
    const share = 'effect' in row ? row.share : row.index;
    const remark = remarkOn(row);
    return `${name}: ${Number.isNaN(share) ? 'unknown' : `${(100 * share).toFixed(1)}%`}${remark && ` (${remark})`}`;
  });
  const y = { label: rows.length > shown.length ? `the first ${shown.length} of ${rows.length}` : '', categories };
  const label = withUnit(column.header, column.sample.unit);
  if (!isTornado) return { x: { label: `effect on ${label}` }, y, series: effectBars(shown as Effect[]) };
  const series = tornadoBars(shown as Swing[]);
  return {
    x: {
      label,
      log: spansDecades(
        series.flatMap(({ x }) => x),
        2,
      ),
    },
    y,
    series,
  };
}

function bars(name: string, base: number, ends: number[][], noise?: number): Series {
  const drawn = ends.flatMap((values, row) => values.filter((end) => finite(end) !== null).map((end) => [end, row]));
  return { name, style: 'rows', base, noise, x: drawn.map(([end]) => end), y: drawn.map(([, row]) => row) };
}

function tornadoBars(swings: Swing[]): Series[] {
  const base = swings[0]?.base;
  if (!Number.isFinite(base)) return [];
  const inside = swings.map(({ least, greatest, atFrom, atTo }) =>
    [least, greatest].filter((extreme) => ![atFrom, atTo, base].includes(extreme)),
  );
  return [
    bars(
      'at the low end',
      base,
      swings.map(({ atFrom }) => [atFrom]),
    ),
    bars(
      'at the high end',
      base,
      swings.map(({ atTo }) => [atTo]),
    ),
    bars('extreme inside the range', base, inside),
  ].filter(({ x }, at) => at < 2 || x.length > 0);
}

function effectBars(effects: Effect[]): Series[] {
  return ['main effect', 'interaction']
    .map((name, order) => {
      const ends = effects.map(({ variables, effect }) => (variables.length > 1 === order > 0 ? [effect] : []));
      return bars(name, 0, ends, effects[0]?.noise);
    })
    .filter(({ x }) => x.length > 0);
}
