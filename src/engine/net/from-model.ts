// The one step from a drawing to a flat net. It unfolds subnets and colours.
import { parseExpression, tryParseExpression } from '../../lang/expression/parse.ts';
import { printExpression } from '../../lang/expression/print.ts';
import { asSubnetCall } from '../../lang/expression/subnet-calls.ts';
import { nodesOf, type ExpressionNode } from '../../lang/expression/syntax.ts';
import { ModelError } from '../../lang/model-error.ts';
import { enclosing, hasIndex, type Copy } from '../../model/copies.ts';
import { ownerDescriber } from '../../model/diagnostics.ts';
import type { FunctionReads } from '../../model/distinctions.ts';
import { isTimed } from '../../model/distributions.ts';
import { expressionFields } from '../../model/expressions.ts';
import type { Amount } from '../../model/multisets.ts';
import type { Submodel } from '../../model/schema.ts';
import { defineTransition, type NetDefinition, type TransitionDefinition } from './definition.ts';
import { isCount } from './errors.ts';
import { nameTable, resolveExpression, type NameTable } from './resolve.ts';
import { timingTerms } from './timing-terms.ts';
import { binary, constant as constantTerm, type Term } from './term.ts';
import { Unfolder } from './unfolding.ts';

/**
 * A drawing as a net, with the means to read more expressions in its terms. Indices follow the model's order, with the
 * copies of a place or transition side by side.
 */
export interface ModelNet {
  definition: NetDefinition;
  parameters: Map<string, number>;
  /**
   * Read outside all subnets, or in the copy that has this number in `definition.unfolding`.
   * It may read the variables of a flat transition, if that is given.
   */
  term(text: string, copy?: number, transition?: number): Term;
  /** By flat place, what its initial tokens are worked out from. */
  initialTerms(): Term[];
  /** The value of an expression over parameters. */
  constant(text: string): number;
  /** What the model's C functions read, if it has any. */
  functions?: FunctionReads;
  warnings: string[];
}

export interface ModelValues {
  parameters: Map<string, number>;
  /** The parameters whose values were given, and so no longer follow their formulas. */
  given?: ReadonlySet<string>;
  /** Whether a place keeps the colours that it can never hold if the net starts from its initial marking. */
  keepsAllColours?: boolean;
  /** Gives the C functions, for a flat net with these names. */
  link?: (flat: Unfolder['flat']) => NameTable['native'];
  /** Of expressions and code that may not mean what they seem to. A run repeats them. */
  warnings?: string[];
}

/** One that `varies` reads variables, and is bound anew for each binding. `shared` is its term in every copy. */
interface Field {
  expression: ExpressionNode;
  varies?: boolean;
  shared?: Term;
}

const isBlank = (text = ''): boolean => text.trim() === '';

