// Prepares a net with many copies of a subnet, so that an event touches only the copies that it changes. Sums over
// copies become running sums, and what the copies of a transition have in common moves from them to their groups.
import { compileNet } from '../../net/compile.ts';
import type {
  ArcDefinition,
  CompiledNet,
  DrawnNode,
  NetDefinition,
  TransitionDefinition,
} from '../../net/definition.ts';
import { hasTimedPriorities } from '../../net/priority.ts';
import { constant, type Term } from '../../net/term.ts';
import { rateTerm } from '../../net/transition-terms.ts';
import { CLOCKED, FLOW, firingModeOf, IMMEDIATE } from '../kernel/firing-modes.ts';
import { conjunction, EnablingTerms, type Condition } from './enabling-terms.ts';
import { factorsOf, groupProducts, productOf, type ProductGroup } from './factors.ts';
import { SumRewriter } from './running-sums.ts';
import { MANY, type TermTable } from './term-table.ts';

/** Copies of one transition. Each has concession only if `condition` holds, and `factor` scales its rate or weight. */
export interface GroupDefinition {
  mode: number;
  condition: Term;
  factor: Term;
  transitions: number[];
  groups: GroupDefinition[];
}

export interface Replication {
  /** The same net in the same marking, but for its reading running sums. */
  net: CompiledNet;
  /** As `net`, with only the conditions and factors that the groups have left to each transition. It never fires. */
  own: CompiledNet;
  /** By transition: 1 where `own` differs. */
  isReduced: Uint8Array;
  rewriter: SumRewriter;
  /** The terms that were asked for, as they read the running sums. */
  rewritten: Map<Term, Term>;
  /** The outermost ones. Undefined under importance sampling, which needs the rate of each transition. */
  groups?: GroupDefinition[];
  /** A bound on the doubles that the sums and groups take of the arena. */
  words: number;
}

export const hasManyCopies = ({ unfolding }: NetDefinition): boolean =>
  unfolding !== undefined && unfolding.subnets.some(({ count }) => count >= MANY);

/** Bindings are grouped as copies are. They are not pooled in judging a run, since a colour may be a state that is rare. */
const hasManyBindings = ({ unfolding }: NetDefinition): boolean =>
  unfolding !== undefined && unfolding.transitions.some(({ count }) => count >= MANY);

