// Parses GreatSPN's expressions by recursive descent, which the limits keep shallow. It follows
// the grammar, ExprLang.g4 in github.com/greatspn/SOURCES, and leaves types to the reader. A `Dialect` adapts it to
// the languages of the older GreatSPN, TimeNET and ORIS, which differ from it in little but spelling.
import { ModelError } from '../../lang/model-error.ts';
import { attempt } from '../foreign/attempt.ts';

/** The syntax tree of a GreatSPN expression. Operators, `If[..]`, `when`, `P{..}` and the like are all calls. */
export type Formula =
  | { kind: 'number'; text: string }
  | { kind: 'name' | 'place' | 'measure'; name: string }
  | { kind: 'call'; name: string; args: Formula[] };

export interface Dialect {
  /** Other spellings of operators and keywords. `?` stands for TimeNET's `IF`. */
  synonyms?: Record<string, string>;
  /** Arguments may stand in round brackets. */
  roundCalls?: true;
  /** Allows `^`, and says what `-a^b` is. */
  power?: '-(a^b)' | '(-a)^b';
  /** Allows the terms of a coloured net. */
  colours?: {
    /** Whether a constant, or a place after `#`, stands for a multiset. */
    isMultiset(name: string): boolean;
    /** A `[` after such a name opens a guard, and no call. */
    isConstant(name: string): boolean;
  };
}

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|<->|->|<>|&&|\|\||[<>=!/]=|\S)/gu;
const COLOUR_TOKEN = new RegExp(TOKEN.source.replace('<->', String.raw`\+\+|--|!in\b|<->`), 'gu');
const LEVELS = [['<->'], ['->'], ['||'], ['&&'], ['==', '=', '!=', '<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const COMPARISON_LEVEL = 4;
const SUM_LEVEL = 5;
const MAX_TOKENS = 2000;
const MAX_DEPTH = 100;

export const call = (name: string, ...args: Formula[]): Formula => ({ kind: 'call', name, args });
const [ZERO, ONE] = ['0', '1'].map((text): Formula => ({ kind: 'number', text }));
const isName = (token = ''): boolean => /^[\p{L}_]/u.test(token);

export const parseFormula = (source: string, dialect: Dialect = {}): Formula => parse(source, dialect, false);

/** A `sum` of terms, each a place, a constant, a `sum`, the `negate` of one, or `tuple(count, guard, filter, ...)`. */
export const parseMultiset = (source: string, dialect: Dialect): Formula => parse(source, dialect, true);

function parse(source: string, { synonyms = {}, roundCalls, power, colours }: Dialect, isMultiset: boolean): Formula {
  const tokens = [...source.trim().matchAll(colours ? COLOUR_TOKEN : TOKEN)].map((match) => match[1]);
  /** A multiset may have any number of terms, since they do not nest. */
  let start = 0;
  let [at, depth] = [0, 0];
  const next = (): string => (Object.hasOwn(synonyms, tokens[at]) ? synonyms[tokens[at]] : tokens[at]);
  const accept = (token: string): boolean => next() === token && ++at > 0;
  const acceptCase = (): boolean => accept('when') || accept('?');
  const unexpected = (): ModelError =>
    new ModelError(at < tokens.length ? `"${tokens[at]}" is out of place` : 'it ends too soon');
  const before = (end: string, formula = whole()): Formula => {
    if (!accept(end)) throw unexpected();
    return formula;
  };

  /** In a measure, `a IF c` is the mean of `a` given `c`. */
  function whole(): Formula {
    const formula = binary(0);
    return accept('?') ? call('given', formula, binary(0)) : formula;
  }

  function binary(level: number): Formula {
    if (level === LEVELS.length) return powers();
    let left = binary(level + 1);
    for (let operator = next(); LEVELS[level].some(accept); operator = next())
      left = call(operator.replace(/^=$/, '=='), left, binary(level + 1));
    return left;
  }

  function powers(): Formula {
    let left = operand();
    while (power && accept('^')) left = call('Pow', left, operand());
    return left;
  }

  function operand(): Formula {
    if (at - start > MAX_TOKENS) throw new ModelError('it is too long');
    if (++depth > MAX_DEPTH) throw new ModelError('it nests too deeply');
    const formula = colours ? shifted(primary()) : primary();
    depth--;
    if (!colours || !['in', '!in'].includes(next())) return formula;
    const [keyword, test] = [tokens[at++], call('in', formula, set())];
    return keyword === 'in' ? test : call('!', test);
  }

  function primary(): Formula {
    if (accept('(')) return before(')');
    if (accept('-')) return call('negate', power === '-(a^b)' ? powers() : operand());
    if (power && accept('+')) return operand();
    // Unlike C's, this takes in a whole comparison.
    if (accept('!')) return call('!', binary(COMPARISON_LEVEL));
    if (acceptCase()) return cases();
    if (accept('ever')) return otherwise();
    if (accept('#')) {
      if (!isName(tokens[at])) throw unexpected();
      return { kind: 'place', name: tokens[at++] };
    }
    if (colours && next() === '@') return set();
    if (!isName(tokens[at]) && !/^\.?\d/.test(tokens[at] ?? '')) throw unexpected();
    const token = tokens[at++];
    if (accept('{')) return call(`${token}{}`, before('}'));
    if (colours && token === 'Card' && accept('[')) return call(token, before(']', multiset()));
    if (!(colours && (!isName(token) || colours.isConstant(token))) && accept('[')) return call(token, ...list(']'));
    if (roundCalls && isName(token) && accept('(')) return call(token, ...list(')'));
    const atom: Formula = isName(token) ? { kind: 'name', name: token } : { kind: 'number', text: token };
    // A measure's coefficient needs no sign of multiplication: 2 P{..}.
    return isName(tokens[at]) && tokens[at + 1] === '{' ? call('*', atom, primary()) : atom;
  }

  function list(end: string): Formula[] {
    const items = [binary(0)];
    while (accept(',')) items.push(binary(0));
    if (!accept(end)) throw unexpected();
    return items;
  }

  /** `when a : x; when b : y; ever z;`, where TimeNET has no semicolons. */
  function cases(): Formula {
    const [test, yes] = [before(':'), binary(0)];
    accept(';');
    if (acceptCase()) return call('If', test, yes, cases());
    if (!accept('ever')) throw unexpected();
    return call('If', test, yes, otherwise());
  }

  function otherwise(): Formula {
    const value = binary(0);
    accept(';');
    return value;
  }

  function shifted(colour: Formula): Formula {
    for (; (next() === '++' || next() === '--') && at - start <= MAX_TOKENS; at++) colour = call(next(), colour);
    return colour;
  }

  /** A colour or a set of them. In a filter, `@C[1]` is the member's second component of the class C. */
  function set(): Formula {
    if (at - start > MAX_TOKENS) throw new ModelError('it is too long');
    if (accept('@')) {
      const within = isName(next()) && next() !== 'in' ? tokens[at++] : '';
      return shifted(call('@', { kind: 'name', name: within }, accept('[') ? before(']') : ZERO));
    }
    if (!isName(next())) throw unexpected();
    const name = tokens[at++];
    return name === 'Subclass' && accept('[') ? call(name, before(']', set())) : shifted({ kind: 'name', name });
  }

  function multiset(): Formula {
    if (++depth > MAX_DEPTH) throw new ModelError('it nests too deeply');
    const terms = [term()];
    while (next() === '+' || next() === '-') terms.push(tokens[at++] === '+' ? term() : call('negate', term()));
    depth--;
    return { kind: 'call', name: 'sum', args: terms };
  }

  function term(): Formula {
    if (isMultiset) start = at;
    if (next() === '#' && colours?.isMultiset(tokens[at + 1])) return primary();
    if (colours?.isMultiset(next())) return { kind: 'name', name: tokens[at++] };
    // A bracket opens a multiset or a count, which only trying tells.
    const [from, level] = [at, depth];
    const inner = accept('(') && attempt(() => before(')', multiset()));
    if (inner && !(inner instanceof ModelError) && next() !== '<') return inner;
    [at, depth] = [from, level];
    const count = next() === '<' || next() === '[' ? ONE : binary(SUM_LEVEL);
    const test = (): Formula => (accept('[') ? before(']') : { kind: 'name', name: 'True' });
    const [guard, components] = [test(), [] as Formula[]];
    if (!accept('<')) throw unexpected();
    do {
      let component = set();
      while (next() === '+' || next() === '-') component = call(tokens[at++], component, set());
      components.push(component);
    } while (accept(','));
    if (!accept('>')) throw unexpected();
    return call('tuple', count, guard, test(), ...components);
  }

  const formula = isMultiset ? multiset() : whole();
  accept(';');
  if (at < tokens.length) throw unexpected();
  return formula;
}

/** Rebuilds a formula from the top down. Where `change` gives nothing, it goes on to the arguments. */
export function rewrite(formula: Formula, change: (part: Formula) => Formula | undefined): Formula {
  const changed = change(formula);
  if (changed || formula.kind !== 'call') return changed ?? formula;
  return call(formula.name, ...formula.args.map((arg) => rewrite(arg, change)));
}

export function somePart(formula: Formula, holds: (part: Formula) => boolean): boolean {
  return holds(formula) || (formula.kind === 'call' && formula.args.some((arg) => somePart(arg, holds)));
}

export const readsMarking = (formula: Formula): boolean => somePart(formula, ({ kind }) => kind === 'place');
