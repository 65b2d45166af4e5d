// What tells the copies of a subnet apart. The unfolding treats all copies alike, so they can differ only where the
// drawing or its C code mentions an index. Values play no part: a verdict holds for every value of the parameters, and
// so for the derivatives by them.
import { REFERENCE_TARGETS } from '../lang/expression/print.ts';
import { asSubnetCall } from '../lang/expression/subnet-calls.ts';
import { nodesOf, type ExpressionNode } from '../lang/expression/syntax.ts';
import { splitColouredName } from './colours.ts';
import { ownerDescriber } from './diagnostics.ts';
import { expressionFields, expressionsIn, type ExpressionField } from './expressions.ts';
import type { Submodel } from './schema.ts';
import { splitCopyName, subnetPath } from './subnets.ts';

/** The model's C functions by name. One has no `reads` if it computes names, or if it has side effects. */
export type FunctionReads = ReadonlyMap<string, { reads?: Record<'places' | 'transitions', string[]> }>;

/** By the name of each subnet whose copies something tells apart, a sentence that names the first such expression. */
export function distinctionsOf(model: Submodel, functions: FunctionReads = new Map()): Map<string, string> {
  const found = new Map<string, string>();
  if (model.subnets.length === 0) return found;
  const describeOwner = ownerDescriber(model);
  const nodes = new Map([...model.places, ...model.transitions].map((node) => [node.name, node]));
  const namesOnPath = (id?: string): string[] => subnetPath(model, id).map(({ name }) => name);
  const singledOut = (name: string): string[] =>
    nodes.has(name)
      ? []
      : splitCopyName(splitColouredName(name)?.stem ?? name).flatMap(({ drawn }) =>
          namesOnPath(nodes.get(drawn)?.subnet),
        );

  /** The subnets that a part of an expression tells apart, and how, if its text does not show that. */
  const toldApart = (node: ExpressionNode): [subnets: string[], how?: string][] => {
    if (node.kind === 'reference') return REFERENCE_TARGETS[node.to] === 'measure' ? [] : [[singledOut(node.name)]];
    if (node.kind !== 'call') return [];
    const own = functions.get(node.name);
    if (!own) return asSubnetCall(node)?.name === 'index' ? [[[asSubnetCall(node)!.subnet.name]]] : [];
    if (!own.reads)
      return [
        [
          model.subnets.map(({ name }) => name),
          `The C function ${node.name} computes names or has side effects, so it may treat copies differently.`,
        ],
      ];
    const { places, transitions } = own.reads;
    return [...places, ...transitions].map((name) => [
      singledOut(name),
      `The C function ${node.name} reads "${name}".`,
    ]);
  };

  for (const { owner, field, text, multisetOf } of expressionFields(model).filter(bearsOnChain)) {
    const parts = expressionsIn({ text, multisetOf }).flatMap((expression) => nodesOf(expression).flatMap(toldApart));
    if (field === 'index') {
      const arc = model.arcs.find(({ id }) => id === owner.id);
      parts.push([namesOnPath(model.places.find(({ id }) => id === arc?.place)?.subnet).slice(-1)]);
    }
    for (const [subnets, how] of parts)
      for (const name of subnets.filter((subnet) => !found.has(subnet)))
        found.set(name, `${describeOwner(owner).subject}, ${field}: ${text.trim()}.${how ? ` ${how}` : ''}`);
  }
  return found;
}

/** Only a simulation reads what importance sampling draws from, and when it resamples. */
const bearsOnChain = ({ active, text, field }: ExpressionField): boolean =>
  active && text.trim() !== '' && !/^(re)?sampling /.test(field);
