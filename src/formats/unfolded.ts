// A drawing without subnets or colours, for formats that have none. It is the flat net of `netOfModel`, written back as fields.
import type { ArcDefinition, NetDefinition } from '../engine/net/definition.ts';
import { netOfModel, type ModelNet } from '../engine/net/from-model.ts';
import { checkedValues } from '../engine/net/plain-net.ts';
import { printTerm } from '../engine/net/print-term.ts';
import { oncePerSum, subterms, type Term } from '../engine/net/term.ts';
import { concessionTerms } from '../engine/net/transition-terms.ts';
import { checkCodeSection } from '../cspl/code-section.ts';
import { checkModel } from '../cspl/model-net.ts';
import { asMeasureOperator } from '../lang/expression/measure-operators.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { printExpression, printReference } from '../lang/expression/print.ts';
import type { ExpressionNode } from '../lang/expression/syntax.ts';
import { replaceNodes } from '../lang/expression/templates.ts';
import { rewriteCoefficients } from '../model/expolynomial.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';
import { ModelError } from '../lang/model-error.ts';
import { hasColours } from '../model/colours.ts';
import { expressionFields } from '../model/expressions.ts';
import { plainOperand } from '../model/measure-notation.ts';
import { boundsOf } from '../model/geometry/plane.ts';
import type { Point } from '../model/drawing-schema.ts';
import { arcSchema, type Arc, type Model } from '../model/schema.ts';
import { standardQueries } from '../solvers/standard-queries.ts';

const GAP = 160;

export const UNFOLDED = 'The format has no subnets, so they are unfolded for the present counts';

export const UNFOLDED_COLOURS = 'The colours are unfolded, for the present values of the parameters';

/** A net holds each sum once, but a file repeats it for every copy that reads it. */
export function checkWrittenSums({ transitions }: NetDefinition): void {
  const known = new WeakMap<Term, number>();
  const summands = (term: Term): number =>
    oncePerSum(known, term, () =>
      subterms(term).reduce((total, part) => total + summands(part), term.kind === 'sum' ? term.args.length : 0),
    );
  const terms = transitions.flatMap((one) => [
    ...concessionTerms(one),
    ...one.outputs.map(({ multiplicity }) => multiplicity),
    ...one.flows.map(({ rate }) => rate),
    ...one.arguments,
    one.servers,
    one.weight,
    one.priority,
  ]);
  const written = terms.reduce((total, term) => total + summands(term), 0);
  if (written <= LIMITS.summands.most) return;
  const why =
    'This format repeats a total for each copy that reads it. Lower a count, or export CSPL, which has loops.';
  throw new ModelError(`${pastLimit('summands', written)} ${why}`, { code: 'limit-exceeded' });
}

/** The net of a model whose C functions are known by name alone. It evaluates no code, and throws if the model has errors. */
export function netWithoutCode(model: Model, set: Record<string, number> = {}): ModelNet {
  const values = checkedValues(model, set, checkModel(model, set));
  const functions = model.code.trim() === '' ? undefined : checkCodeSection(model).functions;
  const link = () => (name: string) => (functions?.get(name)?.numeric ? { name, call: (): number => NaN } : undefined);
  return netOfModel(model, { ...values, link });
}

