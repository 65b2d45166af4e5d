// The firing rule of `engine/net` as terms, which do not depend on the order of the levels. Where `EnablingTerms` has
// no plain term for a condition, the term calls the code that `FiringRule` generates for it.
import { CodeWriter } from '../net/code-writer.ts';
import type { ArcDefinition, CompiledNet } from '../net/definition.ts';
import { checkCount, checkPriority, checkRate } from '../net/errors.ts';
import { outranks, priorityLevels, type PriorityLevel } from '../net/priority.ts';
import { asksEnabling, placesRead } from '../net/reads.ts';
import { FiringRule } from '../net/rule.ts';
import { binary, constant, not, someTerm, tokensIn, type Term } from '../net/term.ts';
import { concessionTerms, mergeArcs, rateTerm } from '../net/transition-terms.ts';
import { EnablingTerms } from '../simulate/copies/enabling-terms.ts';
import { Declined } from './meter.ts';
import { isSurelyPositive } from './term-range.ts';

/** Priorities that depend on the marking are compared in pairs. */
const MOST_COMPARED = 200;

/** Each list of conditions is in the order of evaluation: one that fails keeps the later ones from being an error. */
export interface TransitionTerms {
  transition: number;
  /** The index of its priority level. */
  rank: number;
  concession: Term[];
  /** Given concession, and none at a higher level: that no other of its level outranks it, and its rate is not 0. */
  firing: Term[];
  changes: { place: number; amount: Term }[];
}

/** Throws `Declined` for a net that cannot be stated so. */
export class RuleTerms {
  readonly net: CompiledNet;
  readonly priorities: PriorityLevel[];
  readonly transitions: TransitionTerms[];
  readonly halted: Term;
  readonly assertion: Term;
  /** By place: whether some transition changes it. */
  readonly changing: Uint8Array;
  private readonly enabling: EnablingTerms;
  private readonly reads = new Map<Term, number[]>();

  constructor(net: CompiledNet) {
    const { definition } = net;
    const fluid = definition.places.find((place) => place.fluid);
    if (fluid) throw new Declined(`"${fluid.name}" holds fluid`);
    this.net = net;
    this.enabling = new EnablingTerms(definition);
    this.priorities = priorityLevels(definition);
    const { haltWhen = constant(0), assertion = constant(1) } = definition;
    this.halted = asksEnabling(haltWhen) ? this.call([haltWhen], () => +net.isHalted()) : this.term(haltWhen);
    this.assertion = this.term(assertion);
    const concessions = definition.transitions.map((_, t) => this.concession(t));
    this.changing = new Uint8Array(definition.places.length);
    this.transitions = this.priorities.flatMap((level, rank) =>
      level.transitions.map((transition) => {
        const firing = [...this.unbeaten(transition, level, concessions), ...this.hasRate(transition)];
        const changes = this.changes(transition);
        for (const { place } of changes) this.changing[place] = 1;
        return { transition, rank, concession: concessions[transition], firing, changes };
      }),
    );
    for (const terms of this.transitions) termsOf(terms).forEach((term) => this.placesOf(term));
  }

  /** Folded, with `enabled` and `rate` written out where they can be. */
  term(term: Term): Term {
    const folded = this.enabling.table.intern(term);
    if (!this.enabling.table.of(folded).isPlain) this.placesOf(folded);
    return folded;
  }

  /** The places that a term reads. */
  placesOf(term: Term): number[] {
    if (term.kind === 'constant') return [];
    const places = this.reads.get(term) ?? [...(placesRead(this.net.definition, [term]) ?? declineUnknownReads(term))];
    this.reads.set(term, places);
    return places;
  }

  /** A function of its arguments and of the places that the terms read. */
  private call(reads: Term[], call: (...values: number[]) => number, ...args: Term[]): Term {
    const places = [...new Set(reads.flatMap((term) => this.placesOf(term)))];
    const native = { name: 'rule', call, reads: { places, transitions: [] } };
    return { kind: 'native', native, args: args.map((arg) => this.term(arg)) };
  }

  private concession(t: number): Term[] {
    const { net } = this;
    const plain = this.enabling.conditions(t);
    if (plain) return plain.map(({ term }) => term);
    const transition = net.definition.transitions[t];
    if (concessionTerms(transition).some(asksEnabling))
      return [
        this.call([...concessionTerms(transition), { kind: 'enabled', transition: t }], () => +net.hasConcession(t)),
      ];
    const code = new CodeWriter(net);
    const conditions = new FiringRule(code).conditions(t);
    const tests = code.build<(() => number)[]>(`return [${conditions.map(({ source }) => `() => +(${source})`)}];`);
    return conditions.map(({ arc }, at) =>
      arc ? this.call([tokensIn(arc.place), arc.multiplicity], tests[at]) : this.term(transition.guard!),
    );
  }

  private unbeaten(t: number, { byMarking, transitions }: PriorityLevel, concessions: Term[][]): Term[] {
    if (!byMarking) return [];
    if (transitions.length > MOST_COMPARED) throw new Declined('the marking decides among too many priorities');
    const { net } = this;
    const priorityOf = (one: number): Term => this.term(net.definition.transitions[one].priority);
    const beaten = transitions
      .filter((rival) => outranks(net.definition, rival, t) !== false)
      .map((rival) => {
        const conditions = [...concessions[rival], binary('>', priorityOf(rival), priorityOf(t))];
        return not(conditions.reduce((left, right) => binary('&&', left, right)));
      });
    return [this.call([], (value) => +(checkPriority(net, t, value) === value), priorityOf(t)), ...beaten];
  }

  private hasRate(t: number): Term[] {
    const { net } = this;
    const rate = rateTerm(net.definition, t);
    if (asksEnabling(rate)) return [this.call([rate], () => +(net.rate(t) > 0))];
    if (isSurelyPositive(this.term(rate), net.definition, t)) return [];
    return [this.call([], (value) => +(checkRate(net, t, value) > 0), rate)];
  }

  private changes(t: number): TransitionTerms['changes'] {
    const { net } = this;
    const { inputs, outputs } = net.definition.transitions[t];
    const count = (arcs: ArcDefinition[], place: number): Term => {
      const term = this.term(mergeArcs(arcs.filter((arc) => arc.place === place))[0]?.multiplicity ?? constant(0));
      const { isPlain, isCount } = this.enabling.table.of(term);
      return isPlain && isCount ? term : this.call([], (value) => checkCount(net, t, place, value), term);
    };
    return new FiringRule(new CodeWriter(net)).changes(t).map(({ place, amount }) => ({
      place,
      amount: typeof amount === 'number' ? constant(amount) : binary('-', count(outputs, place), count(inputs, place)),
    }));
  }
}

/** All that a transition reads, and the places that it changes. */
export function termsOf({ concession, firing, changes }: TransitionTerms): Term[] {
  return [...concession, ...firing, ...changes.flatMap(({ place, amount }) => [tokensIn(place), amount])];
}

function declineUnknownReads(term: Term): never {
  let culprit = 'a C function';
  someTerm(term, (part) => {
    if (part.kind === 'native' && !part.native.reads) culprit = `the function ${part.native.name}`;
    return false;
  });
  throw new Declined(`it is not known which places ${culprit} reads`);
}
