// Orders that shorten the spans of groups of places, such as those of a transition or an invariant.

/** Places that should lie close together. */
export interface Group {
  places: number[];
  weight: number;
}

const FORCE_ROUNDS = 60;
const SIFTING_PASSES = 4;

export function positionsOf(order: readonly number[]): Int32Array {
  const positions = new Int32Array(order.length);
  order.forEach((place, at) => (positions[place] = at));
  return positions;
}

/** The first and the last position of some places. */
export function endsOf(places: number[], positions: Int32Array): [first: number, last: number] {
  let [first, last] = [positions.length, -1];
  for (const place of places) {
    first = Math.min(first, positions[place]);
    last = Math.max(last, positions[place]);
  }
  return [first, last];
}

export function sumOfSpans(groups: Group[], order: readonly number[]): number {
  const positions = positionsOf(order);
  return groups.reduce((sum, { places, weight }) => {
    const [first, last] = endsOf(places, positions);
    return sum + weight * (last - first);
  }, 0);
}

/**
 * FORCE moves each place to the mean of the centres of its groups, again and again, and keeps the best order.
 * Source: Aloul, Markov and Sakallah (2003), as the Eclipse ESCET manual and pnmc apply it.
 */
export function force(groups: Group[], start: readonly number[]): number[] {
  let [order, best, least] = [[...start], [...start], sumOfSpans(groups, start)];
  for (let round = 0, idle = 0; round < FORCE_ROUNDS && idle < 5; round++, idle++) {
    const positions = positionsOf(order);
    const [pull, weights] = [new Float64Array(order.length), new Float64Array(order.length)];
    for (const { places, weight } of groups) {
      const centre = places.reduce((sum, place) => sum + positions[place], 0) / places.length;
      for (const place of places) {
        pull[place] += weight * centre;
        weights[place] += weight;
      }
    }
    const goals = pull.map((sum, place) => (weights[place] > 0 ? sum / weights[place] : positions[place]));
    order = order.toSorted((a, b) => goals[a] - goals[b]);
    const spans = sumOfSpans(groups, order);
    if (spans < least) [best, least, idle] = [order, spans, 0];
  }
  return best;
}

/** Moves each place in turn to where the sum of spans is least, within `reach` positions of where it is. */
export function sift(groups: Group[], start: readonly number[], reach: number): number[] {
  const order = [...start];
  const positions = positionsOf(order);
  const groupsOf = order.map((): number[] => []);
  groups.forEach(({ places }, group) => places.forEach((place) => groupsOf[place].push(group)));
  const [first, last] = [new Int32Array(groups.length), new Int32Array(groups.length)];
  groups.forEach(({ places }, group) => {
    const [from, to] = endsOf(places, positions);
    [first[group], last[group]] = [order[from], order[to]];
  });
  /** By place: the weight of the groups that start at it, less that of those that end at it. */
  const opens = new Float64Array(order.length);
  groups.forEach(({ weight }, group) => {
    opens[first[group]] += weight;
    opens[last[group]] -= weight;
  });
  const owner = new Int32Array(groups.length).fill(-1);

  /** Swaps the places at a position and the next, of which `moving` is one. Gives the change in the sum. */
  const swap = (at: number, moving: number): number => {
    const [upper, lower] = [order[at], order[at + 1]];
    const before = opens[upper];
    for (const group of groupsOf[upper === moving ? lower : upper]) {
      if (owner[group] !== moving) continue;
      const { weight } = groups[group];
      const changes = +(first[group] === upper) + +(last[group] === lower);
      if (first[group] === upper) first[group] = lower;
      if (last[group] === lower) last[group] = upper;
      opens[upper] -= changes * weight;
      opens[lower] += changes * weight;
    }
    positions[(order[at] = lower)] = at;
    positions[(order[at + 1] = upper)] = at + 1;
    return opens[lower] - before;
  };

  for (let pass = 0, gain = 1; pass < SIFTING_PASSES && gain > 0; pass++) {
    gain = 0;
    for (const place of start) {
      for (const group of groupsOf[place]) owner[group] = place;
      const from = positions[place];
      let [change, least, best] = [0, 0, from];
      const moveTo = (goal: number): void => {
        while (positions[place] !== goal) {
          change += swap(positions[place] - +(goal < positions[place]), place);
          if (change >= least - 1e-9) continue;
          least = change;
          best = positions[place];
        }
      };
      moveTo(Math.max(0, from - reach));
      moveTo(Math.min(order.length - 1, from + reach));
      moveTo(best);
      gain -= least;
    }
  }
  return order;
}
