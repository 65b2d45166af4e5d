// Interval arithmetic. Rounding is monotone, so the ends of a range bound the rounded values too.
import type { NetDefinition } from '../net/definition.ts';
import { MAX_TOKENS } from '../net/errors.ts';
import { isCondition, oncePerSum, subterms, type Term } from '../net/term.ts';
import { fixedArcs, type FixedArc } from '../structure/incidence.ts';

/** Ends that are not numbers say that nothing is known, and they spread through the arithmetic. */
export type Range = [low: number, high: number];

const ARITHMETIC: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  sum: (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  min: Math.min,
  max: Math.max,
};

const RANGES_OF_SUMS = new WeakMap<Term, Range>();

/** Whether a folded term is above 0 and finite wherever the transition has its inputs. Most rates are. */
export function isSurelyPositive(rate: Term, definition: NetDefinition, transition: number): boolean {
  const [low, high] = rangeOf(rate, fixedArcs(definition, definition.transitions[transition].inputs));
  return low > 0 && high < Infinity;
}

function rangeOf(term: Term, inputs: FixedArc[]): Range {
  if (term.kind === 'constant') return [term.value, term.value];
  if (term.kind === 'tokens') return [inputs.find(({ place }) => place === term.place)?.count ?? 0, MAX_TOKENS];
  // Many transitions share a sum, so its range rests on the inputs of none.
  const known = term.kind === 'sum' ? [] : inputs;
  return oncePerSum(RANGES_OF_SUMS, term, () =>
    combine(
      term,
      subterms(term).map((part) => rangeOf(part, known)),
    ),
  );
}

function combine(term: Term, parts: Range[]): Range {
  if (parts.length === 0 || parts.flat().some(Number.isNaN)) return [NaN, NaN];
  if (isCondition(term)) return [0, 1];
  if (term.kind === 'conditional') return spanOf([...parts[1], ...parts[2]]);
  const name = term.kind === 'binary' ? term.operator : term.kind === 'math' ? term.name : term.kind;
  if (name === 'floor') return spanOf(parts[0].map(Math.floor));
  const apply = ARITHMETIC[name];
  const isUndefined = (name === '/' && parts[1][0] <= 0) || (name === '*' && !parts.flat().every(Number.isFinite));
  if (!apply || isUndefined) return [NaN, NaN];
  return parts.reduce((left, right) => spanOf(left.flatMap((one) => right.map((other) => apply(one, other)))));
}

export const spanOf = (values: number[]): Range => [Math.min(...values), Math.max(...values)];
