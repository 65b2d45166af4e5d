import { formatCount } from '../engine/reach/budget.ts';
import { textWidth } from '../model/geometry/text.ts';
import { copyCounts, foldCopies } from './folding.ts';
import type { Marking } from './marking.ts';
import type { NetSummary } from './session.ts';
import type { Subgraph } from './subgraph.ts';
import { brief, PLACES_ON_A_LINE } from './text.ts';

export const TEXT_SIZE = 11;
/** A line is broken between two places to stay within this width. A longer name widens its box. */
const LINE_WIDTH = 140;
/** Markings are written out if each takes no more lines than this. */
const SHORT_LINES = 2;
const MOST_LINES = 7;

export interface NodeLabel {
  lines: string[];
  /** The node from which the lines give the change. Without it, they give the tokens. */
  since?: number;
}

type Net = Pick<NetSummary, 'places' | 'unfolding'>;

/** The tokens of every marking where all are short, and otherwise the change along the first arc to it. */
export function labelNodes({ nodes, arcs }: Subgraph, net: Net): NodeLabel[] {
  const isShort = ({ marking }: { marking: Marking }): boolean => tokenLines(marking, net).length <= SHORT_LINES;
  const forward = nodes.every(isShort) ? [] : arcs.filter(({ from, to }) => nodes[from].layer < nodes[to].layer);
  const parents = new Map(forward.toReversed().map(({ from, to }) => [to, from]));
  return nodes.map(({ marking }, node) => {
    const since = parents.get(node);
    if (since === undefined) return { lines: tokenLines(marking, net) };
    const before = nodes[since].marking;
    const changes = (sign: number, symbol: string): string[] => {
      const amounts = marking.map((tokens, place) => sign * (tokens - before[place]));
      const terms = termsOf(amounts, net, (name, size) => `${symbol}${size === 1 ? '' : `${brief(size)} `}${name}`);
      return linesOf(terms, '');
    };
    const lines = [...changes(1, '+'), ...changes(-1, '−')];
    return { lines: lines.length > 0 ? lines : ['no change'], since };
  });
}

export function tokenLines(marking: Marking, net: Net): string[] {
  const terms = termsOf(marking, net, (name, tokens) => (tokens === 1 ? name : `${name}:${brief(tokens)}`));
  return terms.length > 0 ? linesOf(terms, ',') : ['empty'];
}

/** One for each positive amount, or for all the copies of a place where they have the same. */
function termsOf(amounts: number[], net: Net, write: (name: string, amount: number) => string): string[] {
  const held: { name: string; amount: number }[] = [];
  amounts.forEach((amount, place) => amount > 0 && held.push({ name: net.places[place].name, amount }));
  const copies = net.unfolding && held.length > SHORT_LINES ? copyCounts(net.unfolding) : undefined;
  return foldCopies(held, copies, ({ amount }) => amount).map(({ name, amount }) => write(name, amount));
}

/** No term is ever split. Those past the last line are counted. */
function linesOf(terms: string[], separator: string): string[] {
  const lines: string[][] = [];
  for (const term of terms.slice(0, PLACES_ON_A_LINE)) {
    const last = lines.at(-1);
    if (last && textWidth([...last, term].join(`${separator} `), TEXT_SIZE) <= LINE_WIDTH) last.push(term);
    else lines.push([term]);
  }
  const kept = lines.length > MOST_LINES ? lines.slice(0, MOST_LINES - 1) : lines;
  const rest = terms.length - kept.flat().length;
  const texts = kept.map((line, at) => line.join(`${separator} `) + (at < kept.length - 1 ? separator : ''));
  return rest > 0 ? [...texts, `and ${formatCount(rest)} more`] : texts;
}
