import { CopyTree, enclosing, indicesOf, summandOf } from '../../model/copies.ts';
import type { Copy, Frame, Reader } from '../../model/copies.ts';
import { COLOUR_CALLS } from '../../lang/expression/colour-calls.ts';
import { ExpressionError } from '../../lang/expression/parse.ts';
import { REFERENCE_TARGETS } from '../../lang/expression/print.ts';
import { asSubnetCall } from '../../lang/expression/subnet-calls.ts';
import type { ExpressionNode } from '../../lang/expression/syntax.ts';
import { colouredName, hasColours, splitColouredName } from '../../model/colours.ts';
import { coloursOf, keyOf, positionsOf } from '../../model/multisets.ts';
import type { Submodel } from '../../model/schema.ts';
import { copyName, splitCopyName } from '../../model/subnets.ts';
import { ColourUnfolding } from './colour-unfolding.ts';
import type { DrawnNode, Origin, Unfolding } from './definition.ts';
import { referenceTerm, resolveExpression, type NameTable } from './resolve.ts';
import { binary, constant, sum, type Term } from './term.ts';

/** The copies of a drawn place or transition, which are consecutive in the flat net. */
export interface NodeCopies {
  id: string;
  name: string;
  frame: Frame;
  first: number;
  /** How many flat nodes each copy is: one for each of its colours or bindings, and 1 if it has none. */
  width: number;
  colouredBy?: string[];
  colours?: string[][];
}

type Reference = Extract<ExpressionNode, { kind: 'reference' }>;

/** Numbers the copies, colours and bindings of a drawing's nodes, and reads expressions in any copy of a subnet. */
export class Unfolder {
  readonly tree: CopyTree;
  /** For each arc, as `CopyTree.ends` gives them. */
  readonly ends: Copy[][][];
  /** Of a drawing that has colours. */
  readonly colours?: ColourUnfolding;
  readonly places: NodeCopies[];
  readonly transitions: NodeCopies[];
  /** The parts of the flat net, by name alone. */
  readonly flat: Record<'parameters' | 'places' | 'transitions', { name: string }[]>;
  private readonly model: Submodel;
  private readonly drawn: Record<string, ReadonlyMap<string, NodeCopies> | undefined>;
  private readonly totals = new Map<string, Term>();

  constructor(model: Submodel, parameters: ReadonlyMap<string, number>, keepsAllColours: boolean) {
    this.model = model;
    this.tree = new CopyTree(model, parameters);
    const frames = new Map(
      [...model.places, ...model.transitions].map(({ id, subnet }) => [id, this.tree.frame(subnet)]),
    );
    this.ends = model.arcs.map((arc) => this.tree.ends(arc, frames.get(arc.transition)!, frames.get(arc.place)!));
    if (hasColours(model)) this.colours = new ColourUnfolding(model, parameters, this.tree, this.ends, keepsAllColours);
    const [places, transitions] = [model.places, model.transitions].map((nodes) => {
      let next = 0;
      return nodes.map(({ id, name }): NodeCopies => {
        const [frame, first, coloured] = [frames.get(id)!, next, this.coloursOfNode(id)];
        const width = coloured.colours?.length ?? 1;
        next += frame.copies.length * width;
        return { id, name, frame, first, width, ...coloured };
      });
    });
    const named = (nodes: NodeCopies[]): { name: string }[] =>
      nodes.flatMap(({ name, frame, colours, colouredBy }) =>
        frame.copies.flatMap((copy) => {
          const [stem, variables] = [copyName(name, indicesOf(copy)), nodes === places ? undefined : colouredBy];
          return colours?.map((each) => ({ name: colouredName(stem, each, variables) })) ?? { name: stem };
        }),
      );
    const byName = (nodes: NodeCopies[]): Map<string, NodeCopies> => new Map(nodes.map((node) => [node.name, node]));
    [this.places, this.transitions] = [places, transitions];
    this.flat = { parameters: model.parameters, places: named(places), transitions: named(transitions) };
    this.drawn = { place: byName(places), transition: byName(transitions) };
  }

  /** `names` are those of the flat net. An expression that has colours must have been lowered and bound. */
  term(expression: ExpressionNode, reader: Reader, names: NameTable): Term {
    return resolveExpression(expression, names, (node) => {
      if (node.kind === 'reference' || (node.kind === 'call' && node.name === COLOUR_CALLS.tokens))
        return this.reference(node, reader, names);
      const call = asSubnetCall(node);
      if (!call || names.native?.(call.name)) return undefined;
      if (!call.body) return constant(this.tree.index(call, reader));
      const total = this.total(this.tree.frameOf(call), summandOf(call.name, call.body), reader, names);
      if (call.name === 'all') return binary('==', total, constant(0));
      return call.name === 'any' ? binary('>', total, constant(0)) : total;
    });
  }

