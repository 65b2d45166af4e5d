import { withLibc } from '../../../cspl/libc/library.ts';
import { BUILT_IN_CONSTANTS, SPNP_VARIABLES } from '../../../cspl/spnp/constants.ts';
import { ENTRY_POINTS } from '../../../cspl/spnp/functions.ts';
import { USER_H } from '../../../cspl/spnp/header.ts';
import type { Unfolding } from '../../../engine/net/definition.ts';
import { KEYWORDS } from '../../../lang/c/lexer.ts';
import { LibraryText } from '../../../lang/c/library.ts';
import { toIdentifier } from '../../foreign/names.ts';

/** SPNP's MAX_NAME_LENGTH. */
const MAX_NET_NAME = 20;
/** What <math.h> and <stdio.h> declare on Unix, beyond the library here, and what the written file itself may. */
const ALSO_RESERVED = 'y0 y1 yn j0 j1 jn signgam significand drem getline errno main linux unix'.split(' ');

let reserved: ReadonlySet<string> | undefined;

/** The names that a file for SPNP cannot define for itself. */
export function reservedNames(): ReadonlySet<string> {
  if (reserved) return reserved;
  const library = withLibc({ declarations: USER_H });
  const constants =
    library.declarations.match(/\b(?:[A-Z][A-Z\d]*_\w+|[A-Z]{3,}|\w+_t(?:ype)?|std(?:in|out|err))\b/g) ?? [];
  const named = [...SPNP_VARIABLES, ...BUILT_IN_CONSTANTS, ...ENTRY_POINTS].map(({ name }) => name);
  reserved = new Set([...KEYWORDS, ...ALSO_RESERVED, ...constants, ...named, ...new LibraryText(library).names()]);
  return reserved;
}

/** Hands out names that differ from one another. */
export class NamePool {
  private readonly taken: Set<string>;
  private readonly maxLength: number;

  constructor(taken: Iterable<string>, maxLength = Infinity) {
    this.taken = new Set(taken);
    this.maxLength = maxLength;
  }

  take(wanted: string): string {
    const stem = toIdentifier(wanted);
    let name = stem.slice(0, this.maxLength);
    for (let count = 2; this.taken.has(name); count++)
      name = `${stem.slice(0, this.maxLength - `_${count}`.length)}_${count}`;
    this.taken.add(name);
    return name;
  }
}

/** SPNP's names start with a letter, and hold at most 20 letters, digits and underscores. A legal name is kept. */
export function legalNetNames(names: readonly string[], identifier = toIdentifier): Map<string, string> {
  const isLegal = (name: string): boolean => /^[A-Za-z]\w*$/.test(name) && name.length <= MAX_NET_NAME;
  const pool = new NamePool(names.filter(isLegal), MAX_NET_NAME);
  return new Map(names.map((name) => [name, isLegal(name) ? name : pool.take(identifier(name).replace(/^_/, 'n_'))]));
}

/**
 * As `legalNetNames`, for a net with subnets. A copy is called `up_2_0`, so its stem leaves room for the indices, and is
 * not how any other name starts before digits.
 */
export function legalStems({ subnets, copies, places, transitions }: Unfolding): Map<string, string> {
  const digits = subnets.map(() => 2);
  for (const { subnet, index } of copies.slice(1)) digits[subnet] = Math.max(digits[subnet], String(index).length);
  const suffix = (subnet: number): number => (subnet < 0 ? 0 : 1 + digits[subnet] + suffix(subnets[subnet].parent));
  const nodes = [...places, ...transitions];
  const names = legalNetNames(nodes.map(({ name }) => name));
  const extend = (longer: string, stem: string): boolean =>
    longer.startsWith(stem) && /^(_\d+)*$/.test(longer.slice(stem.length));
  for (const { name, subnet } of nodes.filter((node) => node.subnet >= 0)) {
    const [legal, room] = [names.get(name)!, Math.max(4, MAX_NET_NAME - suffix(subnet))];
    const others = [...names].flatMap(([other, stem]) => (other === name ? [] : stem));
    let stem = legal.slice(0, room);
    const clashes = (other: string): boolean => extend(other, stem) || (stem !== legal && extend(stem, other));
    for (let count = 2; others.some(clashes); count++) stem = `${legal.slice(0, room - `x${count}`.length)}x${count}`;
    names.set(name, stem);
  }
  return names;
}
