// The copies of a drawing's subnets for given values of its parameters, and which of them an arc or an expression
// reaches. docs/subnets.md states the rules in words.
import { evaluate } from '../lang/expression/evaluate.ts';
import { ExpressionError, parseExpression } from '../lang/expression/parse.ts';
import { printExpression } from '../lang/expression/print.ts';
import { asSubnetCall, type SubnetCall } from '../lang/expression/subnet-calls.ts';
import { nodesOf, type ExpressionNode } from '../lang/expression/syntax.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import { tryEvaluateParameters } from './parameters.ts';
import type { Arc, Submodel } from './schema.ts';
import { copyName } from './subnets.ts';

/** A subnet with all its copies, or the top level, which has one. */
export interface Frame {
  id?: string;
  name: string;
  parent?: Frame;
  depth: number;
  /** In the order of their indices, the outermost first, so that those inside any one copy are consecutive. */
  copies: Copy[];
  /** Those in the parent's copy at the position p are from `starts[p]` up to `starts[p + 1]`. */
  starts: number[];
}

export interface Copy {
  frame: Frame;
  parent?: Copy;
  /** Among its siblings: the value of `index`. */
  index: number;
  /** In `frame.copies`. */
  position: number;
}

/** Where an expression is read. Inside a sum, `outer` is where the sum is read, whose indices are still known. */
export interface Reader {
  copy: Copy;
  outer?: Reader;
}

/** A field that has no valid value in some copy. */
export class UnfoldingError extends ModelError {
  readonly owner: { kind: 'subnet' | 'transition' | 'arc'; id: string };
  readonly field: string;

  constructor(message: string, owner: UnfoldingError['owner'], field: string, isPastLimit = false) {
    super(message, { code: isPastLimit ? 'limit-exceeded' : 'invalid-model' });
    this.owner = owner;
    this.field = field;
  }
}

/**
 * How many places and transitions the unfolded net has, given how many `colours` or bindings each id has. A model with
 * errors counts as it is drawn.
 */
export function unfoldedNodes(model: Submodel, colours?: ReadonlyMap<string, number>): number {
  const nodes = [...model.places, ...model.transitions];
  try {
    const tree = new CopyTree(model, tryEvaluateParameters(model.parameters).values);
    return nodes.reduce((sum, { id, subnet }) => sum + tree.frame(subnet).copies.length * (colours?.get(id) ?? 1), 0);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return nodes.length;
  }
}

export const indicesOf = (copy: Copy): number[] => (copy.parent ? [...indicesOf(copy.parent), copy.index] : []);

/** The start of a sentence about one copy: `In server[2][0], this`. */
const thisIn = (copy: Copy): string =>
  copy.parent ? `In ${copyName(copy.frame.name, indicesOf(copy))}, this` : 'This';

export const hasIndex = ({ index = '' }: Arc): boolean => index.trim() !== '';

/** The copy of the frame that is this copy or lies around it, if there is one. */
export function enclosing(copy: Copy, frame: Frame): Copy | undefined {
  let around = copy;
  while (around.frame.depth > frame.depth) around = around.parent!;
  return around.frame === frame ? around : undefined;
}

/** The nearest copy around this one that holds copies of the frame. From inside the frame, it holds the siblings. */
function holderOf(copy: Copy, { parent }: Frame): Copy {
  return enclosing(copy, parent!) ?? holderOf(copy, parent!);
}

/** The positions of the frame's copies inside the holder, the end excluded. */
function spanIn(holder: Copy, frame: Frame): [number, number] {
  if (frame === holder.frame) return [holder.position, holder.position + 1];
  const [from, to] = spanIn(holder, frame.parent!);
  return [frame.starts[from], frame.starts[to]];
}

/** The copies over which `sum` goes. */
const copiesSummed = (from: Copy, frame: Frame): Copy[] => frame.copies.slice(...spanIn(holderOf(from, frame), frame));

/** The copies that an arc without an index reaches. */
function copiesReached(from: Copy, frame: Frame): Copy[] {
  const own = enclosing(from, frame);
  return own ? [own] : copiesSummed(from, frame);
}

function indexIn(reader: Reader | undefined, frame: Frame): number | undefined {
  return reader && (enclosing(reader.copy, frame)?.index ?? indexIn(reader.outer, frame));
}

