export const FONT_FAMILY = "'Inter Variable', Inter, 'Helvetica Neue', Helvetica, Arial, sans-serif";

/** Line height, as a multiple of the font size. */
export const LEADING = 1.25;

// Widths in ems, rounded up from Inter's. The fallback fonts are narrower, so what fits here fits there.
const WIDTHS: [RegExp, number][] = [
  [/[ilIj.,:;'|! ]/, 0.29],
  [/[ftr()[\]{}/\\]/, 0.39],
  [/[-_"*1]/, 0.48],
  [/[mwMW%@∞…ω]/, 0.94],
  [/[A-Z#&+=<>×≥≤]/, 0.7],
  [/[\u2e80-\u{10ffff}]/u, 1.05],
];
const measured = new Map<string, number>();

function ems(character: string): number {
  let width = measured.get(character);
  if (width === undefined) {
    width = WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 0.61;
    measured.set(character, width);
  }
  return width;
}

/** An estimate that needs no browser, so that the canvas and the exports lay text out alike. */
export function textWidth(text: string, size: number): number {
  let width = 0;
  for (const character of text) width += ems(character);
  return width * size;
}

/** A number, perhaps unfinished, at the end of a text. */
const LAST_NUMBER = /[-−]?[\d.]+(e[-+]?\d*)?$/i;

/** Breaks at spaces, or within a word that is too long, but never within a number. What does not fit in `maxLines` becomes an ellipsis. */
export function wrap(text: string, size: number, maxWidth: number, maxLines: number): string[] {
  const lines: string[] = [];
  let line = '';
  let width = 0;
  const unixText = text.trim().replace(/\r\n?/g, '\n');
  for (const character of unixText.replace(/[^\S\n]+/g, ' ')) {
    width += ems(character) * size;
    const fits = width <= maxWidth || character === ' ' || line === '';
    const numberAt = fits ? -1 : (line + character).search(LAST_NUMBER);
    if (character !== '\n' && (fits || numberAt === 0)) {
      line += character;
      continue;
    }
    const space = character === '\n' ? -1 : line.lastIndexOf(' ');
    const end = space > 0 ? space : numberAt > 0 ? numberAt : line.length;
    lines.push(line.slice(0, end));
    if (lines.length >= maxLines) return [...lines.slice(0, -1), `${lines.at(-1)}…`];
    line = character === '\n' ? '' : line.slice(end).trimStart() + character;
    width = textWidth(line, size);
  }
  return line === '' ? lines : [...lines, line];
}
