import { nodesIn, type Expression as CExpression, type Variable } from '../../../lang/c/tree.ts';
import { evaluate, type Scope } from '../../../lang/expression/evaluate.ts';
import { nodesOf, type Expression } from '../../../lang/expression/syntax.ts';
import { Fault } from '../../../lang/fault.ts';
import { named, number } from '../field.ts';
import type { Outline } from './outline.ts';
import { translate, type Meanings } from './translate.ts';

/** Stands for a part whose value only the running program knew, such as a loop's counter. */
const UNKNOWN = '?';
const MAX_SUBSTITUTIONS = 50;

export interface FormulaOptions {
  /** What a call of one of SPNP's functions stands for. */
  call?: Meanings['call'];
  reference?: Scope['reference'];
  /** What the unknown part is, given its value. By default, that number. */
  explain?: (value: number) => Expression | undefined;
}

const isUnknown = (node: Expression): boolean => node.kind === 'name' && node.name === UNKNOWN;
const holdsUnknown = (node: Expression): boolean => nodesOf(node).some(isUnknown);
export const agree = (a: number, b: number, tolerance = 4 * Number.EPSILON): boolean =>
  a === b || Math.abs(a - b) <= tolerance * Math.abs(b);

/**
 * Recovers the formulas behind the numbers that a program computed, so that a drawing follows its parameters. The C
 * expression is translated with at most one unknown part, which is solved for; a formula counts only if it gives the
 * very number that the program did.
 */
export class Formulas {
  private readonly outline: Outline;
  private readonly parameters: ReadonlySet<Variable>;
  private readonly values: ReadonlyMap<string, number>;
  private readonly carried = new Set<CExpression>();
  private readonly lost = new Set<CExpression>();

  constructor(outline: Outline, parameters: ReadonlySet<Variable>, values: ReadonlyMap<string, number>) {
    this.outline = outline;
    this.parameters = parameters;
    this.values = values;
  }

  /** The formula if there is one, and otherwise the number. */
  orNumber(written: CExpression | undefined, value: number): Expression {
    const formula = written && this.find(written, value);
    if (written && !formula) for (const node of nodesIn(written)) this.lost.add(node);
    return formula ?? number(value);
  }

  /** Whether every use of this mention of a parameter has gone into a formula. */
  carries(mention: CExpression): boolean {
    return this.carried.has(mention) && !this.lost.has(mention);
  }

  find(
    written: CExpression,
    value: number,
    { call, reference, explain = rounded }: FormulaOptions = {},
  ): Expression | undefined {
    const mentions: CExpression[] = [];
    let substitutions = 0;
    const meanings: Meanings = {
      call: call ?? ((): undefined => undefined),
      variable: (node) => {
        mentions.push(node);
        if (this.parameters.has(node.variable)) return named(node.variable.name);
        const definition = this.outline.definitions.get(node);
        return definition && substitutions++ < MAX_SUBSTITUTIONS ? translate(definition, meanings) : undefined;
      },
      settle: (found) => {
        const isKnown = (node: Expression): boolean =>
          node.kind === 'reference' || (node.kind === 'name' && !isUnknown(node));
        return !found || (holdsUnknown(found) && explain === rounded && !nodesOf(found).some(isKnown))
          ? named(UNKNOWN)
          : found;
      },
    };
    const scope = { parameters: this.values, reference };
    try {
      const formula = solve(translate(written, meanings) as Expression, value, scope, explain);
      if (!formula || !agree(evaluate(formula, scope), value)) return undefined;
      for (const mention of mentions) this.carried.add(mention);
      return formula;
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }
}

function rounded(value: number): Expression | undefined {
  const short = Number(value.toPrecision(12));
  return Number.isNaN(value) ? undefined : number(agree(short, value) ? short : value);
}

/** Undoes one operator after another on the way down to the unknown. */
function solve(
  node: Expression,
  target: number,
  scope: Scope,
  explain: (value: number) => Expression | undefined,
): Expression | undefined {
  if (isUnknown(node)) return explain(target);
  if (!holdsUnknown(node)) return node;
  if (node.kind !== 'binary' || holdsUnknown(node.left) === holdsUnknown(node.right)) return undefined;
  const side = holdsUnknown(node.left) ? 'left' : 'right';
  const other = evaluate(side === 'left' ? node.right : node.left, scope);
  const inverses: Partial<Record<string, number>> = {
    '+': target - other,
    '*': target / other,
    '-': side === 'left' ? target + other : other - target,
    '/': side === 'left' ? target * other : other / target,
  };
  const inner = inverses[node.operator];
  const solved = Number.isFinite(inner) ? solve(node[side], inner as number, scope, explain) : undefined;
  return solved && { ...node, [side]: solved };
}
