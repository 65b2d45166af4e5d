// The measures that engineers ask for by name, written in the one-line notation.
import { ALL } from '../lang/expression/colour-calls.ts';
import { tryParseExpression } from '../lang/expression/parse.ts';
import { printName, printReference } from '../lang/expression/print.ts';
import { isIdentifier, nodesOf } from '../lang/expression/syntax.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import { isColoured } from './colours.ts';
import { isTimed } from './distributions.ts';
import type { Arc, Place, Submodel, Transition } from './schema.ts';
import { YEAR } from './time-units.ts';

export interface UsualMeasure {
  label: string;
  reward: string;
  unit?: string;
}

type Drawing = Pick<Submodel, 'subnets' | 'places' | 'transitions' | 'arcs' | 'colourClasses' | 'colourVariables'>;

/** The condition stands in the first alone. The others read it by that one's label, which is `availability`. */
export function dependabilityMeasures(up: string, availability = 'availability'): UsualMeasure[] {
  const isUp = printReference('condition', availability);
  const down = `P{!${isUp}}`;
  return [
    { label: availability, reward: `P{${up.trim()}}` },
    { label: 'unavailability', reward: down },
    { label: 'nines', reward: `log10(1 / ${down})` },
    { label: 'downtime a year', reward: `${YEAR / 60} * ${down}`, unit: 'min' },
    { label: 'reliability', reward: `1 - P{true U<=t !${isUp}}` },
    { label: 'MTTF', reward: `T{!${isUp}}` },
    { label: 'MTTR', reward: `H{!${isUp}}` },
    // One failure comes in each cycle of a spell up and a spell down.
    { label: 'failure frequency', reward: `1 / (H{${isUp}} + H{!${isUp}})` },
  ];
}

/**
 * Of the jobs in a place, and a transition that serves them or brings them. There is a loss only if they come in one
 * Poisson stream, since only then do arrivals see the place as it is on average.
 */
export function queueMeasures(model: Drawing, placeName: string, transitionName: string): UsualMeasure[] {
  const place = named(model.places, 'place', placeName);
  const transition = named(model.transitions, 'transition', transitionName);
  if (place.fluid) throw new ModelError(`"${placeName}" holds fluid, and no jobs.`);
  const [servers, sources] = (['input', 'output'] as const).map((kind) => movers(model, place, kind));
  const side = [servers, sources].find((some) => some.includes(transition));
  if (!side) throw new ModelError(`"${transitionName}" neither takes tokens from "${placeName}" nor brings it any.`);
  const jobs = printReference('mark', place.name);
  const server = side === servers ? transition : servers.length === 1 ? servers[0] : undefined;
  const flows = side.map((one) => flowOf(model, place, one));
  const [source] = sources;
  // `enabled` counts the bindings of a transition that has variables, and each has servers of its own.
  const busy = server && isTimed(server.law) && !hasVariables(model, server) && utilisationOf(model, server);
  return [
    { label: 'utilisation', reward: busy || `P{${jobs} > 0}` },
    sources.length === 1 &&
      isPoisson(source) &&
      !hasVariables(model, source) && {
        label: 'loss',
        reward: shareOf(model, source, `!${printReference('enabled', source.name)}`),
      },
    // Little's law counts every way out.
    !flows.includes(undefined) && {
      label: 'response time',
      reward: `E{${jobs}} / ${flows.length > 1 || flows[0]!.includes(' * ') ? `(${flows.join(' + ')})` : flows[0]}`,
    },
  ].filter((measure) => measure !== false);
}

function named<Node extends { name: string }>(nodes: Node[], kind: string, name: string): Node {
  const found = nodes.find((node) => node.name === name);
  const known = nodes.map((node) => node.name);
  if (!found) throw new ModelError(unknownNameMessage(kind, name, known), { code: 'unknown-name' });
  return found;
}

const arcsOf = ({ arcs }: Drawing, { id }: Place, transition: Transition): Arc[] =>
  arcs.filter((arc) => arc.place === id && arc.transition === transition.id && arc.kind !== 'inhibitor');

