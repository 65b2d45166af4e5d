import { LIMITS } from '../../lang/limits.ts';
import { ModelError, type ErrorCode, type ErrorDetails } from '../../lang/model-error.ts';
import type { CompiledNet, NetDefinition } from './definition.ts';

export const MAX_TOKENS = LIMITS.tokens.most;

export const isRate = (value: number): boolean => value >= 0 && value < Infinity;
export const isCount = (value: number): boolean => value >= 0 && (value | 0) === value;

/** The net's current marking, by place index and by the name of each discrete place. */
export function markingDetails({ definition, tokens }: CompiledNet): ErrorDetails {
  const named = definition.places.flatMap(({ name, fluid }, place) => (fluid ? [] : [[name, tokens[place]] as const]));
  return { marking: Array.from(tokens), tokens: Object.fromEntries(named) };
}

/** An error in the net's current marking. `what` is a sentence with no full stop. */
export function markingError(net: CompiledNet, what: string, element?: string, code?: ErrorCode): ModelError {
  const details = { code: code ?? 'invalid-marking', element, ...markingDetails(net) };
  return new ModelError(`${what} in the marking ${net.describeMarking()}.`, details);
}

export function overflowError(net: CompiledNet, place: number): ModelError {
  const { name } = net.definition.places[place];
  return markingError(net, `"${name}" is about to hold more than ${MAX_TOKENS} tokens`, name, 'limit-exceeded');
}

// Generated code calls these checks for every marking, so they leave the building of errors to `valueError`.
export function checkRate(net: CompiledNet, transition: number, value: number): number {
  if (isRate(value)) return value;
  throw valueError(net, transition, value);
}

export function checkCount(net: CompiledNet, transition: number, place: number, value: number): number {
  if (isCount(value)) return value | 0;
  throw valueError(net, transition, value, place);
}

export function checkAmount(net: CompiledNet, transition: number, place: number, value: number): number {
  if (value >= 0) return value;
  throw valueError(net, transition, value, place);
}

export function checkPriority(net: CompiledNet, transition: number, value: number): number {
  if (!Number.isNaN(value)) return value;
  const { name } = net.definition.transitions[transition];
  throw markingError(net, `The priority of "${name}" is ${describeBadValue(value)}`, name);
}

/** For the transition's rate or weight, or with a place for the multiplicity of its arc there. */
function valueError(net: CompiledNet, transition: number, value: number, place?: number): ModelError {
  const { transitions, places } = net.definition;
  const { name, distribution, typed } = transitions[transition];
  const mean = place === undefined && distribution === 'exponential' && typed && net.compile(typed.arguments[0].term)();
  if (typeof mean === 'number' && !isRate(1 / mean))
    return markingError(net, `The mean of "${name}" must be above 0, but is ${mean}`, name);
  const own = distribution === 'exponential' ? 'rate of' : 'weight of';
  const quantity = place === undefined ? own : `multiplicity of the arc between "${places[place].name}" and`;
  return markingError(net, `The ${quantity} "${name}" is ${describeBadValue(value)}`, name);
}

function describeBadValue(value: number): string {
  if (Number.isNaN(value)) return 'not a number (NaN)';
  if (value < 0) return `negative (${value})`;
  if (value <= MAX_TOKENS) return `not a whole number (${value})`;
  return value === Infinity ? 'infinite' : `too large (${value})`;
}

/** Of lumped copies only some are ever asked for their rate, so the note has the drawn name. */
export function zeroRateNotes(
  { transitions, unfolding }: NetDefinition,
  hasZeroRate: (t: number) => boolean,
): string[] {
  const drawn = (t: number): { name: string } =>
    unfolding?.transitions[unfolding.transitionOrigins[t]?.drawn] ?? transitions[t];
  const names = [...new Set(transitions.flatMap((_, t) => (hasZeroRate(t) ? `"${drawn(t).name}"` : [])))];
  if (names.length === 0) return [];
  return [`The rate or weight of ${names.join(', ')} is 0 in some markings that enable it. It does not fire there.`];
}
