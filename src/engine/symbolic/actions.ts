// What saturation carries down a path, built as it is needed and shared where it is equal.
import type { Change, Event, Events } from './events.ts';
import type { Meter } from './meter.ts';
import { NO_LEVEL, OBJECT_BYTES, OBJECT_STEPS, type Residual } from './residuals.ts';

/** What is left to check and to change of a firing. */
export interface Action {
  readonly id: number;
  /** The first level that it reads or changes. */
  readonly level: number;
  readonly condition: Residual;
  readonly changes: Change[];
  /** By the label at its level. Null where it cannot fire. */
  readonly steps: (Step | null)[];
}

export interface Step {
  /** The label after the firing, or -1 if `amount` has to be read from the levels below. */
  target: number;
  amount: Residual;
  rest: Action;
}

/**
 * Guards, priorities and halting make a transition read places far above those that it changes. They stay as they are
 * while a node is saturated, so what they mean for the levels below is that node's context, and the transition is fired
 * at the first level that it changes.
 */
export interface Context {
  readonly id: number;
  readonly level: number;
  /** What is left of `Events.gates`. */
  readonly gates: Residual[];
  /** Of the transitions that change this level and none above it. */
  readonly actions: Action[];
  readonly transitions: number[];
  /** Those that have read this level or one above it, and change only levels below. */
  readonly deferred: Firing[];
  /** By label. */
  readonly below: Context[];
}

interface Firing {
  transition: number;
  action: Action;
}

export class Actions {
  /** Changes nothing, and always can. */
  readonly identity: Action;
  readonly top: Context;
  private readonly events: Events;
  private readonly meter: Meter;
  private readonly actions = new Map<string, Action>();
  private readonly contexts = new Map<string, Context>();
  /** By level: the events that start there. */
  private readonly starting: Events['list'][];
  /** By priority level: the last level at which one of its events starts. */
  private readonly lastLevels: number[];

  constructor(events: Events, meter: Meter) {
    this.events = events;
    this.meter = meter;
    this.identity = this.action(events.residuals.always, []);
    this.starting = events.levels.places.map(() => []);
    this.lastLevels = events.gates.map(() => -1);
    for (const event of events.list) {
      if (event.changes.length === 0) continue;
      const level = firstLevel(event.fires, event.changes);
      this.starting[level].push(event);
      this.lastLevels[event.rank] = Math.max(this.lastLevels[event.rank], level);
    }
    this.top = this.context(0, events.gates, []);
  }

  /** At the action's own level. */
  step(action: Action, label: number): Step | null {
    const { residuals, levels } = this.events;
    const { level } = action;
    const condition = residuals.after(action.condition, level, label);
    if (condition === residuals.never) return (action.steps[label] = null);
    const changes = action.changes.map((change) =>
      change.amount.level === level ? { ...change, amount: residuals.after(change.amount, level, label) } : change,
    );
    const amount = changes[0]?.level === level ? changes.shift()!.amount : residuals.never;
    const tokens = levels.tokens[level][label] + amount.value;
    if (amount.level === NO_LEVEL && !(tokens >= 0)) return (action.steps[label] = null);
    const target = amount.level === NO_LEVEL ? levels.labelOf(level, tokens) : -1;
    this.meter.allocate(OBJECT_BYTES / 4);
    return (action.steps[label] = { target, amount, rest: this.action(condition, changes) });
  }

  /** As `step`, and worked out once. */
  stepAt(action: Action, label: number): Step | null {
    const known = action.steps[label];
    return known === undefined ? this.step(action, label) : known;
  }

  /** The whole of a firing, with halting and priorities. */
  firing({ fires, rank, changes }: Event): Action {
    return this.action(this.events.residuals.and(fires, this.events.gates[rank]), changes);
  }

  /** The rest of a step, for the markings in which its amount has this value. */
  given({ amount, rest }: Step, value: number): Action {
    const { residuals } = this.events;
    return this.action(residuals.and(rest.condition, residuals.equals(amount, value)), rest.changes);
  }

  below(context: Context, label: number): Context {
    return context.below[label] ?? this.findBelow(context, label);
  }

  private findBelow(context: Context, label: number): Context {
    const { level } = context;
    const gates = context.gates.map((gate) => this.events.residuals.after(gate, level, label));
    const deferred: Firing[] = [];
    for (const firing of context.deferred) {
      const { transition, action } = firing;
      const step = action.level === level ? (action.steps[label] ?? this.step(action, label)) : undefined;
      if (step !== null) deferred.push(step ? { transition, action: step.rest } : firing);
    }
    return (context.below[label] = this.context(level + 1, gates, deferred));
  }

  private action(condition: Residual, changes: Change[]): Action {
    const key = `${condition.id}${changes.map(({ level, amount }) => ` ${level} ${amount.id}`).join('')}`;
    return this.intern(this.actions, key, (id) => {
      return { id, level: firstLevel(condition, changes), condition, changes, steps: [] };
    });
  }

  private context(level: number, given: Residual[], inherited: Firing[]): Context {
    const { residuals } = this.events;
    const gates = given.map((gate, rank) => (level > this.lastLevels[rank] ? residuals.never : gate));
    const distinct = [...new Map(inherited.map((firing) => [firing.action.id, firing]))].sort(([a], [b]) => a - b);
    const key = `${level} ${gates.map(({ id }) => id)} ${distinct.map(([id]) => id)}`;
    return this.intern(this.contexts, key, (id) => {
      const context: Context = { id, level, gates, actions: [], transitions: [], deferred: [], below: [] };
      const firings = distinct.map(([, firing]) => firing);
      for (const { transition, rank, fires, changes } of this.starting[level] ?? []) {
        const condition = residuals.and(fires, gates[rank]);
        if (condition !== residuals.never) firings.push({ transition, action: this.action(condition, changes) });
      }
      for (const firing of firings)
        if (firing.action.changes[0].level > level) context.deferred.push(firing);
        else {
          context.actions.push(firing.action);
          context.transitions.push(firing.transition);
        }
      return context;
    });
  }

  private intern<Value>(known: Map<string, Value>, key: string, create: (id: number) => Value): Value {
    this.meter.spend(OBJECT_STEPS + (key.length >> 1));
    if (!known.has(key)) {
      this.meter.allocate(OBJECT_BYTES + 3 * key.length);
      known.set(key, create(known.size));
    }
    return known.get(key)!;
  }
}

function firstLevel(condition: Residual, changes: Change[]): number {
  return changes.reduce((first, { level, amount }) => Math.min(first, level, amount.level), condition.level);
}
