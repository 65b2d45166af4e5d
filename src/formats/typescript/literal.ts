export type Literal = string | number | boolean | undefined | Literal[] | { [key: string]: Literal };

const LINE_WIDTH = 100;
// Line ends of every kind, other control characters, and halves of a surrogate pair.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029]/gu;

const escaped = (character: string): string =>
  character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&').replace(UNPRINTABLE, escaped)}'`;

function stringLiteral(text: string): string {
  if (!text.includes('\n')) return quoted(text);
  const body = text
    .replace(/[`\\]|\$(?=\{)/g, '\\$&')
    .replace(UNPRINTABLE, (character) => ('\n\t'.includes(character) ? character : escaped(character)));
  return `\`${body}\``;
}

function keyOf(name: string): string {
  // As a plain key, this one would set the object's prototype.
  if (name === '__proto__') return `['${name}']`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name);
}

/** Source for a value, on one line if that fits after `used` columns. Undefined properties are left out. */
export function literal(value: Literal, indent: string, used = indent.length): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object') return String(value);
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const parts = Array.isArray(value)
    ? value.map((item) => literal(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : `${keyOf(key)}: ${literal(item, inner, inner.length + key.length)}`,
      );
  const space = Array.isArray(value) || parts.length === 0 ? '' : ' ';
  const line = `${open}${space}${parts.join(', ')}${space}${close}`;
  return used + line.length <= LINE_WIDTH && !line.includes('\n')
    ? line
    : `${open}\n${parts.map((part) => `${inner}${part},\n`).join('')}${indent}${close}`;
}
