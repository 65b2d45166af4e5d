// Multisets of tuples of colours, in GreatSPN's notation: `2<x, All - y> + [x != y]<y++, a>`.
import { ExpressionError, Parser, type ParseOptions } from './parse.ts';
import { PRECEDENCE, type ExpressionNode, type Span } from './syntax.ts';
import { tokenize } from './tokenize.ts';

/** `count [guard] <tuple> [filter]`. All that a place holds, `#p`, has that reference as its count, and no components. */
export interface MultisetTerm extends Span {
  sign: 1 | -1;
  count?: ExpressionNode;
  guard?: ExpressionNode;
  /** Each component is a name, one of `COLOUR_CALLS`, or a binary `+` or `-` whose right side is one of those. */
  tuple: ExpressionNode[];
  filter?: ExpressionNode;
}

/** `0` has no terms. Throws an `ExpressionError` that says where the text goes wrong. */
export function parseMultiset(source: string, options: ParseOptions = {}): MultisetTerm[] {
  const tokens = tokenize(source, true).filter(
    ({ kind, text }, at, all) => !(kind === 'symbol' && text === '*' && ['<', '['].includes(all[at + 1].text)),
  );
  return new MultisetParser(tokens, options).terms();
}

export const expressionsOf = ({ count, guard, tuple, filter }: MultisetTerm): ExpressionNode[] =>
  [count, guard, ...tuple, filter].filter((part) => part !== undefined);

class MultisetParser extends Parser {
  terms(): MultisetTerm[] {
    const terms = this.term(1);
    while (this.peek().kind !== 'end') {
      if (!this.accept('+') && !this.accept('-')) throw new ExpressionError('Expected "+" or "-".', this.peek());
      terms.push(...this.term(this.sees('+', -1) ? 1 : -1));
    }
    return terms;
  }

  private term(sign: 1 | -1): MultisetTerm[] {
    const { start } = this.peek();
    const count = this.sees('<') || this.sees('[') ? undefined : this.binary(PRECEDENCE['*']);
    const guard = this.condition();
    if (count && !guard && !this.sees('<')) {
      const { end } = this.peek(-1);
      if (count.kind === 'number' && count.value === 0) return [];
      if (count.kind === 'reference' && count.to === 'mark') return [{ sign, count, tuple: [], start, end }];
      throw new ExpressionError('The place has colours, so write a tuple, as in <x> or 2<All>.', { start, end });
    }
    this.expect('<');
    const tuple = this.components('>');
    return [{ sign, count, guard, tuple, filter: this.condition(), start, end: this.peek(-1).end }];
  }

  private condition(): ExpressionNode | undefined {
    if (!this.accept('[')) return undefined;
    const condition = this.conditional();
    this.expect(']');
    return condition;
  }
}