export const outsideSubnetMessage = (name: string): string =>
  `This is not read in a copy of "${name}", so it has no index there. Use it inside the subnet, or inside a sum over it.`;

export class CopyTree {
  readonly top: Copy;
  private readonly parameters: ReadonlyMap<string, number>;
  private readonly byId = new Map<string | undefined, Frame>();
  private readonly byName = new Map<string, Frame>();
  private readonly bodies = new WeakMap<ExpressionNode, { text: string; indexed: Frame[] }>();
  private readonly totals = new Map<string, number>();
  private size = 0;
  private summands = 0;

  /** Throws an `UnfoldingError` for a bad count, and before it makes more copies than the limit allows. */
  constructor({ subnets, places, transitions }: Submodel, parameters: ReadonlyMap<string, number>) {
    const frame: Frame = { name: '', depth: 0, copies: [], starts: [] };
    frame.copies.push((this.top = { frame, index: 0, position: 0 }));
    this.byId.set(undefined, frame);
    this.parameters = parameters;
    const nodes = new Map<string | undefined, number>();
    for (const { subnet } of [...places, ...transitions]) nodes.set(subnet, (nodes.get(subnet) ?? 0) + 1);
    // A map is walked in order of insertion, so the loop takes in what it adds.
    for (const parent of this.byId.values())
      for (const subnet of subnets) if (subnet.parent === parent.id) this.add(subnet, parent, nodes.get(subnet.id));
  }

  /** By the subnet's id. */
  frame(id: string | undefined): Frame {
    return this.byId.get(id)!;
  }

  frameOf({ subnet }: SubnetCall): Frame {
    const frame = this.byName.get(subnet.name);
    if (frame) return frame;
    throw new ExpressionError(unknownNameMessage('subnet', subnet.name, this.byName.keys()), subnet, 'unknown-name');
  }

  /** The value of `index(s)`. */
  index(call: SubnetCall, reader: Reader): number {
    const index = indexIn(reader, this.frameOf(call));
    if (index === undefined) throw new ExpressionError(outsideSubnetMessage(call.subnet.name), call.subnet);
    return index;
  }

  /** Gives `make` a reader for each copy of a sum. All readers for whom the sum is the same get the one result. */
  total<Total>(
    frame: Frame,
    body: ExpressionNode,
    reader: Reader,
    known: Map<string, Total>,
    make: (readers: Reader[]) => Total,
  ): Total {
    const { text, indexed } = this.describe(body);
    const holder = holderOf(reader.copy, frame);
    const outerIndices = indexed.map((other) => (holds(other, frame) ? '' : indexIn(reader, other)));
    const key = `${holder.frame.depth} ${holder.position} ${outerIndices.join()} ${frame.id} ${text}`;
    if (!known.has(key)) {
      const copies = copiesSummed(reader.copy, frame);
      this.summands += copies.length;
      if (this.summands > LIMITS.summands.most) {
        const where = `The sum of "${text}" over "${frame.name}" passed it.`;
        throw new ExpressionError(`${pastLimit('summands')} ${where}`, body, 'limit-exceeded');
      }
      known.set(key, make(copies.map((copy) => ({ copy, outer: reader }))));
    }
    return known.get(key)!;
  }

  /** Of an expression that does not read the marking. */
  value(expression: ExpressionNode, reader: Reader): number {
    const call = (node: ExpressionNode): number | undefined => {
      const found = asSubnetCall(node);
      if (!found?.body) return found && this.index(found, reader);
      const { name, body } = found;
      const summand = summandOf(name, body);
      const sum = this.total(this.frameOf(found), summand, reader, this.totals, (readers) =>
        readers.reduce((soFar, each) => soFar + this.value(summand, each), 0),
      );
      return name === 'all' ? Number(sum === 0) : name === 'any' ? Number(sum > 0) : sum;
    };
    return evaluate(expression, { parameters: this.parameters, call });
  }

  /** For each copy of the arc's transition, the copies of its place that it reaches. Ask once for each arc. */
  ends(arc: Arc, ofTransition: Frame, ofPlace: Frame): Copy[][] {
    const owner = { kind: 'arc', id: arc.id } as const;
    const index = hasIndex(arc) ? parseExpression(arc.index!) : undefined;
    return ofTransition.copies.map((copy) => {
      const ends = index ? this.picked(index, copy, ofPlace, owner) : copiesReached(copy, ofPlace);
      if (ofTransition.parent || ofPlace.parent) this.grow(ends.length, owner, '');
      return ends;
    });
  }

