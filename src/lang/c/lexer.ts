import type { Position } from './diagnostics.ts';

export interface Token extends Position {
  kind: 'identifier' | 'number' | 'string' | 'character' | 'punctuator' | 'invalid' | 'end';
  text: string;
  startsLine: boolean;
  spaced: boolean;
  /** The macros whose expansion made this token, and which it may not invoke again. */
  hidden?: ReadonlySet<string>;
}

const SPLICE = String.raw`\\[ \t]*(?:\r\n?|\n)`;
const SPLICES = new RegExp(SPLICE, 'g');
// Old DOS files end in Ctrl-Z, and text pasted from a page holds no-break spaces, which \s covers.
const BLANK = new RegExp(String.raw`(?:[^\S\r\n]|[\x1a\0])+|${SPLICE}|/\*[^]*?\*/|//(?:${SPLICE}|[^\r\n])*`, 'y');
const NEWLINE = /\r\n?|\n/y;
const quoted = (quote: string): RegExp =>
  new RegExp(String.raw`L?${quote}(?:${SPLICE}|\\.|[^${quote}\\\r\n])*${quote}`, 'y');

const PATTERNS: [Token['kind'], RegExp][] = [
  ['string', quoted('"')],
  ['character', quoted("'")],
  ['identifier', new RegExp(String.raw`[A-Za-z_$](?:(?:${SPLICE})*[\w$])*`, 'y')],
  ['number', /\.?\d(?:[eEpP][+-]|[\w.])*/y],
  ['invalid', /\/\*[^]*/y],
  ['punctuator', /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[~?:;,.()[\]{}#]/y],
  ['invalid', /[^]/uy],
];

/** Never fails: what is not C becomes an `invalid` token, which is an error only if it reaches the parser. */
export function tokenize(source: string, file: string): Token[] {
  const tokens: Token[] = [];
  let [offset, line, lineStart] = [0, 1, 0];
  let [startsLine, spaced] = [true, false];

  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.test(source) ? source.slice(offset, pattern.lastIndex) : undefined;
  };
  const advance = (length: number): void => {
    for (const end = offset + length; offset < end; offset++) {
      const code = source.charCodeAt(offset);
      if (code !== 10 && (code !== 13 || source.charCodeAt(offset + 1) === 10)) continue;
      line++;
      lineStart = offset + 1;
    }
  };
  const push = (kind: Token['kind'], raw: string): void => {
    const text = raw.includes('\\') ? raw.replace(SPLICES, '') : raw;
    const column = offset - lineStart + 1;
    tokens.push({ kind, text, startsLine, spaced, file, line, column, start: offset, end: offset + raw.length });
    startsLine = spaced = false;
    advance(raw.length);
  };

  while (offset < source.length) {
    const newline = match(NEWLINE);
    const blank = newline ?? match(BLANK);
    if (blank !== undefined) {
      startsLine ||= newline !== undefined;
      spaced = true;
      advance(blank.length);
      continue;
    }
    for (const [kind, pattern] of PATTERNS) {
      const raw = match(pattern);
      if (raw === undefined) continue;
      push(kind, raw);
      break;
    }
  }
  startsLine = true;
  push('end', '');
  return tokens;
}

export function describeInvalid({ text }: Token): string {
  if (text.startsWith('/*')) return 'This comment is never closed.';
  if (text === '"' || text === "'") return `The closing ${text} is missing on this line.`;
  if ('“”‘’'.includes(text)) return `C needs a straight quotation mark, not ${text}.`;
  if ('−–—'.includes(text)) return `C needs a plain minus sign, not ${text}.`;
  return `The character ${JSON.stringify(text)} has no meaning in C.`;
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `auto break case char const continue default do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while _Bool`.split(
    /\s+/,
  ),
);
