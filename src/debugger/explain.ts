import type { ArcDefinition, CompiledNet, NetDefinition } from '../engine/net/definition.ts';
import { obstaclesTo, type Obstacle } from '../engine/net/obstacles.ts';
import { mergeArcs } from '../engine/net/transition-terms.ts';
import { subterms, type Term } from '../engine/net/term.ts';
import { COLOUR_CALLS } from '../lang/expression/colour-calls.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { printExpression } from '../lang/expression/print.ts';
import { asSubnetCall } from '../lang/expression/subnet-calls.ts';
import { nodesOf, type ExpressionNode } from '../lang/expression/syntax.ts';
import { describeError } from '../lang/model-error.ts';
import { printTerm } from '../engine/net/print-term.ts';
import { hasColours, splitColouredName } from '../model/colours.ts';
import { bindingOf } from './folding.ts';
import type { LoadedNet } from './loaded-net.ts';
import { brief, counted } from './text.ts';

/** One thing that keeps a transition from firing. */
export interface Reason {
  /** A sentence. */
  text: string;
  /** The places and transitions involved, by index. */
  places: number[];
  transitions: number[];
}

/** A condition in words, and what it reads, by the text of each. */
interface Wording {
  text: string;
  inputs: Map<string, Term>;
  /** The colours of its variables, as `x = gold`. */
  binding: string[];
}

const VALUES_IN_A_SENTENCE = 12;
/** An arc into a subnet stands for one to each copy, and each of them may be an obstacle. */
const OBSTACLES_IN_SUBNETS = 6;
const LONGEST_FORMULA = 200;

/** Why the transition cannot fire in the net's current marking. Empty when it can. */
export function explain(loaded: LoadedNet, transition: number): Reason[] {
  const { net, folded } = loaded;
  const reason = (text: string): Reason => ({ text, places: [], transitions: [] });
  try {
    const obstacles = obstaclesTo(net, transition);
    const { distribution } = net.definition.transitions[transition];
    if (obstacles.length > 0 || distribution === 'flow' || net.rate(transition) > 0) {
      const told = folded ? obstacles.slice(0, OBSTACLES_IN_SUBNETS) : obstacles;
      const reasons = told.map((obstacle) => ({ ...reason(''), ...describe(loaded, transition, obstacle) }));
      const rest = obstacles.length - told.length;
      return rest > 0 ? [...reasons, reason(`And ${counted(rest, 'more reason')}.`)] : reasons;
    }
    return [reason(`It is enabled, but its ${distribution === 'exponential' ? 'rate' : 'weight'} is 0.`)];
  } catch (error) {
    return [reason(describeError(error).message)];
  }
}

/** Why the net has halted in its current marking, if it has. */
export function explainHalt(loaded: LoadedNet): string | undefined {
  const { net, folded } = loaded;
  const { haltWhen } = net.definition;
  if (!haltWhen || !net.isHalted()) return undefined;
  return withValues(
    net,
    haltWhen,
    (text) => `The net has halted, as ${text} holds`,
    folded && asDrawn(loaded, folded.haltWhen),
  ).text;
}

function describe(loaded: LoadedNet, t: number, obstacle: Obstacle): Pick<Reason, 'text'> & Partial<Reason> {
  const { net, folded } = loaded;
  const { places, transitions, unfolding } = net.definition;
  const { guard, inputs, inhibitors } = transitions[t];
  if (obstacle.kind === 'outranked') return { text: describeRank(net, t, obstacle.by), transitions: [obstacle.by] };
  if (obstacle.kind === 'halted') return { text: 'The net has halted.' };
  if (obstacle.kind === 'guard') {
    const origin = unfolding?.transitionOrigins[t];
    const written = origin && folded?.transitions[origin.drawn].guard.trim();
    // The unfolding leaves out a colour that a place never holds, and asks in the guard that none of it be needed.
    const holds = (text: string): boolean => text === '' || net.compile(loaded.term(text, origin!.copy, t))() !== 0;
    if (written !== undefined && hasColours(folded!) && holds(written))
      return { text: 'An input arc needs a colour that its place can never hold.' };
    const drawn = written ? asDrawn(loaded, written, origin?.copy, t) : undefined;
    return withValues(net, guard as Term, (text) => `The guard ${text} is false`, drawn);
  }

  const { place, held, multiplicity } = obstacle;
  const { name: flatName, fluid } = places[place];
  const colours = unfolding?.placeOrigins[place].colours;
  const name = colours ? splitColouredName(flatName)!.stem : flatName;
  const tokens =
    (held === 0 ? 'no token' : counted(held, 'token')) + (colours ? ` of colour <${colours.join(', ')}>` : '');
  const holds = `"${name}" ${fluid ? `is at ${unambiguous(held)}` : `holds ${tokens}`}`;
  const isInput = obstacle.kind === 'input';
  const amount = brief(multiplicity) + formulaOf(net.definition, isInput ? inputs : inhibitors, place);
  if (isInput && amount === '1') return { text: colours ? `${holds}.` : `"${name}" is empty.`, places: [place] };
  const text = isInput
    ? `${holds}, and the input arc needs ${amount}.`
    : `${holds}, and the inhibitor arc allows less than ${amount}.`;
  return { text, places: [place] };
}

