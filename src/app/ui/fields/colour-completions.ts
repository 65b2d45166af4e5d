import { ALL } from '../../../lang/expression/colour-calls.ts';
import { NAME } from '../../../lang/expression/syntax.ts';
import { hasColours, type SimpleClass } from '../../../model/colours.ts';
import { colourTableOf } from '../../../model/edits/names.ts';
import type { Submodel } from '../../../model/schema.ts';
import type { Completion, Completions } from './completion.ts';

const PLACE_BEFORE = new RegExp(`#(${NAME})$`, 'u');

const word = (name: string, detail: string): Completion => ({ name, insert: name, detail });

/** The tuple that is open at the end of the text, as in `<x, ` or `#p[`: the name of its place, and which component. */
function openTuple(before: string, multisetOf?: string): { place?: string; component: number } | undefined {
  const open: { bracket: string; place?: string; component: number }[] = [];
  for (const { 0: mark, index } of before.matchAll(/[<>()[\],]/g)) {
    const last = open.at(-1);
    if (mark === '(') open.push({ bracket: mark, component: 0 });
    else if (mark === '[')
      open.push({ bracket: mark, place: PLACE_BEFORE.exec(before.slice(0, index))?.[1], component: 0 });
    else if (mark === '<' && !last && multisetOf !== undefined)
      open.push({ bracket: mark, place: multisetOf, component: 0 });
    else if (mark === ',' && last) last.component++;
    else if (mark === ')' || mark === ']' || (mark === '>' && last?.bracket === '<')) open.pop();
  }
  return open.at(-1);
}

/** The colours, variables and subclasses that could follow the text. In a tuple they are those of the component's class. */
export function colourWords(
  before: string,
  model: Submodel,
  hasVariables: boolean,
  multisetOf?: string,
): Pick<Completions, 'items' | 'isDue'> {
  if (!hasColours(model)) return { items: [] };
  const { domains, variables, simpleClasses } = colourTableOf(model);
  const variablesOf = (one: SimpleClass): Completion[] =>
    [...variables].flatMap(([name, own]) => (hasVariables && own === one ? word(name, `in ${one.name}`) : []));
  const coloursOf = (one: SimpleClass): Completion[] => one.colours.map((name) => word(name, one.name));
  const subclassesOf = (one: SimpleClass): Completion[] =>
    [...one.subclasses.keys()].map((name) => word(name, 'subclass'));

  if (/\bin\s+$/.test(before)) return { items: simpleClasses.flatMap(subclassesOf), isDue: true };
  const { place = '', component = 0 } = openTuple(before, multisetOf) ?? {};
  const within = domains.get(place)?.[component];
  if (within) {
    const items = [...variablesOf(within), word(ALL, 'every colour'), ...subclassesOf(within), ...coloursOf(within)];
    return { items: /(?:[<[,]|[^+]\+|[^-]-)\s*$/.test(before) ? items : [], isDue: true };
  }
  const number: Completion = { name: 'CN', insert: 'CN[', detail: "a colour's number", builtIn: true, continues: true };
  return { items: [...simpleClasses.flatMap(variablesOf), ...simpleClasses.flatMap(coloursOf), number] };
}

/** In the definition of a class: parameters in the bounds of a range, and other classes in a product. */
export function definitionWords(before: string, model: Submodel, id: string): Completion[] {
  const inBraces = /\{[^}]*$/.exec(before)?.[0];
  if (inBraces)
    return inBraces.includes('..') ? model.parameters.map(({ name, value }) => word(name, `= ${value}`)) : [];
  if (before.includes('{')) return [];
  const classes = model.colourClasses.flatMap((one) => (one.id === id ? [] : word(one.name, 'class')));
  return before.trim() === ''
    ? [...classes, { name: 'circular', insert: 'circular ', detail: 'in a ring', builtIn: true }]
    : classes;
}
