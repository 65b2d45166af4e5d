import type { Term } from '../net/term.ts';
import { Levels } from './levels.ts';
import type { Meter } from './meter.ts';
import { Residuals, type Residual } from './residuals.ts';
import type { RuleTerms } from './rule-terms.ts';
import type { Range } from './term-range.ts';

export interface Change {
  level: number;
  amount: Residual;
}

/** A transition over the levels of a diagram. Its conditions leave out halting and the higher priority levels. */
export interface Event {
  transition: number;
  /** The index of its priority level. */
  rank: number;
  concession: Residual;
  fires: Residual;
  /** By level. */
  changes: Change[];
  /** Conditions under each of which the net would raise an error about it. */
  faults: Residual[];
}

/** The firing rule for one order of the places. */
export class Events {
  readonly rule: RuleTerms;
  readonly levels: Levels;
  readonly residuals: Residuals;
  readonly list: Event[];
  /** By priority level: that the net is not halted and no higher level has concession. */
  readonly gates: Residual[];

  /** `bounds` are by place, and no reachable marking passes them. */
  constructor(rule: RuleTerms, order: readonly number[], bounds: readonly number[], meter: Meter) {
    this.rule = rule;
    const levels = (this.levels = new Levels(rule.net.definition, order, bounds));
    const rangeOf = (place: number): Range => {
      const { initial } = rule.net.definition.places[place];
      return rule.changing[place] ? [0, bounds[place]] : [initial, initial];
    };
    const residuals = (this.residuals = new Residuals(rule.net, levels, meter, rangeOf));
    const allOf = (terms: Term[]): Residual => residuals.all(terms.map((term) => residuals.holds(term)));
    this.list = rule.transitions.map(({ transition, rank, concession, firing, changes }) => {
      const conditions = [...concession, ...firing];
      const faults = [...conditions, ...changes.map(({ amount }) => amount)].flatMap((term, at) =>
        residuals.of(term).mayFail ? [residuals.and(allOf(conditions.slice(0, at)), residuals.fails(term))] : [],
      );
      const byLevel = changes
        .map(({ place, amount }) => ({ level: levels.levelOf[place], amount: residuals.of(amount) }))
        .sort((a, b) => a.level - b.level);
      return { transition, rank, concession: allOf(concession), fires: allOf(conditions), changes: byLevel, faults };
    });
    this.gates = [residuals.not(residuals.holds(rule.halted))];
    for (let rank = 1; rank < rule.priorities.length; rank++)
      this.gates.push(residuals.and(this.gates[rank - 1], this.noneOf(rank - 1, 'concession')));
  }

  /** That this holds for no event of the priority level. */
  noneOf(rank: number, condition: 'concession' | 'fires'): Residual {
    const { list, residuals } = this;
    return residuals.all(list.flatMap((event) => (event.rank === rank ? [residuals.not(event[condition])] : [])));
  }
}
