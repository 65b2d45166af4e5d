import { escapeXml } from '../svg/index.ts';
import type { Figure } from './figure.ts';
import { layOutFigure } from './layout.ts';
import { INK } from './marks.ts';
import { round, shapesOf, type Path, type Shape, type Text } from './shapes.ts';
import { SCRIPT } from './typeset.ts';

/** The figure as plain vector shapes and text. It needs no browser, so reports and the command line can use it. */
export function figureToSvg(figure: Figure): string {
  const layout = layOutFigure(figure);
  const [width, height] = [layout.width, layout.height].map(round);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}pt" height="${height}pt" role="img" font-family="Helvetica, Arial, sans-serif" font-size="${layout.fontSize}" fill="${INK}" stroke-linejoin="round">`,
    `<title>${escapeXml(figure.title || figure.y.label)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...shapesOf(layout).flatMap((shape) => writeShape(shape, layout.fontSize)),
    '</svg>\n',
  ].join('\n');
}

function writeShape(shape: Shape, em: number): string[] {
  if ('path' in shape) return [writePath(shape)];
  if ('runs' in shape) return shape.runs.length > 0 ? [writeText(shape, em)] : [];
  const [x, y, width, height] = [shape.clip.left, shape.clip.top, shape.clip.width, shape.clip.height].map(round);
  // The figures of a report share one space of names, in which equal names must mean equal boxes.
  const id = `box-${x}-${y}-${width}-${height}`;
  return [
    `<clipPath id="${id}"><rect x="${x}" y="${y}" width="${width}" height="${height}"/></clipPath>`,
    `<g clip-path="url(#${id})">`,
    ...shape.paths.map(writePath),
    '</g>',
  ];
}

function writePath({ path, fill = 'none', opacity, stroke, width = 0, dash = [] }: Path): string {
  const attributes = [
    `fill="${fill}"`,
    opacity && `fill-opacity="${opacity}"`,
    stroke && `stroke="${stroke}" stroke-width="${round(width)}"`,
    dash.length > 0 && `stroke-dasharray="${dash.join(' ')}"`,
  ];
  return `<path d="${path}" ${attributes.filter(Boolean).join(' ')}/>`;
}

/** Scripts move by `dy`, since not every viewer knows `baseline-shift`. */
function writeText({ runs, at, anchor, isUpright }: Text, em: number): string {
  const drops = runs.map(({ script }) => (script ? SCRIPT[script] * em : 0));
  const spans = runs.map(({ text, script }, index) => {
    const dy = round(drops[index] - (drops[index - 1] ?? 0));
    const size = script ? ` font-size="${round(SCRIPT.size * em)}"` : '';
    return dy === 0 ? escapeXml(text) : `<tspan dy="${dy}"${size}>${escapeXml(text)}</tspan>`;
  });
  const [x, y] = at.map(round);
  const turn = isUpright ? ` transform="rotate(-90 ${x} ${y})"` : '';
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${turn}>${spans.join('')}</text>`;
}