/** Those that have arcs of this kind alone. A pair of opposite arcs moves no job. */
export function movers(model: Drawing, place: Place, kind: 'input' | 'output'): Transition[] {
  const joined = new Set(model.arcs.flatMap((arc) => (arc.place === place.id ? arc.transition : [])));
  return model.transitions.filter((transition) => {
    const arcs = joined.has(transition.id) ? arcsOf(model, place, transition) : [];
    return arcs.length > 0 && arcs.every((arc) => arc.kind === kind);
  });
}

const isConstant = (text: string): boolean => {
  const expression = tryParseExpression(text);
  return expression !== undefined && nodesOf(expression).every(({ kind }) => kind !== 'reference' && kind !== 'call');
};

const bracketed = (text: string): string => (/^[\w.]+$/.test(text.trim()) ? text.trim() : `(${text.trim()})`);

const isPoisson = ({ law, servers, arguments: { rate = '1' } }: Transition): boolean =>
  law === 'exponential' && servers.trim() === '1' && isConstant(rate);

function hasVariables({ arcs, colourVariables }: Drawing, transition: Transition): boolean {
  const { id, guard, weight, priority, servers } = transition;
  const own = [guard, weight, priority, servers, ...Object.values(transition.arguments)];
  const texts = [...own, ...arcs.flatMap((arc) => (arc.transition === id ? arc.multiplicity : []))];
  const words = new Set(texts.join(' ').split(/[^\p{L}\p{N}_#]+/u));
  return colourVariables.some(({ name }) => words.has(name));
}

/** How many tokens a multiset has, if it is one tuple of single colours. */
function sizeOf({ colourClasses }: Drawing, multiset: string): string | undefined {
  const [, count, tuple] = /^\s*([\p{L}\p{N}_]*)[\s*]*<([^<>]*)>\s*$/u.exec(multiset) ?? [];
  const subclasses = colourClasses.flatMap(({ definition }) => definition.match(/(?<=\bis\s+)[^\s+]+/g) ?? []);
  const sets = [ALL, ...colourClasses.map(({ name }) => name), ...subclasses];
  const names = tuple?.split(',').map((component) => component.replace(/\+\+|--/g, '').trim());
  return names?.every((name) => isIdentifier(name) && !sets.includes(name)) ? count || '1' : undefined;
}

/** Jobs in a unit of time. Undefined if their number in a firing is not fixed. */
function flowOf(model: Drawing, place: Place, transition: Transition): string | undefined {
  const [{ multiplicity: carried, index }, other] = arcsOf(model, place, transition);
  const multiplicity = isColoured(place) ? sizeOf(model, carried) : carried;
  const reachesOne = place.subnet === undefined || place.subnet === transition.subnet || index?.trim();
  if (other || !reachesOne || !multiplicity || !isConstant(multiplicity)) return undefined;
  return `${multiplicity.trim() === '1' ? '' : `${bracketed(multiplicity)} * `}X{${printName(transition.name)}}`;
}

/** The chance of a condition, or for a transition in a subnet its mean over the copies. */
function shareOf({ subnets }: Drawing, transition: Transition, reward: string, operator = 'P'): string {
  const subnet = subnets.find(({ id }) => id === transition.subnet);
  if (!subnet) return `${operator}{${reward}}`;
  return `E{sum(${printName(subnet.name)}, ${reward}) / sum(${printName(subnet.name)}, 1)}`;
}

/** The share of its servers that are busy. Undefined if they would have to be counted colour by colour. */
function utilisationOf(model: Drawing, server: Transition): string | undefined {
  const enabled = printReference('enabled', server.name);
  const servers = bracketed(server.servers);
  if (['1', 'INFINITY'].includes(servers)) return shareOf(model, server, enabled);
  const degrees = model.arcs.flatMap(({ kind, place, transition, multiplicity }) => {
    const from = kind === 'input' && transition === server.id && model.places.find(({ id }) => id === place);
    if (!from || from.fluid) return [];
    if (isColoured(from)) return undefined;
    const tokens = printReference('mark', from.name);
    return multiplicity.trim() === '1' ? tokens : `floor(${tokens} / ${bracketed(multiplicity)})`;
  });
  if (degrees.includes(undefined)) return undefined;
  return shareOf(model, server, `${enabled} * min(${[...degrees, servers].join(', ')}) / ${servers}`, 'E');
}
