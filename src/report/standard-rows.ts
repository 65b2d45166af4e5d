import type { Result, StandardMeasure } from '../model/report.ts';
import type { Model } from '../model/schema.ts';

export interface StandardTable {
  title: string;
  noun: string;
  columns: { measure: StandardMeasure; header: string }[];
}

export const STANDARD_TABLES: StandardTable[] = [
  {
    title: 'Places',
    noun: 'Place',
    columns: [
      { measure: 'mean', header: 'Mean tokens' },
      { measure: 'nonempty', header: 'P(not empty)' },
    ],
  },
  {
    title: 'Transitions',
    noun: 'Transition',
    columns: [
      { measure: 'enabled', header: 'P(enabled)' },
      { measure: 'throughput', header: 'Throughput' },
    ],
  },
];

/** The standard measures of a place or a transition at one time. */
export interface StandardRow {
  name: string;
  /** By column. */
  cells: (Result | undefined)[];
  /** Those that there are. */
  results: Result[];
  /** The rows of which this one is the total, such as those of its copies. */
  parts: StandardRow[];
}

/** What stands between the brackets of the label: `up`, or `up[2]` for a copy. */
const nameIn = ({ label }: Result): string => label.slice(label.indexOf('(') + 1, -1);

export function standardRows(results: Result[], { columns }: StandardTable): StandardRow[] {
  const rows: StandardRow[] = [];
  const latest = new Map<string, StandardRow>();
  const isPart = (result: Result): boolean => result.standard?.copy !== undefined;
  for (const result of [...results.filter((one) => !isPart(one)), ...results.filter(isPart)]) {
    const column = columns.findIndex(({ measure }) => measure === result.standard?.measure);
    if (column < 0) continue;
    const keyOf = (name: string): string => `${result.time} ${result.kind} ${name}`;
    const name = isPart(result) ? nameIn(result) : result.standard!.element;
    let row = latest.get(keyOf(name));
    // A program may print the same measure again, after it has changed a parameter.
    if (!row || row.cells[column]) {
      row = { name, cells: columns.map(() => undefined), results: [], parts: [] };
      const total = isPart(result) ? latest.get(keyOf(result.standard!.element)) : undefined;
      (total?.parts ?? rows).push(row);
      latest.set(keyOf(name), row);
    }
    row.cells[column] = result;
    row.results.push(result);
  }
  return rows;
}

export const withParts = (rows: StandardRow[]): StandardRow[] => rows.flatMap((row) => [row, ...row.parts]);

export function standardHeaders(rows: StandardRow[], { columns }: StandardTable): string[] {
  return columns.map(({ header }, column) => {
    const unit = rows.find(({ cells }) => cells[column]?.unit)?.cells[column]!.unit;
    // The total of a probability over copies is a mean number of copies.
    const isSum = header.startsWith('P(') && rows.some(({ cells }) => (cells[column]?.standard?.copies ?? 0) > 1);
    return `${isSum ? 'Σ ' : ''}${header}${unit ? ` (${unit})` : ''}`;
  });
}

/** A drawing's own measures in the order in which it lists them, and then the rest as they were. */
export function inModelOrder(results: Result[], { measures, program }: Pick<Model, 'measures' | 'program'>): Result[] {
  if (program) return results;
  const ranks = new Map(measures.map(({ label }, rank) => [label, rank]));
  const rankOf = ({ label, standard }: Result): number =>
    standard ? ranks.size + 1 : (ranks.get(label) ?? ranks.size);
  return results.toSorted((a, b) => rankOf(a) - rankOf(b));
}
