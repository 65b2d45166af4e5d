import { CONSTANTS, MATH_FUNCTIONS } from '../../../lang/expression/maths.ts';
import type { OperatorLetter } from '../../../lang/expression/measure-operators.ts';
import { REFERENCE_TARGETS, printName, printReference, quoteName } from '../../../lang/expression/print.ts';
import { SUBNET_FUNCTIONS } from '../../../lang/expression/subnet-calls.ts';
import { NAME_PART, type ReferenceKind } from '../../../lang/expression/syntax.ts';
import type { FieldSite } from '../../../model/check-expression.ts';
import type { ExpressionScope } from '../../../model/expressions.ts';
import { conditionOf } from '../../../model/measure-lines.ts';
import type { Submodel } from '../../../model/schema.ts';
import { colourWords, definitionWords } from './colour-completions.ts';
import type { Completion, Completions } from './completion.ts';

const MAX_COMPLETIONS = 8;
const WORD_BEFORE = new RegExp(`#?(?:${NAME_PART}|\\.)*$`, 'u');
const WORD_AFTER = new RegExp(`^${NAME_PART}*`, 'u');
const QUOTED_AFTER = new RegExp(String.raw`^(?:[^"()]*"\s*\)?|${NAME_PART}*\)?)`, 'u');
const QUERIES: Record<ExpressionScope, ReferenceKind[]> = {
  constant: [],
  marking: ['mark', 'fmark', 'enabled', 'rate'],
  density: ['mark', 'fmark', 'enabled', 'rate'],
  measures: ['measure'],
};

/** The functions whose first argument is a subnet. They are offered only in a model that has one. */
const OVER_COPIES: Record<ExpressionScope, string[]> = {
  constant: ['index'],
  marking: Object.keys(SUBNET_FUNCTIONS),
  density: Object.keys(SUBNET_FUNCTIONS),
  measures: [],
};

const OPERATORS: Completion[] = Object.entries({
  P: 'probability',
  E: 'mean',
  X: 'throughput',
  T: 'mean time until',
  H: 'mean spell',
} satisfies Record<OperatorLetter, string>).map(([name, detail]) => ({
  name,
  insert: `${name}{`,
  detail,
  builtIn: true,
  continues: true,
}));

const UNTILS: Completion[] = Object.entries({
  'U ': 'until',
  'U<=': 'until, by a time',
  'U[': 'until, between times',
}).map(([insert, detail]) => ({ name: 'U', insert, detail, builtIn: true }));

function namesFor(query: ReferenceKind, model: Submodel): string[] {
  const kind = REFERENCE_TARGETS[query];
  if (kind === 'measure')
    return model.measures.flatMap((measure) => (query === 'measure' || conditionOf(measure) ? measure.label : []));
  const nodes =
    kind === 'place' ? model.places.filter(({ fluid }) => fluid === (query === 'fmark')) : model.transitions;
  return nodes.map(({ name }) => name);
}

function references(queries: ReferenceKind[], model: Submodel): Completion[] {
  return queries.flatMap((query) =>
    namesFor(query, model).map((name) => ({
      name,
      insert: printReference(query, name),
      detail: REFERENCE_TARGETS[query],
    })),
  );
}

const readsMarking = (scope: ExpressionScope): boolean => scope === 'marking' || scope === 'density';

function words(
  scope: ExpressionScope,
  queries: ReferenceKind[],
  model: Submodel,
  functions: readonly string[],
): Completion[] {
  const call = (name: string, opening = '('): Completion => ({
    name,
    insert: name + opening,
    detail: 'function',
    builtIn: true,
  });
  return [
    ...(scope === 'density' ? [{ name: 't', insert: 't', detail: 'the time' }] : []),
    ...model.parameters.map(({ name, value }) => ({ name, insert: name, detail: `= ${value}` })),
    ...references(queries, model),
    ...(readsMarking(scope) ? functions : []).map((name) => ({ ...call(name), builtIn: false })),
    ...queries.map((query) => ({ ...call(query, '("'), continues: true })),
    ...(model.subnets.length > 0 ? OVER_COPIES[scope] : []).map((name) => ({
      ...call(name),
      detail: name === 'index' ? 'of this copy' : 'over copies',
      continues: true,
    })),
    ...Object.keys(MATH_FUNCTIONS).map((name) => call(name)),
    ...[...CONSTANTS.keys()].map((name) => ({ name, insert: name, detail: 'constant', builtIn: true })),
  ];
}