/** The model should be free of errors: see `diagnose`. */
export function netOfModel(model: Submodel, values: ModelValues): ModelNet {
  const { parameters, given, link, warnings = [] } = values;
  // C code finds a place by its name, which must then be there.
  const unfolder = new Unfolder(model, parameters, values.keepsAllColours ?? /"[^"\n]*\[/.test(model.code));
  const { tree, flat, colours } = unfolder;
  const withoutC = nameTable(flat);
  const names = { ...withoutC, native: link?.(flat) };
  const parse = (text: string): ExpressionNode => colours?.lowered(parseExpression(text)) ?? parseExpression(text);
  const bound = (expression: ExpressionNode): ExpressionNode => colours?.evaluator.bound(expression) ?? expression;
  const fields = new Map<string, Field>();
  const field = (text: string): Field => {
    if (!fields.has(text)) {
      const lowered = parse(text);
      const varies = colours?.evaluator.readsVariables(lowered);
      const expression = varies ? lowered : bound(lowered);
      const isLocal = varies || nodesOf(expression).some((node) => node.kind === 'reference' || asSubnetCall(node));
      fields.set(text, { expression, varies, shared: isLocal ? undefined : resolveExpression(expression, names) });
    }
    return fields.get(text)!;
  };
  const unfold = (expression: ExpressionNode, copy: Copy): Term => {
    try {
      return unfolder.term(expression, { copy }, names);
    } catch (error) {
      throw withFieldNamed(error, model, expression);
    }
  };
  const term = (text: string, copy: Copy): Term => {
    const { expression, varies, shared } = field(text);
    return shared ?? unfold(varies ? bound(expression) : expression, copy);
  };
  const optional = (text: string, copy: Copy): Term | undefined => (isBlank(text) ? undefined : term(text, copy));
  const constant = (text: string, copy: Copy): number => tree.value(field(text).expression, { copy });

  const nodes = new Map([...unfolder.places, ...unfolder.transitions].map((node) => [node.id, node]));
  const bind = (id: string, variant: number): void => {
    const transition = colours?.transitions.get(id);
    if (transition) colours!.bind(transition, transition.bindings[variant]);
  };
  /** For each colour of a place, or under each binding of a transition, in each copy. */
  const eachFlat = <Flat>(id: string, define: (copy: Copy, index: number, variant: number) => Flat): Flat[] => {
    const { frame, first, width } = nodes.get(id)!;
    return Array.from({ length: frame.copies.length * width }, (_, at) => {
      bind(id, at % width);
      return define(frame.copies[Math.floor(at / width)], first + at, at % width);
    });
  };

  const places = model.places.flatMap(({ id, name, fluid, initial, bound: most, thresholds }) => {
    const coloured = colours?.places.get(id);
    const amounts = Array.from(coloured?.held.keys() ?? [], (key) => coloured!.initial.get(key) ?? 0);
    const tokens = (amount: Amount, copy: Copy, index: number): number => {
      const value = typeof amount === 'number' ? amount : tree.value(amount, { copy });
      if (isCount(value)) return value;
      throw new ModelError(`Place "${flat.places[index].name}" cannot start with ${value} tokens.`, { element: name });
    };
    return eachFlat(id, (copy, index, variant) => ({
      name: flat.places[index].name,
      fluid,
      initial: coloured ? tokens(amounts[variant], copy, index) : constant(initial, copy),
      bound: fluid && !isBlank(most) ? constant(most, copy) : Infinity,
      thresholds: fluid ? thresholds.filter((text) => !isBlank(text)).map((text) => constant(text, copy)) : [],
    }));
  });

  const transitions = model.transitions.flatMap((transition) => {
    const { id, law: distribution, sampling, servers, weight, priority } = transition;
    const [own, biased] = [timingTerms(transition), sampling && timingTerms(sampling)];
    const drawn = nodes.get(id)!;
    const affecting = transition.affected.map(({ by, policy }) => {
      const { first, frame, width } = nodes.get(by)!;
      return { first, width, policy, copies: tree.affecting(id, drawn.frame, frame, drawn.width * width) };
    });
    const undecided = colours?.transitions.get(id)!.guard;
    return eachFlat(id, (copy, index) =>
      defineTransition(flat.transitions[index].name, {
        distribution,
        ...own((text) => term(text, copy)),
        ...(isTimed(distribution) && { servers: term(servers, copy) }),
        ...(distribution !== 'flow' && { weight: term(weight, copy), priority: term(priority, copy) }),
        guard: colours ? undecided && unfold(bound(undecided), copy) : optional(transition.guard, copy),
        policy: transition.policy,
        affected: affecting.flatMap(({ first, width, copies, policy }) =>
          copies[copy.position].flatMap(({ position }) =>
            Array.from({ length: width }, (_, variant) => ({ by: first + position * width + variant, policy })),
          ),
        ),
        sampling: sampling && {
          distribution: sampling.law,
          ...biased!((text) => term(text, copy)),
          weight: term(sampling.weight, copy),
        },
      }),
    );
  });

  model.arcs.forEach((arc, at) => {
    const { kind, impulse, slope } = arc;
    const [to, held] = [nodes.get(arc.place)!, colours?.places.get(arc.place)?.held];
    eachFlat(arc.transition, (own, index) => {
      const [transition, tuples] = [transitions[index], held && colours!.carried(arc)];
      for (const end of unfolder.ends[at][own.position]) {
        const copy = !hasIndex(arc) && enclosing(own, to.frame) ? own : end;
        const place = to.first + end.position * to.width;
        if (held && tuples)
          for (const [key, amount] of tuples) {
            const multiplicity = typeof amount === 'number' ? constantTerm(amount) : unfold(amount, copy);
            if (held.has(key)) transition[`${kind}s`].push({ place: place + held.get(key)!, multiplicity });
            else if (kind === 'input') requireNone(transition, multiplicity);
          }
        else if (kind === 'inhibitor' || !places[place].fluid || impulse)
          transition[`${kind}s`].push({ place, multiplicity: term(arc.multiplicity, copy) });
        else {
          const sign = kind === 'input' ? -1 : 1;
          transition.flows.push({ place, sign, rate: term(arc.multiplicity, copy), slope: optional(slope, copy) });
        }
      }
    });
  });

  const definition: NetDefinition = {
    parameters: model.parameters.map(({ name, value }) => ({
      name,
      value: parameters.get(name) ?? NaN,
      formula: given?.has(name) || isBlank(value) ? undefined : resolveExpression(parseExpression(value), withoutC),
    })),
    places,
    transitions,
    haltWhen: optional(model.haltWhen, tree.top),
    assertion: optional(model.assertion, tree.top),
    resampleWhen: model.resampleWhen.filter((text) => !isBlank(text)).map((text) => term(text, tree.top)),
    ...((model.subnets.length > 0 || colours) && {
      unfolding: unfolder.unfolding(shapingParameters(model, names, colours?.shaping)),
    }),
  };
  const copyAt = (number: number): Copy => {
    const { copies, subnets } = definition.unfolding!;
    const { subnet } = copies[number];
    return tree.frame(model.subnets[subnet].id).copies[number - subnets[subnet].first];
  };
  return {
    definition,
    parameters,
    term(text, copy, transition) {
      const origin = definition.unfolding?.transitionOrigins[transition ?? -1];
      const drawn = origin && unfolder.transitions[origin.drawn];
      if (drawn) bind(drawn.id, (transition! - drawn.first) % drawn.width);
      const expression = parseExpression(text);
      return unfold(
        bound(colours?.lowered(expression, drawn !== undefined) ?? expression),
        copy ? copyAt(copy) : tree.top,
      );
    },
    initialTerms: () =>
      model.places.flatMap(({ id, initial }) =>
        eachFlat(id, (copy, index) =>
          colours?.places.has(id) ? constantTerm(places[index].initial) : term(initial, copy),
        ),
      ),
    constant: (text) => tree.value(parseExpression(text), { copy: tree.top }),
    warnings,
  };
}

