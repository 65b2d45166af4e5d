// A coloured token is a disc with a hue and the initials of its colour, so that it can be read without the hue.
import { ColourTable, isColoured, type Domain, type SimpleClass } from '../colours.ts';
import type { Point } from '../drawing-schema.ts';
import { initialTokens } from '../multisets.ts';
import { tryEvaluateParameters } from '../parameters.ts';
import type { Place, Submodel } from '../schema.ts';
import { circle, textFigure, tokenFigures, type Paint, type SvgShape } from './figures.ts';
import { add, rotate } from './plane.ts';
import { textWidth } from './text.ts';
import { amountInPlace, type ColouredTokens } from './tokens.ts';

/** Light enough for dark letters, on paper and in both themes. */
const HUES: Paint[] = ['#ffc95e', '#9ccdf5', '#8fdcb0', '#f5a9c8', '#c9b8f5', '#ffab85', '#d5e37f', '#cfd4db'];
const LETTERS: Paint = '#111111';
const LONGEST_MARK = 2;
const MOST_EVALUATED = 1000;

/** By the number of tokens, from 1: the radius of a disc and that of their ring. The seventh lies in the middle. */
// prettier-ignore
const RINGS = [[10.5, 0], [8.2, 8.8], [7.6, 9.6], [7, 10.5], [6.3, 11.4], [5.8, 12.2], [5.8, 12.2]];

const ABBREVIATIONS: ((name: string) => string)[] = [
  (name) => /\d+$/.exec(name)?.[0] ?? name[0],
  (name) => name[0],
  (name) => name[0] + (/\d+$/.exec(name)?.[0] ?? ''),
  (name) => name.slice(0, 2),
  (name) => name[0] + name.slice(1).slice(-1),
];

const knownMarks = new WeakMap<SimpleClass, string[]>();

/** By position, the first abbreviation that tells all the colours apart, or else their names. */
function marksOf(one: SimpleClass): string[] {
  if (!knownMarks.has(one)) {
    // Capitals are easier to read when small, and an l would pass for a 1.
    const tried = ABBREVIATIONS.map((brief) => one.colours.map((name) => brief(name).toUpperCase()));
    knownMarks.set(one, tried.find((marks) => new Set(marks).size === marks.length) ?? one.colours);
  }
  return knownMarks.get(one)!;
}

/** One token. Its hue is that of its first component. Undefined if its initials do not fit on it. */
export function discFigures(colours: string[], domain: Domain, centre: Point, radius: number): SvgShape[] | undefined {
  const positions = colours.map((colour, at) => domain[at]?.positions.get(colour) ?? NaN);
  if (positions.includes(NaN)) return undefined;
  const marks = positions.map((position, at) => marksOf(domain[at])[position]);
  if (marks.join('').length > LONGEST_MARK) return undefined;
  const text = marks.join();
  const size = Math.floor(10 * radius * Math.min(1.45, 1.65 / textWidth(text, 1))) / 10;
  return [
    circle(centre, radius, HUES[positions[0] % HUES.length], 0.6),
    textFigure({ text, size, at: centre, align: 'middle' }, LETTERS),
  ];
}

function heldFigures(tokens: ColouredTokens | undefined, domain: Domain, centre: Point): SvgShape[] {
  const total = tokens?.reduce((sum, { count }) => sum + count, 0) ?? NaN;
  if (total === 0) return [];
  if (tokens && total <= RINGS.length) {
    const [radius, ring] = RINGS[total - 1];
    const around = Math.min(total, 6);
    const discs = tokens
      .flatMap(({ colours, count }) => Array.from({ length: count }, () => colours))
      .map((colours, at) => {
        const angle = (360 * (at - (around % 2 === 0 ? 0.5 : 0))) / around;
        const offset = rotate({ x: 0, y: at < around ? -ring : 0 }, angle);
        return discFigures(colours, domain, add(centre, offset), radius);
      });
    if (discs.every((disc) => disc !== undefined)) return discs.flat();
  }
  return tokenFigures(Number.isNaN(total) ? '…' : amountInPlace(total), false, centre);
}

/** Gives what is drawn inside any place of the model: the tokens that it `holds`, or else its initial ones. */
export function tokenDrawer(model: Submodel): (place: Place, holds?: ColouredTokens) => SvgShape[] {
  const { values } = tryEvaluateParameters(model.parameters);
  const table = new ColourTable(model, values);
  return (place, holds) => {
    if (!isColoured(place)) return tokenFigures(place.initial, place.fluid, place.position);
    const tokens = holds ?? (place.initial.trim() === '0' ? [] : initialTokens(place, table, values, MOST_EVALUATED));
    return heldFigures(tokens, table.domains.get(place.name) ?? [], place.position);
  };
}
