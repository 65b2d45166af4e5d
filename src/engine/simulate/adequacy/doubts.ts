// A confidence interval knows only of what the simulation has seen. These rules, which are our own, estimate how far
// something that it has hardly seen could move an estimate, and doubt the interval if that is beyond its half-width.
import { formatCount } from '../../reach/budget.ts';
import { elementsOf, kindOf, type Query } from '../../query.ts';
import type { Delay, Excursion, Probes } from './probes.ts';
import type { Trap } from './traps.ts';

/** A jump of a reward is large if it is this many times the reward's mean. */
const LARGE_JUMP = 1000;
/** How many unseen jumps are allowed for: fewer for a chance whose narrow interval shows that it has seen many. */
const UNSEEN_JUMPS = 8;
const UNSEEN_AMONG_MANY = 3;
/** The tail of a distribution is hardly seen from where it holds this many of the times that were drawn. */
const TAIL_DRAWS = 10;
const TAIL_DOUBLINGS = 100;
/** So many firings in one excursion can move a throughput, however short the excursion is. */
const BURST = 100;

export interface Doubt {
  /** Sentences that name the transition or the reward. */
  note: string;
  /** The transition, if it is one that has fired too seldom. */
  seldom?: { name: string; firings: number };
}

/** An estimate, and what it rests on. */
export interface Claim {
  column: number;
  query: Query;
  value: number;
  halfWidth: number;
  /** What the sum of the observations is divided by. */
  divisor: number;
  /** By class of transitions. */
  firings: Float64Array;
  /** A transition with fewer firings is seldom seen. */
  leastFirings: number;
  /** Whether the estimate allows for rare jumps of the reward by itself. */
  allowsForJumps: boolean;
  /** Whether the value lies between 0 and 1, so that its distance from either is its size. */
  isChance: boolean;
  /** Whether the experiment observes 1 less the reward. */
  isComplement: boolean;
  isRandom: boolean;
  /** The classes of places whose tokens or levels had not settled when the pilot run ended. */
  drifting: number[];
}

export function doubtAbout(claim: Claim, probes: Probes): Doubt | undefined {
  const { names } = probes.classes;
  return (
    seldomInCopy(claim, probes) ??
    seldomFired(claim, probes, names) ??
    unseenHalt(claim, probes) ??
    stillToFire(claim, probes, names) ??
    largeJump(claim, probes) ??
    heavyTail(claim, probes, names) ??
    unseenTrap(claim, probes)
  );
}

export const isLongRun = ({ time, kind }: Query): boolean =>
  time === Infinity && kind !== 'accumulated' && kind !== 'reach';

/** What all copies show together does not make up for what the interval of a single one has not seen. */
function seldomInCopy({ query, firings, leastFirings }: Claim, probes: Probes): Doubt | undefined {
  if (query.kind !== 'standard' || !query.copy) return undefined;
  const { members, names } = probes.classes;
  const t = members.findIndex(
    ({ length }, one) =>
      length > 1 && firings[one] > 0 && firings[one] < leastFirings * length && probes.influence().reaches(one, query),
  );
  return t < 0 ? undefined : { note: `Each copy of "${names[t]}" fired too seldom for a result copy by copy.` };
}

function unseenHalt({ query }: Claim, probes: Probes): Doubt | undefined {
  if (!isLongRun(query) || !probes.survey().halts) return undefined;
  return {
    note: 'The net can come to a halt, where its long run is spent, but the paths were too short to get there.',
  };
}

/** A count or a level that keeps growing may set off a transition that is too many firings away for the survey. */
function stillToFire(
  { query, drifting, firings, leastFirings }: Claim,
  probes: Probes,
  names: string[],
): Doubt | undefined {
  const t = drifting
    .flatMap((place) => probes.influence().firedBy(place))
    .find((one) => firings[one] < leastFirings && probes.influence().reaches(one, query));
  if (t === undefined) return undefined;
  return { note: `"${names[t]}" has hardly fired, and depends on a place that was still drifting.` };
}