/** An input of a colour that its place never holds lets the transition fire only while it takes nothing. */
function requireNone(transition: TransitionDefinition, multiplicity: Term): void {
  if (multiplicity.kind === 'constant' && multiplicity.value === 0) return;
  const { guard } = transition;
  const none = multiplicity.kind === 'constant' ? constantTerm(0) : binary('==', multiplicity, constantTerm(0));
  transition.guard = guard && none.kind !== 'constant' ? binary('&&', guard, none) : none;
}

/** The limit on the terms of sums is the one error that the diagnostics do not find first. */
function withFieldNamed(error: unknown, model: Submodel, expression: ExpressionNode): unknown {
  if (!(error instanceof ModelError) || error.code !== 'limit-exceeded') return error;
  // Arguments and measures are rewritten before they come here, but their sums stay as they were.
  const sums = nodesOf(expression).flatMap((node) => (asSubnetCall(node)?.body ? printExpression(node) : []));
  const holdsSums = (field?: ExpressionNode): boolean =>
    !!field && sums.every((sum) => printExpression(field).includes(sum));
  const found =
    sums.length > 0 &&
    expressionFields(model).find(({ active, text }) => active && holdsSums(tryParseExpression(text)));
  if (!found) return error;
  const { subject, element } = ownerDescriber(model)(found.owner);
  return new ModelError(`${subject}, ${found.field}: ${error.message}`, { code: error.code, element });
}

/** The parameters that counts and indices read, and the expressions that decided the colours. */
function shapingParameters(
  { subnets, arcs }: Submodel,
  { parameter }: NameTable,
  ofColours: ExpressionNode[] = [],
): number[] {
  const texts = [...subnets.map(({ count }) => count), ...arcs.filter(hasIndex).map(({ index }) => index!)];
  const nodes = [...texts.map((text) => parseExpression(text)), ...ofColours].flatMap((expression) =>
    nodesOf(expression),
  );
  const subnetNames = new Set<ExpressionNode | undefined>(nodes.map((node) => asSubnetCall(node)?.subnet));
  const read = nodes.flatMap((node) => (node.kind === 'name' && !subnetNames.has(node) ? [node.name] : []));
  return [...new Set(read)].flatMap((name) => parameter.get(name) ?? []);
}
