// The definition of a class of colours, in GreatSPN's notation: `circular {a, b} is Fast + s{1..N}`, or `A * B`.
import { ExpressionError, parseExpression } from './parse.ts';
import { isIdentifier, NAME, type ExpressionNode, type Span } from './syntax.ts';

export type Word = Span & { name: string };

export type ClassPart = { subclass?: Word } & (
  { colours: Word[] } | { prefix: Word; from: ExpressionNode; to: ExpressionNode }
);

export type ClassDefinition = { factors: Word[] } | { isCircular: boolean; parts: ClassPart[] };

const KEYWORD = /^\s*(?:(circular|ordered)|enum|unordered|agent)(?=\s+[^\s{]|\s*\{[^.}]*\})/;
const PART = new RegExp(String.raw`\s*(${NAME})?\s*\{([^{}]*)\}(?:\s*is\s+(${NAME}))?\s*(\+|$)`, 'duy');
const ADVICE = 'Write a list such as {a, b}, a range such as p{1..N}, or a product such as A * B.';

/** Throws an `ExpressionError` that says where the text goes wrong. */
export function parseColourClass(source: string): ClassDefinition {
  if (source.trim() === '') throw new ExpressionError(ADVICE, { start: 0, end: 0 });
  if (!source.includes('{')) return { factors: parseDomain(source) };
  const keyword = KEYWORD.exec(source);
  const parts: ClassPart[] = [];
  for (let at = keyword?.[0].length ?? 0; ; at = PART.lastIndex) {
    PART.lastIndex = at;
    const match = PART.exec(source);
    if (!match) throw new ExpressionError(ADVICE, { start: at, end: source.length });
    const [, prefix, list, subclass] = match.indices!.map(
      (span, group): Word | undefined => span && { name: match[group], start: span[0], end: span[1] },
    );
    const { name: inside, start } = list!;
    const dots = inside.indexOf('..');
    if (dots < 0 === (prefix !== undefined)) throw new ExpressionError(ADVICE, list!);
    const bound = (from: number, to?: number): ExpressionNode =>
      parseExpression(' '.repeat(start + from) + inside.slice(from, to));
    parts.push(
      prefix
        ? { subclass, prefix, from: bound(0, dots), to: bound(dots + 2) }
        : { subclass, colours: words(inside, ',', start) },
    );
    if (match[4] === '') return { isCircular: keyword?.[1] !== undefined, parts };
  }
}

/** The classes of `A * B`. */
export const parseDomain = (source: string): Word[] => words(source.replaceAll('×', '*'), '*', 0);

function words(text: string, separator: string, offset: number): Word[] {
  let next = offset;
  return text.split(separator).map((piece) => {
    const [name, start] = [piece.trim(), next + piece.length - piece.trimStart().length];
    const word = { name, start, end: start + name.length };
    next += piece.length + 1;
    if (isIdentifier(name)) return word;
    throw new ExpressionError('Expected a name of letters, digits and _, which does not start with a digit.', word);
  });
}
