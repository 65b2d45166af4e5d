import { SIMULATION_METHODS, type SimulationMethod } from '../../../src/model/simulation-settings.ts';
import {
  fullQueue,
  modeChosenOnce,
  overflowChance,
  plant,
  queue,
  redundant,
  redundantExactly,
  wearingPart,
} from './nets.ts';
import { simulated, type Sketch, type TransitionSketch } from './sketch.ts';

/** A model whose measure "x" has an exact value. */
export interface CoverageCase {
  name: string;
  about: string;
  exact: number;
  sketch: Sketch;
}

const overflow = (level: number) => ({ x: { kind: 'reach' as const, reward: '#jobs', level: String(level) } });
const lightQueue = queue(['exponential', 1], ['exponential', 3]);
const md1 = { ...queue(['exponential', 0.5], ['deterministic', 1]), measures: { x: '#jobs' } };

const failing = wearingPart(0.5);
const renewed = {
  ...failing,
  transitions: { ...failing.transitions, renew: { law: ['deterministic', 1], gives: { up: 1 }, unless: { up: 1 } } },
} as Sketch;
const sturdy = wearingPart(1e-6);
sturdy.transitions.fail.sampling = ['exponential', '1e6 * fmark("wear")'];

const pair: Sketch = {
  places: { up: 2, down: 0 },
  transitions: {
    fail: {
      law: ['exponential', '1e-4 * #up'],
      takes: { up: 1 },
      gives: { down: 1 },
      sampling: ['exponential', '#down ? 1 : 2e-4'],
    },
    repair: { law: ['exponential', 1], takes: { down: 1 }, gives: { up: 1 } },
  },
  measures: { x: '#up == 0' },
};

const part: Sketch = {
  places: { up: 1 },
  transitions: { fail: { law: ['weibull', 2, 1e-7], takes: { up: 1 }, sampling: ['weibull', 2, 1] } },
  measures: { x: '#up == 0' },
  time: 1,
};

function entry(
  method: SimulationMethod,
  about: string,
  exact: number,
  sketch: Sketch,
  settings: Sketch['settings'],
): CoverageCase {
  return { name: SIMULATION_METHODS[method], about, exact, sketch: { ...sketch, settings: { ...settings, method } } };
}

const machine: Sketch = {
  places: { down: 0 },
  transitions: {
    fail: { law: ['exponential', 1], gives: { down: 1 }, unless: { down: 1 } },
    repair: { law: ['exponential', 2], takes: { down: 1 } },
  },
  measures: { x: { kind: 'cumulative', reward: '#down' } },
  time: 2,
};

export const COVERAGE_CASES: CoverageCase[] = [
  entry('replications', 'a machine: time spent down by time 2', 2 / 3 - (1 - Math.exp(-6)) / 9, machine, { runs: 200 }),
  entry('batches', 'M/D/1 queue at load 0.5: mean jobs', 0.75, md1, { runs: 40, length: '200' }),
  entry('batches', 'the same, with the batches found from the net', 0.75, md1, { relativeError: 0.01 }),
  entry('regenerative', 'the same', 0.75, md1, { runs: 4000 }),
  entry(
    'restart',
    'M/M/1 queue: 8 jobs by time 5',
    overflowChance(1, 3, 8, 5),
    { ...lightQueue, measures: overflow(8), time: 5 },
    { runs: 500, presimulationRuns: 100 },
  ),
  entry(
    'restart',
    'the same, with 12 jobs',
    overflowChance(1, 3, 12, 5),
    { ...lightQueue, measures: overflow(12), time: 5 },
    { relativeError: 0.1 },
  ),
  entry(
    'splitting',
    'M/M/1 queue: 8 jobs by time 5',
    overflowChance(1, 3, 8, 5),
    { ...lightQueue, measures: overflow(8), time: 5 },
    { runs: 1500, presimulationRuns: 100 },
  ),
  entry('importance', 'a Weibull life: failed by time 1', -Math.expm1(-1e-7), part, { runs: 300 }),
  entry('regenerativeImportance', 'two parts, one repairer: both down', 2e-8 / (1 + 2e-4 + 2e-8), pair, { runs: 1000 }),
  entry(
    'thinning',
    'failure at the rate of its wear: up at time 2',
    Math.exp(-1),
    { ...failing, measures: { x: '#up' }, time: 2 },
    { runs: 200 },
  ),
  entry(
    'thinningBatches',
    'the same, renewed: share of time up',
    Math.sqrt(Math.PI) / (1 + Math.sqrt(Math.PI)),
    { ...renewed, measures: { x: '#up' } },
    { runs: 30, length: '30' },
  ),
  entry(
    'thinningImportance',
    'slow wear: failed by time 1',
    -Math.expm1(-5e-7),
    { ...sturdy, measures: { x: '#up == 0' }, time: 1 },
    { runs: 300 },
  ),
];

