// What is wrong with a model's subnets for given values of its parameters. Its fields must be free of other errors.
import { REFERENCE_TARGETS } from '../lang/expression/print.ts';
import { nodesOf } from '../lang/expression/syntax.ts';
import { splitColouredName } from './colours.ts';
import { CopyTree, hasIndex, UnfoldingError, type Frame } from './copies.ts';
import { expressionFields, expressionsIn, type FieldOwner } from './expressions.ts';
import type { Submodel } from './schema.ts';
import { splitCopyName } from './subnets.ts';

export interface CopyError {
  owner: FieldOwner;
  field: string;
  message: string;
  isPastLimit?: boolean;
}

export function checkCopies(model: Submodel, values: ReadonlyMap<string, number>): CopyError[] {
  const subnetOf = new Map([...model.places, ...model.transitions].map(({ id, subnet }) => [id, subnet]));
  const stray = model.arcs.filter((arc) => hasIndex(arc) && subnetOf.get(arc.place) === undefined);
  const message = 'An index picks a copy of the place, but this place is in no subnet.';
  if (stray.length > 0 || model.subnets.length === 0)
    return stray.map(({ id }) => ({ owner: { kind: 'arc', id }, field: 'index', message }));
  try {
    const tree = new CopyTree(model, values);
    const frameOf = (id: string): Frame => tree.frame(subnetOf.get(id));
    for (const arc of model.arcs) tree.ends(arc, frameOf(arc.transition), frameOf(arc.place));
    for (const { id, affected } of model.transitions)
      for (const { by } of affected) tree.affecting(id, frameOf(id), frameOf(by));
    return checkNamesOfCopies(model, tree);
  } catch (error) {
    if (!(error instanceof UnfoldingError)) throw error;
    const { owner, field, code } = error;
    return [{ owner, field, message: error.message, isPastLimit: code === 'limit-exceeded' }];
  }
}

/** A name such as `up[2]` is that of one copy: an expression may use it if the copy is there, and no node may take it. */
function checkNamesOfCopies(model: Submodel, tree: CopyTree): CopyError[] {
  const frames = new Map([...model.places, ...model.transitions].map((node) => [node.name, tree.frame(node.subnet)]));
  const exists = (frame: Frame, indices: number[]): number | undefined => {
    if (!frame.parent) return 0;
    const around = exists(frame.parent, indices.slice(0, -1));
    if (around === undefined) return undefined;
    const position = frame.starts[around] + indices.at(-1)!;
    return position < frame.starts[around + 1] ? position : undefined;
  };
  const errors: CopyError[] = [];
  for (const kind of ['place', 'transition'] as const)
    for (const { id, name } of model[`${kind}s`]) {
      const { depth } = frames.get(name)!;
      const other = splitCopyName(name).find((copy) => frames.get(copy.drawn)?.depth === copy.indices.length + depth);
      const message = other && `The copies of "${other.drawn}" have names of this form.`;
      if (message) errors.push({ owner: { kind, id }, field: 'name', message });
    }
  for (const { owner, field, text, scope, active, multisetOf } of expressionFields(model))
    for (const node of active && ['marking', 'measures'].includes(scope) && text.includes('[')
      ? expressionsIn({ text, multisetOf }).flatMap((expression) => nodesOf(expression))
      : []) {
      if (node.kind !== 'reference' || REFERENCE_TARGETS[node.to] === 'measure' || frames.has(node.name)) continue;
      const stem = splitColouredName(node.name)?.stem ?? node.name;
      const copy = splitCopyName(stem).find(({ drawn, indices }) => frames.get(drawn)?.depth === indices.length);
      if (copy && !frames.has(stem) && exists(frames.get(copy.drawn)!, copy.indices) === undefined)
        errors.push({ owner, field, message: `There is no copy "${node.name}". Indices count from 0.` });
    }
  return errors;
}