function formulaOf(definition: NetDefinition, arcs: ArcDefinition[], place: number): string {
  const here = arcs.filter((arc) => arc.place === place);
  const [{ multiplicity }] = mergeArcs(here);
  const formula = here.length > 1 || multiplicity.kind === 'constant' ? '' : printTerm(definition, multiplicity);
  return formula === '' || formula.length > LONGEST_FORMULA ? '' : ` (${formula})`;
}

function describeRank(net: CompiledNet, t: number, by: number): string {
  const [own, rival] = [net.definition.transitions[t], net.definition.transitions[by]];
  if (rival.distribution === 'immediate' && own.distribution !== 'immediate')
    return `"${rival.name}" outranks it: an immediate transition fires before any timed one.`;
  const [above, below] = [rival, own].map(({ priority }) => brief(net.compile(priority)()));
  return `"${rival.name}" outranks it, with priority ${above} against ${below}.`;
}

/** A condition as the user wrote it, in which a total is one value. Unfolded, it would name every copy. */
function asDrawn(loaded: LoadedNet, text: string, copy?: number, transition?: number): Wording {
  const nodes = nodesOf(parseExpression(text));
  const calls = nodes.filter(
    (node) => asSubnetCall(node) || (node.kind === 'call' && node.name === COLOUR_CALLS.tokens),
  );
  const parameters = new Set(loaded.net.definition.parameters.map(({ name }) => name));
  const isInCall = (node: ExpressionNode): boolean =>
    calls.some((call) => call !== node && call.start <= node.start && node.end <= call.end);
  const read = nodes.filter(
    (node) =>
      !isInCall(node) &&
      (calls.includes(node) || node.kind === 'reference' || (node.kind === 'name' && parameters.has(node.name))),
  );
  const inputs = read
    .map((node) => printExpression(node))
    .map((part): [string, Term] => [part, loaded.term(part, copy, transition)]);
  const bound = transition === undefined ? [] : [...bindingOf(loaded.net.definition.unfolding!, transition)];
  const isRead = (variable: string): boolean => nodes.some((node) => node.kind === 'name' && node.name === variable);
  const binding = bound.flatMap(([variable, words]) => (isRead(variable) ? words : []));
  return { text: text.trim(), inputs: new Map(inputs), binding };
}

/** A sentence about a condition, which ends with the values of all that it reads. */
function withValues(net: CompiledNet, condition: Term, sentence: (text: string) => string, drawn?: Wording): Reason {
  const { definition } = net;
  const inputs = inputsOf(definition, condition);
  const named = drawn?.inputs ?? new Map(inputs.map((input) => [printTerm(definition, input), input]));
  const values = [...named]
    .slice(0, VALUES_IN_A_SENTENCE)
    .map(([text, input]) => `${text} = ${unambiguous(net.compile(input)())}`);
  if (named.size > values.length) values.push('…');
  values.unshift(...(drawn?.binding ?? []));
  return {
    text: `${sentence(drawn?.text ?? printTerm(definition, condition))}${values.length > 0 ? ': ' : ''}${values.join(', ')}.`,
    places: inputs.flatMap((input) => ('place' in input ? [input.place] : [])),
    transitions: inputs.flatMap((input) => ('transition' in input ? [input.transition] : [])),
  };
}

function inputsOf(definition: NetDefinition, term: Term): Term[] {
  if (['tokens', 'level', 'enabled', 'rate', 'parameter'].includes(term.kind)) return [term];
  const inputs = subterms(term).flatMap((subterm) => inputsOf(definition, subterm));
  if (term.kind !== 'native') return inputs;
  const { reads, parameters = [] } = term.native;
  for (const place of reads?.places ?? [])
    inputs.push({ kind: definition.places[place].fluid ? 'level' : 'tokens', place });
  for (const transition of reads?.transitions ?? []) inputs.push({ kind: 'enabled', transition });
  for (const index of parameters) inputs.push({ kind: 'parameter', index });
  return inputs;
}

/** A level just short of a threshold must not read as the threshold itself. */
function unambiguous(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return String(Number(brief(value)) === rounded ? value : rounded);
}
