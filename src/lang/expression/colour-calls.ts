// The operators on colours. In a syntax tree each is a call whose name no function can have.
import type { ExpressionNode } from './syntax.ts';

export const COLOUR_CALLS = {
  /** `x++`, of one argument. */
  successor: '++',
  predecessor: '--',
  /** `x in Sub`, of a colour and a name. `x !in Sub` is its negation. */
  isIn: '_ in _',
  /** `CN[x]`. */
  number: 'CN[]',
  /** `@[0]` in a filter, of a number. */
  member: '@[]',
  /** `#p[x, All]`, of the reference to the place and then the components. */
  tokens: '#[]',
  /** `Subclass[x]`, in a component or after `in`: the subclass that holds a colour. */
  subclass: 'Subclass[]',
} as const;

const NAMES = new Set<string>(Object.values(COLOUR_CALLS));

export const isColourCall = (node: ExpressionNode): boolean => node.kind === 'call' && NAMES.has(node.name);

export const ALL = 'All';
