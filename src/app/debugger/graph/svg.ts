import type { GraphLayout } from '../../../debugger/layout.ts';
import { TEXT_SIZE } from '../../../debugger/node-labels.ts';
import { escapeXml } from '../../../formats/svg/index.ts';
import { FONT_FAMILY } from '../../../model/geometry/text.ts';
import { COLOURS, type Picture, type Shape, type Text } from './picture.ts';

const MARGIN = 12;

export function pictureToSvg(picture: Picture, { left, top, right, bottom }: GraphLayout['box']): string {
  const [x, y, width, height] = [left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN].map(
    Math.round,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}" font-family="${FONT_FAMILY}" font-size="${TEXT_SIZE}">`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${COLOURS.canvas}"/>`,
    ...picture.map((item) => ('path' in item ? shapeElement(item) : textElement(item))),
    '</svg>\n',
  ].join('\n');
}

function shapeElement({ path, fill, stroke, width = 1, dash }: Shape): string {
  const outline = stroke ? ` stroke="${COLOURS[stroke]}" stroke-width="${width}"` : '';
  return `<path d="${path}" fill="${fill ? COLOURS[fill] : 'none'}"${outline}${dash ? ` stroke-dasharray="${dash.join(' ')}"` : ''}/>`;
}

function textElement({ x, y, text, fill, align, bold }: Text): string {
  const baseline = y + 0.36 * TEXT_SIZE;
  return `<text x="${x.toFixed(1)}" y="${baseline.toFixed(1)}" fill="${COLOURS[fill]}" text-anchor="${align}"${bold ? ' font-weight="600"' : ''}>${escapeXml(text)}</text>`;
}