/** An exact match comes first, so that Enter never swaps a finished name for a longer one. */
function matching(items: Completion[], prefix: string): Completion[] {
  const found = items.filter(({ name }) => name.toLowerCase().startsWith(prefix.toLowerCase()));
  return [...found.filter(({ name }) => name === prefix), ...found.filter(({ name }) => name !== prefix)].slice(
    0,
    MAX_COMPLETIONS,
  );
}

/** What could stand at the caret, and the part of the text that it would replace. */
export function complete(
  text: string,
  caret: number,
  ofField: ExpressionScope,
  model: Submodel,
  functions: readonly string[] = [],
  isMeasure = false,
  site?: FieldSite,
): Completions {
  const [before, after] = [text.slice(0, caret), text.slice(caret)];
  const unquoted = before.replace(/"(?:[^"\\]|\\[^])*"/g, (string) => ' '.repeat(string.length));
  const letter = isMeasure ? /(\w)\s*\{[^{}]*$/.exec(unquoted)?.[1] : undefined;
  const scope = letter ? 'marking' : ofField;
  const queries: ReferenceKind[] = isMeasure
    ? [...new Set([...QUERIES[scope], letter ? 'condition' : 'measure'] as const)]
    : QUERIES[scope];
  if (letter === 'X') {
    const start = unquoted.lastIndexOf('{') + 1;
    const items = model.transitions.map(({ name }) => ({ name, insert: `${printName(name)}}`, detail: 'transition' }));
    const end = caret + (/^[^{}]*\}/.exec(after) ?? WORD_AFTER.exec(after)!)[0].length;
    return { start, end, items: matching(items, before.slice(start).replace(/^\s*"?/, '')) };
  }
  if (site?.owner.kind === 'colourClass') {
    const [typed, [rest]] = [/[\p{L}_][\p{L}\d_]*$|$/u.exec(before)![0], WORD_AFTER.exec(after)!];
    const start = caret - typed.length;
    return {
      start,
      end: caret + rest.length,
      items: matching(definitionWords(before.slice(0, start), model, site.owner.id), typed),
    };
  }

  const quote = unquoted.indexOf('"');
  if (quote >= 0) {
    const query = queries.find((name) => new RegExp(`\\b${name}\\s*\\(\\s*$`).test(unquoted.slice(0, quote)));
    const items = (query ? namesFor(query, model) : []).map((name) => ({
      name,
      insert: `${quoteName(name)})`,
      detail: REFERENCE_TARGETS[query!],
    }));
    return {
      start: quote,
      end: caret + QUOTED_AFTER.exec(after)![0].length,
      items: matching(items, before.slice(quote + 1)),
    };
  }
  const typed = before.slice(before.search(WORD_BEFORE));
  const span = { start: caret - typed.length, end: caret + WORD_AFTER.exec(after)![0].length };
  if (/^[\d.]/.test(typed)) return { ...span, items: [] };
  const callee = /(\w+)\s*\(\s*$/.exec(before.slice(0, span.start))?.[1] ?? '';
  if (model.subnets.length > 0 && OVER_COPIES[scope].includes(callee) && !functions.includes(callee)) {
    const ending = /^\s*[,)]/.test(text.slice(span.end)) ? '' : callee === 'index' ? ')' : ', ';
    const subnets = model.subnets.map(({ name }) => ({ name, insert: printName(name) + ending, detail: 'subnet' }));
    return { ...span, items: matching(subnets, typed) };
  }
  if (typed.startsWith('#'))
    return {
      ...span,
      items: matching(references(readsMarking(scope) ? ['mark', 'fmark'] : [], model), typed.slice(1)),
    };
  const hasVariables = scope === 'marking' && !isMeasure && ['transition', 'arc'].includes(site?.owner.kind ?? 'arc');
  const colours = colourWords(unquoted.slice(0, span.start), model, hasVariables, site?.multisetOf);
  if (colours.isDue) return { ...span, items: matching(colours.items, typed), isDue: true };
  const ofColours = readsMarking(scope) || site?.multisetOf ? colours.items : [];
  const followsValue = /[\p{L}\d_")]\s+$/u.test(before.slice(0, span.start));
  const notation = !isMeasure ? [] : !letter ? OPERATORS : letter === 'P' && followsValue ? UNTILS : [];
  // An operator comes first only once its capital is typed, so that Enter still takes a name.
  const isMeant = typed === '' || notation.some(({ name }) => name === typed);
  return {
    ...span,
    items: matching([...(isMeant ? notation : []), ...ofColours, ...words(scope, queries, model, functions)], typed),
  };
}