function seldomFired(claim: Claim, probes: Probes, names: string[]): Doubt | undefined {
  const { firings, query } = claim;
  const seldom = [...probes.survey().walkTo.keys()].filter((t) => firings[t] < claim.leastFirings);
  const t = seldom.find((one) => {
    // About the 95% limit on how many more firings were to be expected.
    const missed = 3 + 2 * Math.sqrt(firings[one]);
    const effect = (missed * shiftBy(probes.excursion(one), claim, probes)) / claim.divisor;
    return effect > claim.halfWidth && probes.influence().reaches(one, query);
  });
  if (t === undefined) return undefined;
  const count = firings[t];
  const how = count === 0 ? 'never fired' : `fired only ${count === 1 ? 'once' : `${count} times`}`;
  return {
    note: `"${names[t]}" can fire but ${how}, too seldom to tell how much it changes this.`,
    seldom: { name: names[t], firings: count },
  };
}

function largeJump(claim: Claim, probes: Probes): Doubt | undefined {
  const { query, column } = claim;
  if (query.kind === 'standard' || query.kind === 'reach' || query.kind === 'holdingTime' || claim.allowsForJumps)
    return undefined;
  const slot = probes.slots[column];
  const { low, high } = probes.survey().jumps[slot];
  const [jump, mean] = [high - low, meanReward(claim)];
  const scale = claim.isChance ? Math.min(mean, 1 - mean) : Math.abs(mean);
  if (jump <= LARGE_JUMP * scale) return undefined;
  const end = high - mean > mean - low ? 'high' : 'low';
  // An accumulated reward has no mean to compare with.
  if (query.kind === 'accumulated' && low >= probes.usual().low[slot] && high <= probes.usual().high[slot])
    return undefined;
  const unseen = claim.isChance && claim.halfWidth < scale / 2 ? UNSEEN_AMONG_MANY : UNSEEN_JUMPS;
  const effect = (unseen * shiftOf(claim, jump, probes.stay(column, end))) / claim.divisor;
  if (!(effect > claim.halfWidth)) return undefined;
  const size = Number(jump.toPrecision(3));
  return { note: `The reward can jump by ${size}, and did so too seldom, or too briefly, to tell how much that adds.` };
}

function heavyTail(claim: Claim, probes: Probes, names: string[]): Doubt | undefined {
  const { query, firings } = claim;
  // A finite time cuts every tail off, and a chance does not grow with a delay.
  if (query.time < Infinity || query.kind === 'reach') return undefined;
  for (const delay of probes.delays()) {
    const t = delay.transition;
    const never = delay.distribution.never?.(delay.values);
    if (never) {
      const isUnseenWait = query.kind === 'accumulated' && query.until && never * firings[t] < TAIL_DRAWS;
      if (isUnseenWait && delay.goesOn && probes.influence().reaches(t, query))
        return { note: `"${names[t]}" may never fire, too seldom to have been seen, so this may be infinite.` };
      const isAhead = isLongRun(query) && delay.goesOn && firings[t] >= claim.leastFirings;
      if (!isAhead || !probes.influence().reaches(t, query)) continue;
      return {
        note: `In the long run "${names[t]}" stops firing for good, but the paths were too short to get there.`,
      };
    }
    const tail = tailOf(delay, claim, probes);
    const diverges = (power: number): boolean => {
      if (!delay.goesOn) return false;
      const [before, last] = tail.slice(-2).map(({ chance, shift }) => chance * shift ** power);
      // Terms that stay level add up to an infinite mean. A variance that grows so slowly does no harm.
      return last > (power === 1 ? 0.999 : 1.001) * before;
    };
    const unseen = tail.filter(({ chance }) => chance * firings[t] < TAIL_DRAWS);
    const effect = (firings[t] * unseen.reduce((sum, { chance, shift }) => sum + chance * shift, 0)) / claim.divisor;
    const why = diverges(1)
      ? 'that this may have no finite or settled value.'
      : diverges(2)
        ? 'that the estimate has no finite variance, and no interval can be trusted.'
        : effect > claim.halfWidth && `that ${formatCount(firings[t])} of them are too few to show the longest.`;
    if (why && probes.influence().reaches(t, query))
      return { note: `The firing times of "${names[t]}" have so heavy a tail ${why}` };
  }
  return undefined;
}

