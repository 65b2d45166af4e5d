// The colours of a .net file, in the words of GreatSPN's newer editor.
import type { Declarations } from '../pnpro/read-colours.ts';
import type { Definitions } from './parse.ts';

const TUPLE = /<([^<>=[\]]+)>/g;

/** `S` is `All`, `S Sub` a subclass, `!x` and `^x` are `x++` and `x--`, `d(x) = Sub` is `x in Sub`, and `d(x)` is `Subclass[x]`. */
export function inNewWords(text: string): string {
  return text
    .replace(
      /\bd\(\s*(\w+)\s*\)\s*(==?|<>|[/!]=)\s*(?:S\s+)?(\w+\b(?:\(\s*\w+\s*\))?)/g,
      (_, x, sign: string, subclass) => (sign.startsWith('=') ? `${x} in ${subclass}` : `not (${x} in ${subclass})`),
    )
    .replace(
      /((?:[!^]\s*)+)([A-Za-z_]\w*)/g,
      (_, signs: string, x) => x + signs.replace(/\S\s*/g, (sign) => (sign[0] === '!' ? '++' : '--')),
    )
    .replace(TUPLE, (tuple) => tuple.replace(/\bS\s+(?=\w)/g, '').replace(/\bS\b/g, 'All'))
    .replace(/\bd\(\s*(\w+)\s*\)/g, 'Subclass[$1]');
}

/** The files declare no variables, so each takes the class of the first tuple in which it stands. */
export function declarationsOf(named: Definitions['named'], arcs: { text: string; domain: string[] }[]): Declarations {
  const bodies = new Map(named.flatMap(({ name, kind, body }) => (kind === 'c' ? [[name, body] as const] : [])));
  const classes = new Map<string, string>();
  for (const [name, body] of bodies) {
    const [, order, list] = /^([ou])\s+([^{}]+)$/.exec(body) ?? [];
    if (!list) continue;
    const parts = list.split(',').map((part) => part.trim());
    const written = parts.map((part) => `${bodies.get(part)?.replace('-', '..') ?? ''} is ${part}`);
    classes.set(name, (order === 'o' ? 'circular ' : '') + written.join(' + '));
  }
  const isColour = (word: string): boolean =>
    [...bodies.values()].some((body) => {
      const [, prefix, inside = ''] = /^(\w*)\s*\{([^]*)\}$/.exec(body) ?? [];
      if (!inside.includes('-')) return inside.split(',').some((colour) => colour.trim() === word);
      return word.startsWith(prefix) && /^\d+$/.test(word.slice(prefix.length));
    });
  const variables = new Map<string, string>();
  for (const { text, domain } of arcs)
    for (const [, tuple] of text.matchAll(TUPLE))
      tuple.split(',').forEach((component, at) => {
        for (const word of component.match(/[A-Za-z_]\w*\b(?!\()/g) ?? [])
          if (domain[at] && word !== 'S' && !bodies.has(word) && !variables.has(word) && !isColour(word))
            variables.set(word, domain[at]);
      });
  return { classes, variables, multisets: new Map() };
}