/** Undefined for a net with few copies, or with fluid, whose levels change what a term reads between events. */
export function replicationOf(net: CompiledNet, asked: Term[], biased: boolean): Replication | undefined {
  const { definition } = net;
  if (!(hasManyCopies(definition) || hasManyBindings(definition)) || definition.places.some(({ fluid }) => fluid))
    return undefined;
  const enabling = new EnablingTerms(definition);
  const { table } = enabling;
  const rewriter = new SumRewriter(table, definition.places.length + 1);
  const rewrite = (term: Term): Term => rewriter.rewrite(term);
  // Every use is counted before anything is rewritten.
  const transitions = definition.transitions.map((transition) => mapTerms(transition, (term) => table.add(term)));
  const reduced = new Map<number, TransitionDefinition>();

  /** Leaves the transition with these of its conditions, and with this rate or weight. */
  const reduce = (t: number, conditions: Condition[], weight: Term): void => {
    const arcs = (wanted: Condition['list']): ArcDefinition[] =>
      conditions.flatMap(({ list, arc }) => (arc && list === wanted ? [arc] : []));
    const tests = conditions.flatMap(({ term, arc }) => (arc ? [] : [term]));
    reduced.set(t, {
      ...transitions[t],
      inputs: arcs('inputs'),
      inhibitors: arcs('inhibitors'),
      guard: tests.length > 0 ? conjunction(tests) : undefined,
      servers: constant(1),
      ...(transitions[t].distribution === 'exponential' ? { arguments: [weight] } : { weight }),
    });
  };

  const isRanked = hasTimedPriorities(definition);
  const groupCopies = ({ first, count }: DrawnNode): GroupDefinition[] => {
    const mode = count < MANY ? FLOW : firingModeOf(definition, first, false);
    if (mode === FLOW || (mode !== IMMEDIATE && isRanked)) return [];
    const family = Array.from({ length: count }, (_, at) => first + at);
    if (family.some((t) => firingModeOf(definition, t, false) !== mode)) return [];
    const conditions = family.map((t) => enabling.conditions(t));
    const weights = family.map((t) => table.intern(rateTerm(definition, t)));
    if (conditions.includes(undefined) || (mode !== CLOCKED && weights.some((term) => !table.of(term).isPlain)))
      return [];
    const products = family.map((_, at) => ({
      conditions: conditions[at]!.map(({ term }) => term),
      factors: mode === CLOCKED ? [] : signedFactors(table, weights[at]),
    }));
    const define = ({ shared, members, groups }: ProductGroup): GroupDefinition => {
      for (const { index, own } of members) {
        const kept = conditions[index]!.filter(({ term }) => own.conditions.includes(term));
        reduce(family[index], kept, mode === CLOCKED ? weights[index] : productOf(own.factors));
      }
      return {
        mode,
        condition: rewrite(conjunction(shared.conditions)),
        factor: rewrite(productOf(shared.factors)),
        transitions: members.map(({ index }) => family[index]),
        groups: groups.map(define),
      };
    };
    const root = groupProducts(table, products);
    return mode === CLOCKED && root.shared.conditions.length + root.groups.length === 0 ? [] : [define(root)];
  };
  const groups = biased ? undefined : definition.unfolding!.transitions.flatMap(groupCopies);

  // A transition with an arc to every copy must not go over them all to decide its concession.
  transitions.forEach(({ inputs, inhibitors }, t) => {
    const conditions = !reduced.has(t) && inputs.length + inhibitors.length >= MANY && enabling.conditions(t);
    if (conditions) reduce(t, conditions, rateTerm(definition, t));
  });

  const [haltWhen, assertion] = [definition.haltWhen, definition.assertion].map((term) => term && rewrite(term));
  const whole = transitions.map((transition) => mapTerms(transition, rewrite));
  const own = whole.map((transition, t) => (reduced.has(t) ? mapTerms(reduced.get(t)!, rewrite) : transition));
  const rewritten = new Map(asked.map((term) => [term, rewrite(term)]));
  const marking = net.tokens.slice();
  const [wholeNet, ownNet] = [whole, own].map((list) =>
    compileNet({ ...definition, transitions: list, haltWhen, assertion, attach: undefined }, net.tokens),
  );
  net.tokens.set(marking);
  const countSlots = (list: GroupDefinition[]): number =>
    list.reduce((sum, group) => sum + 4 + countSlots(group.groups), 0);
  const slots = rewriter.sums.reduce((sum, { terms }) => sum + 2 + terms.length, countSlots(groups ?? []));
  return {
    net: wholeNet,
    own: ownNet,
    isReduced: Uint8Array.from(transitions, (_, t) => +reduced.has(t)),
    rewriter,
    rewritten,
    groups,
    words: 10 * (slots + transitions.length + 4),
  };
}

/** Factors of which at most one can be negative, so that a negative factor means an invalid rate. */
function signedFactors(table: TermTable, term: Term): Term[] {
  const factors = factorsOf(table, term);
  const signed = factors.filter((factor) => !table.of(factor).isNonnegative);
  if (signed.length <= 1) return factors;
  return [...factors.filter((factor) => !signed.includes(factor)), table.intern(productOf(signed))];
}

function mapTerms(transition: TransitionDefinition, replace: (term: Term) => Term): TransitionDefinition {
  const arcs = (list: ArcDefinition[]): ArcDefinition[] =>
    list.every(({ multiplicity }) => multiplicity.kind === 'constant')
      ? list
      : list.map(({ place, multiplicity }) => ({ place, multiplicity: replace(multiplicity) }));
  return {
    ...transition,
    arguments: transition.arguments.map(replace),
    servers: replace(transition.servers),
    weight: replace(transition.weight),
    priority: replace(transition.priority),
    guard: transition.guard && replace(transition.guard),
    inputs: arcs(transition.inputs),
    outputs: arcs(transition.outputs),
    inhibitors: arcs(transition.inhibitors),
  };
}
