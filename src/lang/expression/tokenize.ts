import { ModelError, type ErrorCode } from '../model-error.ts';
import { operatorAdvice } from './measure-operators.ts';
import { NAME, type Span } from './syntax.ts';

export class ExpressionError extends ModelError {
  readonly span: Span;

  constructor(message: string, { start, end }: Span, code: ErrorCode = 'invalid-expression') {
    super(message, { code });
    this.span = { start, end };
  }
}

export interface Token extends Span {
  kind: 'number' | 'name' | 'string' | 'symbol' | 'stray' | 'end';
  /** Of a string, its content with the escapes undone. Of a number or a symbol, its spelling in ASCII. */
  text: string;
}

const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /0[xX][\da-fA-F]+|(?:(?:[1-9]\d{0,2}(?:\s\d{3})+(?!\d)|\d+)\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['name', new RegExp(NAME, 'uy')],
  ['string', /"(?:[^"\\]|\\[^])*"/y],
  ['symbol', /&&|\|\||[<>=!]=|<<|>>|[-+*/%<>!~&|^?:(),#≤≥≠]/y],
];

const SIGNS: Record<string, string> = { '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '÷': '/' };
const RELATIONS: Record<string, string> = { '≤': '<=', '≥': '>=', '≠': '!=' };

/** Typeset signs and the full-width forms of East Asian keyboards in ASCII. Every offset stays as it was. */
export function withPlainSigns(text: string): string {
  return text.replace(/[−–×·⋅÷！-～]/g, (sign) => SIGNS[sign] ?? sign.normalize('NFKC'));
}

const HINTS: Record<string, string> = {
  '=': 'Write == to compare.',
  '"': 'This name has no closing quote.',
  "'": 'Put names in double quotes.',
  ';': 'An expression needs no semicolon.',
};

export function tokenize(source: string, isMultiset = false): Token[] {
  const tokens = tokenizeLeniently(source, isMultiset);
  const stray = tokens.find(({ kind }) => kind === 'stray');
  const before = stray && tokens[tokens.indexOf(stray) - 1];
  const advice = stray?.text === '[' && before?.kind === 'name' && operatorAdvice(before.text);
  if (advice) throw new ExpressionError(advice, before);
  if (stray) throw new ExpressionError(HINTS[stray.text] ?? `"${stray.text}" has no meaning here.`, stray);
  return tokens;
}

/** A character that starts no token becomes a `stray` one. */
export function tokenizeLeniently(source: string, isMultiset = false): Token[] {
  const tokens: Token[] = [];
  const plain = withPlainSigns(source);
  for (let at = 0; at < source.length;) {
    if (/\s/.test(source[at])) at++;
    else at = tokens[tokens.push(tokenAt(source, plain, at)) - 1].end;
  }
  // Braces and square brackets mean something only in the measure notation, and with colours.
  const hasColours = tokens.some(
    ({ start }, at) =>
      plain[start] === '[' && (['CN', 'Subclass'].includes(tokens[at - 1]?.text) || tokens[at - 2]?.text === '#'),
  );
  const signs = isMultiset ? '[]@' : /\p{L}\s*\{/u.test(plain) ? '{}[]' : hasColours ? '[]' : '';
  for (const token of tokens)
    if (token.kind === 'stray' && signs.includes(plain[token.start]))
      Object.assign(token, { kind: 'symbol', text: plain[token.start] });
  return [...tokens, { kind: 'end', text: '', start: source.length, end: source.length }];
}

function tokenAt(source: string, plain: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(kind === 'name' || kind === 'string' ? source : plain)?.[0];
    if (match === undefined) continue;
    let text = match;
    if (kind === 'string') text = match.slice(1, -1).replace(/\\([^])/g, '$1');
    else if (kind === 'number') text = match.replace(/\s/g, '');
    else if (kind === 'symbol') text = RELATIONS[match] ?? match;
    return { kind, text, start, end: start + match.length };
  }
  const text = String.fromCodePoint(source.codePointAt(start) ?? 0);
  return { kind: 'stray', text, start, end: start + text.length };
}