function unseenTrap(claim: Claim, probes: Probes): Doubt | undefined {
  const { query, column, value, firings } = claim;
  const observed = claim.isComplement ? 1 - value : value;
  // Stays that make up most of the variance pass this test once there have been about `leastFirings` of them.
  const unseen = Math.max(UNSEEN_JUMPS, claim.leastFirings / 4);
  const matters = ({ trials, stuck, duration }: Trap): boolean => {
    if (stuck) return stuck.some((t) => probes.influence().reaches(t, query));
    // Weighted paths seek a rare stay out, and its weight keeps it far below what one unweighted stay would add.
    if (claim.allowsForJumps && isLongRun(query) && duration < claim.divisor) return false;
    const shifts = trials.map(({ totals, divisors }) => totals[column] - observed * (divisors?.[column] ?? 0));
    const shift = Math.abs(shifts.reduce((sum, one) => sum + one)) / trials.length;
    return (unseen * shift) / claim.divisor > claim.halfWidth;
  };
  if (!claim.isRandom) return undefined;
  const events = firings.reduce((sum, count) => sum + count, 0);
  const trap = probes.trapSearch()?.find(events, matters);
  if (!trap) return undefined;
  const stay = trap.stuck ? 'A trial path from there did not come back' : 'It is slow to come back from there';
  return {
    note: `The net can get to the marking ${trap.marking}. ${stay}, and the run is too short to tell how much that changes this.`,
  };
}

const isUnbounded = (query: Query): boolean =>
  query.kind === 'standard' ? query.measure === 'mean' : query.kind !== 'holdingTime';

/** For ever longer times: the chance that the delay is about that long, and how far it then moves an observation. */
function tailOf(delay: Delay, claim: Claim, probes: Probes): { chance: number; shift: number }[] {
  const { distribution, values, stages, running, goesOn } = delay;
  const grows = (list: number[]): boolean => goesOn && list.at(-1)! > 1.9 * list[Math.max(0, list.length - 3)];
  // The range of a total over n copies is mostly their noise, of which one copy has a share of about 1 in √n.
  const shares = stages.map((stage) => heightOf(stage, claim, probes) / Math.sqrt(running));
  const backlogs = stages.map(({ backlog }) => backlog);
  const heights =
    !claim.isChance && isUnbounded(claim.query) && grows(backlogs)
      ? backlogs.map((backlog) => backlog * Math.min(1, shares[0]))
      : shares;
  const last = stages.length - 1;
  // A reward that was still growing, as a queue does behind a stalled server, is taken to grow with the delay.
  const growth = grows(heights) ? 2 : 1;
  return Array.from({ length: goesOn ? TAIL_DOUBLINGS : stages.length }, (_, at) => {
    const time = stages[0].duration * 2 ** at;
    const height = heights[Math.min(at, last)] * growth ** Math.max(0, at - last);
    const longer = !goesOn && at === last ? 0 : distribution.survival(time * Math.SQRT2, values);
    return { chance: distribution.survival(time / Math.SQRT2, values) - longer, shift: (height * time) / growth };
  });
}

function shiftBy(excursion: Excursion, claim: Claim, probes: Probes): number {
  const shift = shiftOf(claim, heightOf(excursion, claim, probes), excursion.duration);
  // A firing may also end a first passage, or start it over.
  return claim.query.kind === 'accumulated'
    ? shift + Math.abs(claim.value)
    : Math.max(shift, burstIn(excursion, claim));
}

function burstIn({ firings }: Excursion, { query }: Claim): number {
  if (!firings || query.kind !== 'standard' || query.measure !== 'throughput') return 0;
  const count = elementsOf(query).reduce((sum, t) => sum + firings[t], 0);
  return count < BURST ? 0 : count / (query.over === 'timeAveraged' ? query.time : 1);
}

/** How far the reward gets from its mean. */
function heightOf({ ranges }: Excursion, claim: Claim, { slots }: Probes): number {
  const { query, column } = claim;
  const mean = meanReward(claim);
  if (query.kind === 'standard' && query.measure === 'throughput') return mean;
  if (query.kind === 'holdingTime' || (query.kind === 'standard' && query.measure !== 'mean'))
    return query.kind === 'standard' ? query.count : 1;
  return Math.max(0, ranges.high[slots[column]] - mean, mean - ranges.low[slots[column]]);
}

/** How far an observation moves if the reward is off by `height` for this long. */
function shiftOf({ query }: Claim, height: number, duration: number): number {
  const kind = kindOf(query);
  if (kind === 'reach') return 1;
  if (height === 0 || (query.time < Infinity && kind === 'expected')) return height;
  return (height * Math.min(duration, query.time)) / (kind === 'timeAveraged' ? query.time : 1);
}

function meanReward({ query, value }: Claim): number {
  const kind = kindOf(query);
  return kind === 'accumulated' ? 0 : kind === 'cumulative' ? value / query.time : value;
}