/** An M/G/1 queue at load 0.5, with its mean jobs by the Pollaczek-Khinchine formula. The service has a mean of 1. */
function heavyQueue(about: string, service: TransitionSketch['law'], secondMoment: number): CoverageCase {
  const sketch = { ...queue(['exponential', 0.5], service), measures: { x: '#jobs' } };
  const settings = { relativeError: 0.05, maxEvents: 4e6 };
  return entry('batches', `M/G/1 queue, ${about}: mean jobs`, 0.5 + secondMoment / 4, sketch, settings);
}

const paretoQueue = (alpha: number): CoverageCase =>
  heavyQueue(
    `Pareto service of shape ${alpha}`,
    ['pareto', 1 - 1 / alpha, alpha],
    (alpha - 1) ** 2 / (alpha * (alpha - 2)),
  );

const outageCost = { x: '#jobs + 50 * #down' };
const triple = redundantExactly(3, 1e-4);
const life = { x: { kind: 'accumulated' as const, until: '#up == 0' } };

const slowedWeights = [0, 1, 2, 3, 4, 5].map((jobs) => 0.1 ** jobs * (jobs === 5 ? 2000 : 1));
const slowedMean =
  slowedWeights.reduce((sum, weight, jobs) => sum + jobs * weight, 0) / slowedWeights.reduce((sum, one) => sum + one);

/** Models on which a stopping rule is easily misled. */
export const HARD_CASES: CoverageCase[] = [
  entry(
    'batches',
    'a queue, and a costly stop after every 20,000 events',
    2,
    { ...plant(['deterministic', 19_600], ['deterministic', 400]), measures: outageCost },
    { relativeError: 0.2 },
  ),
  entry(
    'regenerative',
    'the same, with stops at random',
    1 + 50 / 101,
    { ...plant(['exponential', 1e-4], ['exponential', 0.01]), measures: outageCost },
    { relativeError: 0.2 },
  ),
  entry(
    'replications',
    'a cost of 1, or of 10,001 with the chance 0.0001',
    1 - 1e4 * Math.expm1(-1e-4),
    {
      places: { up: 1 },
      transitions: { fail: { law: ['exponential', 1e-4], takes: { up: 1 } } },
      measures: { x: '1 + 1e4 * !#up' },
      time: 1,
    },
    { relativeError: 0.2 },
  ),
  entry(
    'batches',
    'a queue whose server is 2,000 times slower when it is full',
    slowedMean,
    { ...fullQueue(['exponential', '#jobs < 5 ? 1 : 1 / 2000'], {}, 5, 0.01), measures: { x: '#jobs' } },
    { relativeError: 0.2 },
  ),
  paretoQueue(2.5),
  paretoQueue(4.5),
  heavyQueue('lognormal service with a log-variance of 1', ['lognormal', -0.5, 1], Math.E),
  entry('regenerative', 'a mode that is chosen once: time on', 0.54, modeChosenOnce(0.9), { relativeError: 0.02 }),
  entry(
    'batches',
    'two parts, one repairer: availability',
    1 - redundantExactly(2, 0.02).unavailability,
    { ...redundant(2, 0.02), measures: { x: '#up > 0' } },
    { relativeError: 0.05 },
  ),
  entry(
    'replications',
    'the machine: a formula that subtracts 0.5 from its time down',
    2 / 3 - (1 - Math.exp(-6)) / 9 - 0.5,
    { ...machine, measures: { down: machine.measures!.x, x: { kind: 'derived', reward: 'measure("down") - 0.5' } } },
    { relativeError: 0.05 },
  ),
  entry(
    'regenerativeImportance',
    'three parts, biased automatically: mean time to failure',
    triple.meanTimeToFailure,
    { ...redundant(3, 1e-4), measures: life },
    { runs: 2000 },
  ),
  entry(
    'importance',
    'a part whose failure rate is biased too far: failed by time 1',
    -Math.expm1(-1e-7),
    { ...part, transitions: { fail: { law: ['exponential', 1e-7], takes: { up: 1 }, sampling: ['exponential', 20] } } },
    { runs: 300 },
  ),
];

/** Of experiments with seeds from 1 up: how many are marked converged, and how many of those hold the exact value. */
export async function coverageOf({ sketch, exact }: CoverageCase, experiments: number) {
  let [converged, covered] = [0, 0];
  for (let seed = 1; seed <= experiments; seed++) {
    const { of } = await simulated({ ...sketch, settings: { ...sketch.settings, seed } });
    const { status, interval } = of('x');
    if (status !== 'converged') continue;
    converged++;
    if (interval![0] <= exact && exact <= interval![1]) covered++;
  }
  return { converged, covered };
}
