import { LoopSolver } from './loop-solver.ts';
import type { Rows } from './row-log.ts';

/** Markings with their arcs, of which only the vanishing ones' are read here. */
export interface Closure extends Rows {
  labelValue: Float64Array;
  /** By marking: its state in the chain, or -1 if it is vanishing. */
  stateOf: Int32Array;
}

export interface Loop {
  members: Uint32Array;
  /** By marking, its index in `members`. */
  position: Map<number, number>;
  solver: LoopSolver;
}

/** Thrown for a loop of vanishing markings with no way out. */
export class TimelessTrap extends Error {
  readonly members: Uint32Array;

  constructor(members: Uint32Array) {
    super('A loop of immediate transitions has no way out.');
    this.members = members;
  }
}

/** The vanishing markings, each after all that it leads to. A loop comes as one item. */
export class VanishingOrder {
  readonly closure: Closure;
  /** A marking, or the complement of an index into `loops`. */
  readonly items: Int32Array;
  readonly loops: Loop[] = [];

  constructor(closure: Closure) {
    this.closure = closure;
    const items = new Int32Array(closure.stateOf.length);
    let count = 0;
    forEachComponent(closure, (stack, from, to) => {
      const alone = to - from === 1 && !hasSelfLoop(closure, stack[from]);
      items[count++] = alone ? stack[from] : ~(this.loops.push(this.factorLoop(stack.slice(from, to))) - 1);
    });
    this.items = items.subarray(0, count);
  }

  /** The sum of the weights of a marking's arcs. */
  totalWeight(marking: number): number {
    const { start, label, labelValue } = this.closure;
    let total = 0;
    for (let arc = start[marking]; arc < start[marking + 1]; arc++) total += labelValue[label[arc]];
    return total;
  }

  private factorLoop(members: Uint32Array): Loop {
    const { start, target, label, labelValue } = this.closure;
    const position = new Map(Array.from(members, (marking, index) => [marking, index]));
    const exits = new Float64Array(members.length);
    const rows = Array.from(members, (marking, i) => {
      const row = new Map<number, number>();
      const total = this.totalWeight(marking);
      for (let arc = start[marking]; arc < start[marking + 1]; arc++) {
        const j = position.get(target[arc]);
        const probability = labelValue[label[arc]] / total;
        if (j === undefined) exits[i] += probability;
        else if (j !== i) row.set(j, (row.get(j) ?? 0) + probability);
      }
      return row;
    });
    if (exits.every((exit) => exit === 0)) throw new TimelessTrap(members);
    return { members, position, solver: new LoopSolver(rows, exits) };
  }
}

function hasSelfLoop({ start, target }: Closure, marking: number): boolean {
  for (let arc = start[marking]; arc < start[marking + 1]; arc++) if (target[arc] === marking) return true;
  return false;
}

/** Tarjan's algorithm without recursion, on the vanishing markings. A component is `stack[from]` to `stack[to - 1]`. */
function forEachComponent(
  { start, target, stateOf }: Closure,
  visit: (stack: Uint32Array, from: number, to: number) => void,
): void {
  const size = stateOf.length;
  const DONE = 0xffffffff;
  // A marking's number is its place on the stack plus one: 0 before it is seen, and DONE after its component.
  const [number, low, stack, path, nextArc] = Array.from({ length: 5 }, () => new Uint32Array(size));
  let [height, depth] = [0, 0];
  const enter = (marking: number): void => {
    stack[height++] = marking;
    number[marking] = low[depth] = height;
    nextArc[depth] = start[marking];
    path[depth++] = marking;
  };
  for (let root = 0; root < size; root++) {
    if (stateOf[root] >= 0 || number[root] !== 0) continue;
    enter(root);
    while (depth > 0) {
      const top = depth - 1;
      const marking = path[top];
      if (nextArc[top] < start[marking + 1]) {
        const next = target[nextArc[top]++];
        if (stateOf[next] >= 0) continue;
        if (number[next] === 0) enter(next);
        else if (number[next] < low[top]) low[top] = number[next];
        continue;
      }
      depth--;
      if (low[top] < number[marking]) {
        low[top - 1] = Math.min(low[top - 1], low[top]);
        continue;
      }
      const from = number[marking] - 1;
      visit(stack, from, height);
      while (height > from) number[stack[--height]] = DONE;
    }
  }
}