/** A model that has neither is returned as it is. Copies of a node are drawn in a grid of copies of the whole drawing. */
export function unfoldedModel(model: Model, net?: ModelNet): Model {
  if (model.subnets.length === 0 && !hasColours(model)) return model;
  const { definition, term } = net ?? netWithoutCode(model);
  checkWrittenSums(definition);
  const unfolding = definition.unfolding!;
  const text = (one?: Term): string => (one ? printTerm(definition, one) : '');

  const { width, height } = boundsOf([...model.places, ...model.transitions].map(({ position }) => position));
  const tiles = [...unfolding.subnets, ...unfolding.places, ...unfolding.transitions].map(({ count }) => count);
  const columns = Math.ceil(Math.sqrt(tiles.reduce((most, count) => Math.max(most, count), 1)));
  const shifted = ({ x, y }: Point, tile: number): Point => ({
    x: x + (tile % columns) * (width + GAP),
    y: y + Math.floor(tile / columns) * (height + GAP),
  });
  const copiesOf = <Node extends Model['places' | 'transitions'][number]>(
    kind: 'place' | 'transition',
    drawn: Node[],
  ): Node[] =>
    unfolding[`${kind}Origins`].map((origin, at) => {
      const { subnet: _, ...node } = structuredClone(drawn[origin.drawn]);
      const position = shifted(node.position, at - unfolding[`${kind}s`][origin.drawn].first);
      return { ...node, id: `${kind} ${at}`, name: definition[`${kind}s`][at].name, position } as Node;
    });

  const flat: Model = {
    ...structuredClone({ ...model, places: [], transitions: [], arcs: [] }),
    colourClasses: [],
    colourVariables: [],
    subnets: [],
    places: copiesOf('place', model.places),
    transitions: copiesOf('transition', model.transitions),
  };
  flat.places.forEach((place, at) => {
    if (unfolding.placeOrigins[at].colours) place.initial = String(definition.places[at].initial);
    delete place.domain;
  });
  const sites = new Map<string, [copy: number, transition?: number]>([
    ...flat.places.map(({ id }, at): [string, [number]] => [id, [unfolding.placeOrigins[at].copy]]),
    ...flat.transitions.map(({ id }, at): [string, [number, number]] => [
      id,
      [unfolding.transitionOrigins[at].copy, at],
    ]),
  ]);
  for (const { owner, scope, text: source, active, write } of expressionFields(flat)) {
    const isOfNode = owner.kind === 'place' || owner.kind === 'transition';
    const [copy, transition] = (isOfNode && sites.get(owner.id)) || [];
    if (!active || source.trim() === '') continue;
    if (scope === 'measures') write(unfoldedFormula(source, model, definition, (part) => text(term(part))));
    else if (scope === 'density') write(rewriteCoefficients(source, (part) => text(term(part, copy, transition))));
    else if (isOfNode || scope === 'marking') write(text(term(source, copy, transition)));
  }

  definition.transitions.forEach((transition, t) => {
    const add = (kind: Arc['kind'], { place, multiplicity }: ArcDefinition, fields: Partial<Arc>): void => {
      const ends = { id: `arc ${flat.arcs.length}`, place: flat.places[place].id, transition: flat.transitions[t].id };
      flat.arcs.push(arcSchema.parse({ ...ends, kind, multiplicity: text(multiplicity), ...fields }));
    };
    for (const kind of ['input', 'output', 'inhibitor'] as const)
      for (const arc of transition[`${kind}s`])
        add(kind, arc, { impulse: kind !== 'inhibitor' && definition.places[arc.place].fluid });
    for (const { place, sign, rate, slope } of transition.flows)
      add(sign < 0 ? 'input' : 'output', { place, multiplicity: rate }, { slope: text(slope) });
    flat.transitions[t].guard = text(transition.guard);
    flat.transitions[t].affected = transition.affected.map(({ by, policy }) => ({
      by: flat.transitions[by].id,
      policy,
    }));
  });
  return flat;
}

/** What is in braces reads the copies, and `measure("mean(up)")` or `X{fail}` becomes the sum of their measures. */
function unfoldedFormula(
  formula: string,
  model: Model,
  definition: NetDefinition,
  unfold: (text: string) => string,
): string {
  const totals = standardQueries(definition, { time: Infinity, over: 'expected' }).filter(
    ({ drawn, label }) => drawn !== undefined && !model.measures.some((own) => own.label === label),
  );
  const total = (label: string): ExpressionNode | undefined => {
    const found = totals.find((query) => query.label === label);
    if (!found) return undefined;
    const { measure, first, count } = found;
    const nodes = measure === 'mean' || measure === 'nonempty' ? definition.places : definition.transitions;
    const parts = nodes.slice(first, first + count).map(({ name }) => printReference('measure', `${measure}(${name})`));
    return parseExpression(parts.join(' + ') || '0');
  };
  const flatten = (node: ExpressionNode): ExpressionNode | undefined => {
    if (node.kind === 'reference') return total(node.name);
    const { letter, operand } = asMeasureOperator(node) ?? {};
    if (!letter || node.kind !== 'call') return undefined;
    if (letter === 'X' && operand?.kind === 'reference') {
      const isFlat = definition.transitions.some(({ name }) => name === operand.name);
      // Some of the bindings of an exponential transition.
      const ofSome = (): ExpressionNode => parseExpression(`E{${unfold(printReference('rate', operand.name))}}`);
      return total(`throughput(${operand.name})`) ?? (isFlat ? node : ofSome());
    }
    // The times of an until follow its two conditions.
    const args = node.args.map((arg, at) =>
      at < 2 ? parseExpression(unfold(printExpression(plainOperand(arg, model)))) : arg,
    );
    return { ...node, args };
  };
  return printExpression(replaceNodes(parseExpression(formula), flatten));
}
