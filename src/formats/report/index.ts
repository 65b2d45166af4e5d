import type { Figure } from '../figure/figure.ts';
import { figureToSvg } from '../figure/svg.ts';
import { escapeXml, modelToSvg } from '../svg/index.ts';
import { cellText, numericColumns, type TextTable } from '../table/index.ts';

export type Block =
  | { kind: 'heading' | 'text' | 'warning' | 'code'; text: string }
  | { kind: 'table'; table: TextTable }
  | { kind: 'figure'; figure: Figure }
  | { kind: 'net'; net: Parameters<typeof modelToSvg>[0] };

const STYLE = `
body { max-width: 920px; margin: 2rem auto; padding: 0 1rem; color: #1f2430; background: #fff;
  font: 14px/1.5 system-ui, Helvetica, Arial, sans-serif; }
h1 { margin-bottom: 0.3em; font-size: 1.7em; }
h2 { margin-top: 1.8em; border-bottom: 1px solid #c9ced6; font-size: 1.2em; break-after: avoid; }
p, pre { white-space: pre-wrap; overflow-wrap: anywhere; }
pre { font-size: 12px; }
.warning { padding: 0.4em 0.8em; border-left: 4px solid #be2430; background: #fdeeee; font-weight: 600; }
figure { margin: 1em 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; max-height: 90vh; }
.table { margin: 1em 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 12px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.6em; border-bottom: 1px solid #e2e5ea; text-align: left; vertical-align: top; }
caption { padding: 0.25em 0.6em; caption-side: bottom; color: #565e6c; text-align: left; }
th { border-color: #1f2430; }
tr { break-inside: avoid; }
.number { text-align: right; white-space: nowrap; }
@page { margin: 18mm; }
@media print { body { margin: 0; padding: 0; font-size: 11px; } table { font-size: 9px; } .table { overflow: visible; } }`;

/** One printable HTML file that loads nothing and runs nothing. */
export function blocksToHtml(title: string, blocks: Block[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeXml(title)}</title>
<style>${STYLE}
</style>
</head>
<body>
<main>
<h1>${escapeXml(title)}</h1>
${blocks.map(writeBlock).join('\n')}
</main>
</body>
</html>
`;
}

function writeBlock(block: Block): string {
  if (block.kind === 'table') return writeTable(block.table);
  if (block.kind === 'figure') return `<figure>${figureToSvg(block.figure)}</figure>`;
  if (block.kind === 'net') return `<figure>${modelToSvg(block.net)}</figure>`;
  const tag = { heading: 'h2', text: 'p', warning: 'p', code: 'pre' }[block.kind];
  return `<${tag}${block.kind === 'warning' ? ' class="warning"' : ''}>${escapeXml(block.text)}</${tag}>`;
}

function writeTable(table: TextTable): string {
  const classes = numericColumns(table).map((isNumeric) => (isNumeric ? ' class="number"' : ''));
  const writeRow = (row: TextTable['rows'][0], tag: string): string =>
    `<tr>${row.map((cell, at) => `<${tag}${classes[at]}>${escapeXml(cellText(cell))}</${tag}>`).join('')}</tr>\n`;
  const caption = table.caption && `<caption>${escapeXml(table.caption)}</caption>\n`;
  const body = table.rows.map((row) => writeRow(row, 'td')).join('');
  return `<div class="table"><table>\n${caption}<thead>${writeRow(table.header, 'th')}</thead>\n<tbody>\n${body}</tbody></table></div>`;
}
