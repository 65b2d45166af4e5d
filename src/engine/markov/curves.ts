import { estimate } from './estimate.ts';
import type { Estimate, RewardKind } from './results.ts';
import type { RewardJet } from './states.ts';
import type { Trajectory } from './transient/trajectory.ts';
import { dotJets, sumOfMagnitudes, type Jet } from './vectors.ts';

/** For each reward, its measure at each of the times. */
export function curvesOf(
  trajectory: Trajectory,
  requests: { rewards: RewardJet; kind: RewardKind }[],
  times: number[],
): Estimate[][] {
  const project = (jet: Jet): Float64Array => {
    const values = new Float64Array(requests.length * jet.length);
    requests.forEach(({ rewards }, index) => values.set(dotJets(jet, rewards), index * jet.length));
    return values;
  };
  const observations = trajectory.follow(times, project);
  return requests.map(({ rewards, kind }, index) => {
    const size = sumOfMagnitudes(rewards[0]);
    return observations.map(({ time, point, integral, evidence, floor }) => {
      const part = (values: Float64Array, factor = 1): number[] =>
        Array.from(values.subarray(index * rewards.length, (index + 1) * rewards.length), (value) => value * factor);
      if (kind === 'cumulative') return estimate(part(integral), evidence, floor * size * time);
      return estimate(
        kind === 'expected' || time === 0 ? part(point) : part(integral, 1 / time),
        evidence,
        floor * size,
      );
    });
  });
}
