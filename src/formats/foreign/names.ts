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

/** ASCII letters, digits and `_`, not starting with a digit. Greek is spelt out, and other letters go by their codes. */
export function toIdentifier(name: string): string {
  const spell = (letter: string): string => greekName(letter) ?? `u${letter.codePointAt(0)!.toString(16)}`;
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .normalize('NFC')
    .replaceAll('ß', 'ss')
    .replace(/(?!\w)\p{L}/gu, spell)
    .replace(/\W+/g, '_');
  return /^[A-Za-z_]/.test(plain) ? plain : `n${plain}`;
}

/**
 * For the nodes of an unfolded net: `up[2]` becomes `up_2`, and `fail[x=a]` becomes `fail_a`. A node that a user has
 * called `p[a]` must stay `p_a_`, which programs may look for.
 */
export function unfoldedIdentifier(name: string): string {
  const { stem = name, colours = [] } = splitColouredName(name) ?? {};
  return toIdentifier([stem.replace(/\[(\d+)\](?=(\[\d+\])*$)/g, '_$1'), ...colours].join('_'));
}

/** A name that a parameter may have, which is the same if it is one already. */
export function toParameterName(name: string): string {
  return isIdentifier(name) ? name : toIdentifier(name);
}

/** On one line, with single spaces. */
export function tidyName(name: string): string {
  return name.replace(/\s+/g, ' ').trim();
}
