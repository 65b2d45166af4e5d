// Reads a density of GreatSPN, ORIS or TimeNET: as one of our named distributions where it is one, or else in pieces.
import { printExpression } from '../../lang/expression/print.ts';
import { parseExpression } from '../../lang/expression/parse.ts';
import { ModelError } from '../../lang/model-error.ts';
import { AREA_TOLERANCE } from '../../model/check-distribution.ts';
import { engineValues } from '../../model/distribution-arguments.ts';
import { storedPieces, type Piece } from '../../model/distribution-forms.ts';
import { TIME } from '../../model/distributions.ts';
import { PiecewiseDensity } from '../../model/piecewise-density.ts';
import { call, rewrite, somePart, type Formula } from '../pnpro/parse-expression.ts';
import { attempt } from './attempt.ts';
import { distributionOf, termsOf } from './density.ts';
import type { Timing } from './timing.ts';

export interface DensityContext {
  /** Translates a formula into a field's text. */
  text: (formula: Formula) => string;
  parameters: ReadonlyMap<string, number>;
  /** Whether the tool divides a density by its area. For the others, an area other than 1 is an error. */
  normalises?: boolean;
}

/** The product of the factors, within `R[from, to]` or at `I[time]`. */
interface Part {
  factors: Formula[];
  window?: Extract<Formula, { kind: 'call' }>;
}

const ONE: Formula = { kind: 'number', text: '1' };
const MOST_PARTS = 1000;
const isWindow = (part: Formula): boolean => part.kind === 'call' && (part.name === 'R' || part.name === 'I');
const isX = (part: Formula): boolean => part.kind === 'name' && part.name === 'x';

/** Multiplies out only as far as the windows need. */
function partsOf(formula: Formula): Part[] {
  if (formula.kind !== 'call' || !somePart(formula, isWindow)) return [{ factors: [formula] }];
  const { name, args } = formula;
  if (isWindow(formula) && args.length === (name === 'R' ? 2 : 1)) return [{ factors: [], window: formula }];
  const [a, b] = args.map(partsOf);
  const negated = (parts: Part[]): Part[] =>
    parts.map(({ factors: [first = ONE, ...rest], window }) => ({ factors: [call('negate', first), ...rest], window }));
  if (name === 'negate') return negated(a);
  if (name === '+' || name === '-') return [...a, ...(name === '+' ? b : negated(b))];
  if ((name === '/' || name === 'Fract') && args.length === 2 && !somePart(args[1], isWindow))
    return a.map(({ factors, window }) => ({ factors: [call('/', productOf(factors), args[1])], window }));
  if (name !== '*' || a.length * b.length > MOST_PARTS || [a, b].every((parts) => parts.some(({ window }) => window)))
    throw new ModelError('it is no piecewise expolynomial');
  return a.flatMap((left) =>
    b.map((right) => ({ factors: [...left.factors, ...right.factors], window: left.window ?? right.window })),
  );
}

const productOf = ([first = ONE, ...rest]: Formula[]): Formula =>
  rest.reduce((left, right) => call('*', left, right), first);

function pieceOf({ factors, window }: Part, text: DensityContext['text']): Piece {
  const product = productOf(factors);
  const at = (time: Formula): string => text(rewrite(product, (part) => (isX(part) ? time : undefined)));
  if (window?.name === 'I') return { chance: at(window.args[0]), at: text(window.args[0]) };
  if (somePart(product, (part) => part.kind === 'name' && part.name === TIME))
    throw new ModelError(`it reads a constant called ${TIME}`);
  const [from, to] = window ? window.args.map(text) : ['0', 'INFINITY'];
  return { density: at({ kind: 'name', name: TIME }), from, to };
}

/** Throws a `ModelError` that says why the formula is no density. Its variable is `x`. */
export function readDensity(formula: Formula, { text, parameters, normalises }: DensityContext): Timing {
  const isOne = (area: number): boolean => Math.abs(area - 1) <= AREA_TOLERANCE;
  const named = attempt(() => distributionOf(termsOf(formula)));
  if (named && !(named instanceof ModelError) && (normalises || isOne(named.mass))) return named.timing;

  const pieces = partsOf(formula).map((part) => pieceOf(part, text));
  const timingOf = (all: Piece[]): Timing => ({ law: 'expolynomial', arguments: storedPieces(all) });
  const values = engineValues(timingOf(pieces), parameters);
  if (!values) throw new ModelError('it is no piecewise expolynomial with constant coefficients');
  const { lacks, mass } = new PiecewiseDensity(values);
  if (lacks) throw new ModelError(`it needs ${lacks}`);
  if (isOne(mass)) return timingOf(pieces);
  if (!normalises) throw new ModelError(`its area is ${Number(mass.toPrecision(6))} and not 1`);
  const divided = (typed: string): string =>
    printExpression(parseExpression(`(${typed}) / ${Number(mass.toPrecision(12))}`));
  return timingOf(pieces.map((piece) => ('at' in piece ? piece : { ...piece, density: divided(piece.density) })));
}
