import type { CompiledNet, NetDefinition } from '../engine/net/definition.ts';
import type { NativeFunction } from '../engine/net/term.ts';
import type { CFunction, NetAccess } from '../lang/c/runtime/machine.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameError } from '../lang/nearest.ts';

type Named = readonly { name: string }[];

/** The parts of a net's definition that C code knows by name. */
export type NetNames = Record<keyof Pick<NetDefinition, 'places' | 'transitions' | 'parameters'>, Named>;

const indexCache = new WeakMap<Named, Map<string, number>>();

function indicesOf(elements: Named): Map<string, number> {
  const cached = indexCache.get(elements);
  if (cached?.size === elements.length) return cached;
  const indices = new Map(elements.map(({ name }, index) => [name, index]));
  indexCache.set(elements, indices);
  return indices;
}

function find(kind: 'place' | 'transition', name: string, definition: NetDefinition): number {
  const { [`${kind}s` as const]: elements, unfolding } = definition;
  const indices = indicesOf(elements);
  const index = indices.get(name);
  if (index !== undefined) return index;
  const drawn = unfolding?.[`${kind}s`].find((node) => node.name === name);
  if (!drawn) throw unknownNameError(kind, name, indices.keys());
  const depthOf = (subnet: number): number => (subnet < 0 ? 0 : 1 + depthOf(unfolding!.subnets[subnet].parent));
  const message = drawn.colouredBy ? colouredMessage(name) : replicatedMessage(name, depthOf(drawn.subnet));
  throw new ModelError(message, { code: 'unknown-name', element: name });
}

export function replicatedMessage(name: string, depth: number): string {
  return `"${name}" is in a subnet, and C code cannot tell which copy is meant. Pass its value to the function as an argument, or name one copy, as in "${name}${'[0]'.repeat(depth)}".`;
}

export function colouredMessage(name: string): string {
  return `"${name}" has colours, and C code reads one colour or binding at a time. Pass its total to the function as an argument, or name one, as in "queue[gold]" or "serve[x=gold]".`;
}

export function wrongKindOfPlace(name: string, isFluid: boolean): string {
  return `The place "${name}" ${isFluid ? 'is fluid: use fmark' : 'holds tokens: use mark'}.`;
}

/** The net as `mark`, `fmark`, `enabled` and `rate` see it. */
export function accessTo(net: CompiledNet): NetAccess {
  const { places, transitions } = net.definition;
  return {
    tokens: net.tokens,
    levels: net.levels,
    findPlace(name, fluid) {
      const index = find('place', name, net.definition);
      if (places[index].fluid === fluid) return index;
      throw new ModelError(wrongKindOfPlace(name, !fluid), { element: name });
    },
    findTransition: (name) => find('transition', name, net.definition),
    isEnabled: (transition) => net.isEnabled(transition),
    rate(t) {
      // The net would answer for a general transition with the weight that settles its ties, which no program means.
      const { name, distribution } = transitions[t];
      if (distribution === 'exponential' || distribution === 'immediate') return net.isEnabled(t) ? net.rate(t) : 0;
      const message = `"${name}" is not exponential, so it has no rate. The standard measures (pr_std_average) give its throughput.`;
      throw new ModelError(message, { element: name });
    },
  };
}

/** A name that the net lacks is left out of `reads`, since asking about it is an error. */
export function toNative({ name, call, reads, globals, isPolynomial }: CFunction, names: NetNames): NativeFunction {
  const indices = (wanted: string[], elements: Named): number[] =>
    wanted.flatMap((one) => indicesOf(elements).get(one) ?? []);
  return {
    name,
    call,
    isPolynomial,
    reads: reads && {
      places: indices(reads.places, names.places),
      transitions: indices(reads.transitions, names.transitions),
    },
    parameters: indices(globals, names.parameters),
  };
}
