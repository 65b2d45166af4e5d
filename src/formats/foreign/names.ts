import { isIdentifier } from '../../lang/expression/syntax.ts';
import { splitColouredName } from '../../model/colours.ts';

/** Keeps every name that is the first of its kind and not in `reserved`, and numbers the others. */
export function uniqueNames(wanted: readonly string[], reserved: Iterable<string> = []): string[] {
  const given = new Set(reserved);
  const taken = new Set([...given, ...wanted]);
  const lastNumber = new Map<string, number>();
  return wanted.map((stem) => {
    let name = stem;
    if (given.has(stem)) {
      let number = lastNumber.get(stem) ?? 1;
      while (taken.has(name)) name = `${stem}_${++number}`;
      lastNumber.set(stem, number);
    }
    given.add(name);
    taken.add(name);
    return name;
  });
}

/** In the order of Unicode, from U+03B1. The final sigma has a place of its own. */
const GREEK_NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
  varsigma sigma tau upsilon phi chi psi omega`.split(/\s+/);

/** A Greek letter's name, as `lambda` or `Lambda`. */
export function greekName(letter: string): string | undefined {
  const small = letter.toLowerCase();
  const name = GREEK_NAMES[small.charCodeAt(0) - 0x3b1];
  return name && (small === letter ? name : name[0].toUpperCase() + name.slice(1));
}

/**
 * ASCII letters, digits and `_`, not starting with a digit. Greek is spelt out, other letters go by their codes, and
 * the copy `up[2]` becomes `up_2`, as the binding `fail[x=a]` becomes `fail_a`.
 */
export function toIdentifier(name: string): string {
  const spell = (letter: string): string => greekName(letter) ?? `u${letter.codePointAt(0)!.toString(16)}`;
  const coloured = splitColouredName(name);
  if (coloured) return toIdentifier([toIdentifier(coloured.stem), ...coloured.colours].join('_'));
  const plain = name
    .replace(/\[(\d+)\](?=(\[\d+\])*$)/g, '_$1')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .normalize('NFC')
    .replaceAll('ß', 'ss')
    .replace(/(?!\w)\p{L}/gu, spell)
    .replace(/\W+/g, '_');
  return /^[A-Za-z_]/.test(plain) ? plain : `n${plain}`;
}

/** A name that a parameter may have, which is the same if it is one already. */
export function toParameterName(name: string): string {
  return isIdentifier(name) ? name : toIdentifier(name);
}

/** On one line, with single spaces. */
export function tidyName(name: string): string {
  return name.replace(/\s+/g, ' ').trim();
}