  /** The tree of copies as plain data. `parameters` are those that decided its shape. */
  unfolding(parameters: number[]): Unfolding {
    const frames = this.model.subnets.map(({ id }) => this.tree.frame(id));
    const subnetOf = new Map<Frame | undefined, number>(frames.map((frame, at) => [frame, at]));
    const firstCopy = new Map([[this.tree.top.frame, 0]]);
    let next = 1;
    for (const frame of frames.toSorted((a, b) => a.depth - b.depth)) {
      firstCopy.set(frame, next);
      next += frame.copies.length;
    }
    const numberOf = (copy?: Copy): number => (copy ? firstCopy.get(copy.frame)! + copy.position : -1);
    const subnet = (frame?: Frame): number => subnetOf.get(frame) ?? -1;
    const drawn = ({ name, frame, first, width, colouredBy }: NodeCopies): DrawnNode => ({
      name,
      subnet: subnet(frame),
      first,
      count: frame.copies.length * width,
      ...(colouredBy && { colouredBy }),
    });
    const origins = (nodes: NodeCopies[]): Origin[] =>
      nodes.flatMap(({ frame, colours: all }, at) =>
        frame.copies.flatMap((copy): Origin | Origin[] => {
          const origin = { drawn: at, copy: numberOf(copy) };
          return all?.map((colours) => ({ ...origin, colours })) ?? origin;
        }),
      );
    return {
      subnets: frames.map((frame) => ({
        name: frame.name,
        parent: subnet(frame.parent),
        first: firstCopy.get(frame)!,
        count: frame.copies.length,
      })),
      copies: [...firstCopy.keys()].flatMap((frame) =>
        frame.copies.map(({ index, parent }) => ({ subnet: subnet(frame), index, parent: numberOf(parent) })),
      ),
      places: this.places.map(drawn),
      transitions: this.transitions.map(drawn),
      placeOrigins: origins(this.places),
      transitionOrigins: origins(this.transitions),
      parameters,
    };
  }

  private coloursOfNode(id: string): Pick<NodeCopies, 'colours' | 'colouredBy'> {
    const [place, transition] = [this.colours?.places.get(id), this.colours?.transitions.get(id)];
    if (place) {
      const { domain, held } = place;
      const colours = Array.from(held.keys(), (key) => coloursOf(positionsOf(key, domain), domain));
      return { colours, colouredBy: domain.map(({ name }) => name) };
    }
    if (!transition?.variables.length) return {};
    const { variables, bindings, domain } = transition;
    return { colours: bindings.map((binding) => coloursOf(binding, domain)), colouredBy: variables };
  }

  /** Of `#p`, `rate("t")` and so on, or of `#p[…]` with the keys of its tuples. A colour that is never held counts as 0. */
  private reference(node: ExpressionNode, reader: Reader, names: NameTable): Term | undefined {
    const [reference, ...keys] = (node.kind === 'call' ? node.args : [node]) as [Reference, ...{ value: number }[]];
    const { to, name } = reference;
    const nodes = this.drawn[REFERENCE_TARGETS[to]];
    const coloured = this.colours && !nodes?.has(name) ? splitColouredName(name) : undefined;
    const stem = coloured?.stem ?? name;
    const [{ drawn: drawnName, indices }] = [
      ...(nodes?.has(stem) ? [] : splitCopyName(stem)).filter(
        (copy) => nodes?.get(copy.drawn)?.frame.depth === copy.indices.length,
      ),
      { drawn: stem, indices: undefined },
    ];
    const drawn = nodes?.get(drawnName);
    if (!drawn || (indices && !drawn.colours && !coloured)) return undefined;
    const copy = indices ? copyWith(drawn.frame, indices) : enclosing(reader.copy, drawn.frame);
    if (!copy) return indices ? undefined : this.total(drawn.frame, node, reader, names);
    const first = drawn.first + copy.position * drawn.width;
    if (!drawn.colours && !coloured) return referenceTerm(to, first);
    const asked = node.kind === 'call' ? keys.map(({ value }) => value) : undefined;
    const key = `${to} ${first} ${name} ${asked?.join()}`;
    if (!this.totals.has(key)) {
      const terms = this.chosen(drawn, reference, coloured, asked).map((at) => referenceTerm(to, first + at));
      this.totals.set(key, terms.length === 1 ? terms[0] : sum(terms));
    }
    return this.totals.get(key);
  }

  /** The numbers of the node's colours or bindings that a name gives, or the keys of tuples, or else all. */
  private chosen(
    { id, name, colours = [], colouredBy = [] }: NodeCopies,
    reference: Reference,
    named: ReturnType<typeof splitColouredName>,
    keys?: number[],
  ): number[] {
    const place = this.colours!.places.get(id);
    if (place && named) {
      const positions = named.colours.map((colour, at) => place.domain[at]?.positions.get(colour) ?? NaN);
      if (positions.length === place.domain.length && !positions.includes(NaN)) keys = [keyOf(positions, place.domain)];
    }
    if (place && keys) return keys.flatMap((key) => place.held.get(key) ?? []);
    if (!named) return [...colours.keys()];
    const columns = named.variables?.map((variable) => colouredBy.indexOf(variable)) ?? [-1];
    if (columns.includes(-1))
      throw new ExpressionError(`"${name}" has no colour or binding "${reference.name}".`, reference, 'unknown-name');
    return [...colours.keys()].filter((at) => columns.every((column, k) => colours[at][column] === named.colours[k]));
  }

  private total(frame: Frame, body: ExpressionNode, reader: Reader, names: NameTable): Term {
    return this.tree.total(frame, body, reader, this.totals, (readers) =>
      sum(readers.map((each) => this.term(body, each, names))),
    );
  }
}

function copyWith(frame: Frame, indices: number[]): Copy | undefined {
  if (!frame.parent) return frame.copies[0];
  const around = copyWith(frame.parent, indices.slice(0, -1));
  const copy = around && frame.copies[frame.starts[around.position] + indices.at(-1)!];
  return copy?.parent === around ? copy : undefined;
}

/** The indices of a copy, by its number in `Unfolding.copies`, the outermost first. */
export function indicesOfCopy(unfolding: Unfolding, copy: number): number[] {
  const { parent, index } = unfolding.copies[copy];
  return parent < 0 ? [] : [...indicesOfCopy(unfolding, parent), index];
}