  /** For each copy of a transition, the copies of another by which an `affected` rule has it affected. */
  affecting(id: string, frame: Frame, ofOther: Frame, bindingPairs = 1): Copy[][] {
    return frame.copies.map((copy) => {
      const others = copiesReached(copy, ofOther);
      if (frame.parent || ofOther.parent || bindingPairs > 1)
        this.grow(others.length * bindingPairs, { kind: 'transition', id }, 'affected by');
      return others;
    });
  }

  /** The copy with that index, in each copy of the frame's parent that an arc reaches. */
  private picked(index: ExpressionNode, copy: Copy, frame: Frame, owner: UnfoldingError['owner']): Copy[] {
    const value = this.fieldValue(index, copy, owner);
    return copiesReached(copy, frame.parent!).map(({ position }) => {
      const count = frame.starts[position + 1] - frame.starts[position];
      if (Number.isInteger(value) && value >= 0 && value < count) return frame.copies[frame.starts[position] + value];
      const range = count === 0 ? 'has no copies' : `has the copies 0 to ${count - 1}`;
      const advice = value < 0 && count > 0 ? ' A remainder keeps the sign, so add the count before taking it.' : '';
      throw new UnfoldingError(`${thisIn(copy)} is ${value}, but "${frame.name}" ${range}.${advice}`, owner, 'index');
    });
  }

  private fieldValue(index: ExpressionNode, copy: Copy, owner: UnfoldingError['owner']): number {
    try {
      return this.value(index, { copy });
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new UnfoldingError(error.message, owner, 'index', error.code === 'limit-exceeded');
    }
  }

  private add({ id, name, count }: Submodel['subnets'][number], parent: Frame, nodes = 0): void {
    const frame: Frame = { id, name, parent, depth: parent.depth + 1, copies: [], starts: [0] };
    const owner = { kind: 'subnet', id } as const;
    if (frame.depth > LIMITS.subnetDepth.most) throw new UnfoldingError(pastLimit('subnetDepth'), owner, 'count', true);
    const expression = parseExpression(count);
    const counts = parent.copies.map((copy) => {
      const value = this.value(expression, { copy });
      if (Number.isInteger(value) && value >= 0) return value;
      throw new UnfoldingError(`${thisIn(copy)} must be a whole number, 0 or more, but is ${value}.`, owner, 'count');
    });
    this.grow(counts.reduce((sum, value) => sum + value, 0) * Math.max(1, nodes), owner, 'count');
    for (const around of parent.copies) {
      for (let index = 0; index < counts[around.position]; index++)
        frame.copies.push({ frame, parent: around, index, position: frame.copies.length });
      frame.starts.push(frame.copies.length);
    }
    this.byId.set(id, frame);
    this.byName.set(name, frame);
  }

  private grow(by: number, owner: UnfoldingError['owner'], field: string): void {
    this.size += by;
    if (this.size <= LIMITS.unfolded.most) return;
    throw new UnfoldingError(pastLimit('unfolded', field === 'count' ? this.size : undefined), owner, field, true);
  }

  private describe(body: ExpressionNode): { text: string; indexed: Frame[] } {
    if (!this.bodies.has(body)) {
      const calls = nodesOf(body).flatMap((node) => asSubnetCall(node) ?? []);
      const indexed = calls.flatMap(({ name, subnet }) => (name === 'index' && this.byName.get(subnet.name)) || []);
      this.bodies.set(body, { text: printExpression(body), indexed });
    }
    return this.bodies.get(body)!;
  }
}

const holds = (outer: Frame, inner?: Frame): boolean => !!inner && (inner === outer || holds(outer, inner.parent));

const TRUTH_OPERATORS = new Set(['<', '<=', '>', '>=', '==', '!=', '&&', '||', '!']);

/** What is added up over the copies. `count` and `any` count those in which the body holds, and `all` the others. */
export function summandOf(name: SubnetCall['name'], body: ExpressionNode): ExpressionNode {
  const span = { start: body.start, end: body.end };
  if (name === 'all') return { kind: 'unary', operator: '!', operand: body, ...span };
  if (name === 'sum' || ('operator' in body && TRUTH_OPERATORS.has(body.operator))) return body;
  return { kind: 'binary', operator: '!=', left: body, right: { kind: 'number', value: 0, ...span }, ...span };
}
