import { runsToTex, typeset } from '../figure/typeset.ts';
import { escapeTex } from '../tikz/text.ts';

/** A number as the product has written it for people, perhaps with its interval. Any other cell is a user's text. */
export interface Numeral {
  numeral: string;
}

/** A table for reading, with its numbers rounded. */
export interface TextTable {
  header: string[];
  rows: (string | Numeral)[][];
  /** The evidence for its numbers. */
  caption: string;
}

export const cellText = (cell: string | Numeral): string => (typeof cell === 'string' ? cell : cell.numeral);

export function withoutBlankColumns(table: TextTable): TextTable {
  const kept = [...table.header.keys()].filter((column) => table.rows.some((row) => cellText(row[column]) !== ''));
  const pick = <Cell>(row: Cell[]): Cell[] => kept.map((column) => row[column]);
  return { ...table, header: pick(table.header), rows: table.rows.map(pick) };
}

export const numericColumns = ({ header, rows }: TextTable): boolean[] =>
  header.map((_, column) => rows.some((row) => typeof row[column] !== 'string'));

const MATH: Record<string, string> = { '±': '\\pm', '≈': '{\\approx}', '∞': '\\infty', '−': '-' };

function cellToLatex(cell: string | Numeral): string {
  if (typeof cell === 'string') return runsToTex(typeset(cell));
  const math = cell.numeral
    .replace(/ to |undefined/g, '\\mbox{$&}')
    .replace(/(\d)e(-?\d+)/g, '$1\\times10^{$2}')
    .replace(/[±≈∞−]/g, (sign) => MATH[sign])
    .replace(' (', '\\ (');
  return math && `$${math}$`;
}

export function tableToLatex(table: TextTable): string {
  const row = (cells: (string | Numeral)[]): string => `    ${cells.map(cellToLatex).join(' & ')} \\\\`;
  return [
    '% Needs \\usepackage{booktabs}.',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${escapeTex(table.caption)}}`,
    `  \\begin{tabular}{${numericColumns(table)
      .map((isNumeric) => (isNumeric ? 'r' : 'l'))
      .join('')}}`,
    '    \\toprule',
    row(table.header),
    '    \\midrule',
    ...table.rows.map(row),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
}

/** A table of GitHub Flavored Markdown. */
export function tableToMarkdown(table: TextTable): string {
  const isNumeric = numericColumns(table);
  const cells = [table.header, ...table.rows].map((row) => row.map((cell) => escapeMarkdown(cellText(cell))));
  const widths = isNumeric.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 3));
  const rule = widths.map((width, column) => (isNumeric[column] ? ':' : '').padStart(width, '-'));
  const lines = cells.toSpliced(1, 0, rule).map((row) => {
    const padded = row.map((cell, column) => cell[isNumeric[column] ? 'padStart' : 'padEnd'](widths[column]));
    return `| ${padded.join(' | ')} |\n`;
  });
  return `${lines.join('')}\n${escapeMarkdown(table.caption)}\n`;
}

export const TABLE_FORMATS = { LaTeX: tableToLatex, Markdown: tableToMarkdown };

export function writeTables(tables: TextTable[], format: keyof typeof TABLE_FORMATS): string {
  return tables.map(TABLE_FORMATS[format]).join('\n');
}
