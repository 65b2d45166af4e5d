import { describe, expect, it } from 'vitest';
import { mergeSimulationShards, simulateShard } from '../../src/study/shards/simulation.ts';
import { expectCovers } from './testing/expect.ts';
import { fullQueue, modeChosenOnce, plant, queue, redundant, redundantExactly } from './testing/nets.ts';
import { lastResult, modelOf, simulated, simulateModel, type Sketch, type TransitionSketch } from './testing/sketch.ts';

const doubted = (note: RegExp) => ({ status: 'notConverged', note: expect.stringMatching(note) });
const brief = { relativeError: 0.1, maxEvents: 3e6 };
const outageCost = { x: '#jobs + 50 * #down' };
const mm1 = queue(['exponential', 0.5], ['exponential', 1]);

describe('a transition that seldom fires', () => {
  it('is waited for', async () => {
    const net = plant(['deterministic', 19_600], ['deterministic', 400]);
    const { of } = await simulated({ ...net, measures: outageCost, settings: { relativeError: 0.2 } });
    expectCovers(of('x'), 2, 0.2);
  });

  it.each<[string, Partial<Sketch>]>([
    ['batch means', { settings: brief }],
    ['a fixed number of batches', { settings: { runs: 50 } }],
    ['cycles', { settings: { ...brief, method: 'regenerative' } }],
    ['replications', { time: 5, measures: { x: '#jobs + 1e9 * #down' }, settings: { runs: 1000 } }],
    [
      'a first passage',
      {
        measures: { x: { kind: 'accumulated', until: '#jobs > 2 && !#down', reward: '1 + 1e9 * #down' } },
        settings: { runs: 300 },
      },
    ],
    [
      'RESTART',
      {
        time: 5,
        measures: { x: { kind: 'reach', reward: '#jobs + 20 * #down', level: '14' } },
        settings: { method: 'restart', runs: 100, presimulationRuns: 50 },
      },
    ],
  ])('is named if %s cannot wait for it', async (_, sketch) => {
    const { of } = await simulated({
      ...plant(['exponential', 1e-9], ['exponential', 1e-8]),
      measures: outageCost,
      ...sketch,
    });
    expect(of('x')).toMatchObject(doubted(/"stop" can fire but never fired/));
  });

  it('holds up no measure that it cannot change', async () => {
    const net = plant(['exponential', 1e-9], ['exponential', 1e-8]);
    const { of, report } = await simulated({ ...net, measures: { x: '#jobs' }, settings: { relativeError: 0.1 } });
    expectCovers(of('x'), 1, 0.1);
    expect(of('enabled(stop)')).toMatchObject({ status: 'stopped', note: expect.stringMatching(/"stop"/) });
    expect(report.events).toBeLessThan(1e6);
  });

  it.each([undefined, 20])('holds nothing up if it can do little, by time %s', async (time) => {
    const net = queue(['exponential', 0.5], ['uniform', 0, 2]);
    net.transitions.timeOut = {
      law: ['deterministic', 3],
      takes: { jobs: 1 },
      affected: [{ by: 'serve', policy: 'prd' }],
    };
    const { of, report } = await simulated({
      ...net,
      time,
      measures: { x: '#jobs' },
      settings: { relativeError: 0.05 },
    });
    expect(of('mean(jobs)').status).toBe('converged');
    expect(of('x').status).toBe('converged');
    expect(report.events).toBeLessThan(1e6);
  });

  it('is not blamed for the unusual marking in which it can fire, unless the net waits there', async () => {
    const full = queue(['exponential', 0.5], ['exponential', 1], 90);
    full.transitions.drop = { law: ['exponential', 1], takes: { jobs: 1 }, guard: '#jobs == 90' };
    expectCovers((await simulated({ ...full, measures: { x: '#jobs' }, settings: brief })).of('x'), 1, 0.1);
    const array = redundant(4, 0.002);
    array.transitions.repair.guard = '#up > 0';
    array.transitions.restore = { law: ['exponential', 1e-9], takes: { down: 4 }, gives: { up: 4 } };
    const { of } = await simulated({ ...array, measures: { x: '#up' }, settings: brief });
    expect(of('x')).toMatchObject(doubted(/"restore" can fire but never fired/));
  });

  it('holds nothing up if it is one more cause of a common failure', async () => {
    const net = redundant(1, 1e-4);
    net.transitions.lightning = { ...net.transitions.fail, law: ['exponential', 1e-11] };
    expectCovers((await simulated({ ...net, measures: { x: '#down' }, settings: brief })).of('x'), 1 / 10_001, 0.1);
  });

  it('is named if it waits for a count that is still growing', async () => {
    const net = plant(['immediate'], ['deterministic', 1e5]);
    net.places!.wear = 0;
    net.transitions.age = { law: ['exponential', 1], gives: { wear: 1 } };
    net.transitions.stop.takes = { wear: 1e6 };
    const { of } = await simulated({ ...net, measures: outageCost, settings: brief });
    expect(of('x')).toMatchObject(doubted(/"stop" has hardly fired/));
  });

  it('is named if it sets off a burst of firings in no time', async () => {
    const { of } = await simulated({
      places: { jobs: 0 },
      transitions: {
        one: { law: ['exponential', 1], gives: { jobs: 1 } },
        batch: { law: ['exponential', 1e-6], gives: { jobs: 5e4 } },
        pass: { law: ['immediate'], takes: { jobs: 1 } },
      },
      settings: { method: 'batches', runs: 30, length: '1000', warmUp: '0' },
    });
    expect(of('throughput(pass)')).toMatchObject(doubted(/"batch" can fire but never fired/));
  });

  it('is counted over all the shards', async () => {
    const net = plant(['exponential', 1e-9], ['exponential', 1e-8]);
    const request = { model: modelOf({ ...net, measures: outageCost, settings: { runs: 40 } }) };
    const shards = await Promise.all([0, 1].map((index) => simulateShard(request, { index, count: 2 })));
    expect(lastResult(await mergeSimulationShards(request, shards), 'x')).toMatchObject(doubted(/"stop"/));
  });

  it('is not needed to doubt the long run of a net that halts very late', async () => {
    const { of } = await simulated({
      ...redundant(4, 0.002),
      haltWhen: '#up == 0',
      measures: { x: '#up' },
      settings: brief,
    });
    expect(of('x')).toMatchObject(doubted(/can come to a halt/));
  });
});

describe('a reward', () => {
  it('that never varied has not converged, unless it cannot vary', async () => {
    const { of } = await simulated({
      ...redundant(8, 0.1),
      measures: { available: '#up > 0', capped: 'min(#up, 1) + 2', parts: '#up + #down', one: '1' },
      time: 1,
      settings: { runs: 500 },
    });
    const statuses = ['available', 'capped', 'parts', 'one'].map((label) => of(label).status);
    expect(statuses).toEqual(['unobserved', 'unobserved', 'converged', 'converged']);
  });

  it('of a standard measure that never varied has an interval, unless it cannot vary', async () => {
    const { of } = await simulated({
      places: { up: 3, spare: 2, ticks: 0 },
      transitions: {
        fail: { law: ['exponential', 1e-4], takes: { up: 3 } },
        work: { law: ['exponential', 2], guard: '#up' },
        tick: { law: ['exponential', 5], gives: { ticks: 1 } },
      },
      time: 1,
      settings: { runs: 200 },
    });
    for (const [label, most] of Object.entries({ 'mean(up)': 3, 'throughput(work)': 2 })) {
      expect(of(label).value).toBe(most);
      expect(of(label).interval![0]).toBeLessThan(most * Math.exp(-1e-4));
    }
    expect([of('mean(spare)').interval, of('throughput(tick)').interval]).toEqual([
      [2, 2],
      [5, 5],
    ]);
  });

  it('that jumps in a rare marking is doubted', async () => {
    const { of } = await simulated({ ...mm1, measures: { x: '#jobs + 1e12 * (#jobs > 35)' }, settings: brief });
    expect(of('x')).toMatchObject(doubted(/reward can jump by 1000000000000/));
  });

  it('that jumps hundreds of firings away is doubted, and one that grows smoothly is not', async () => {
    const { of } = await simulated({
      places: { first: 0, jobs: 0 },
      transitions: {
        arrive: { law: ['exponential', 0.5], gives: { first: 1 } },
        pass: { law: ['exponential', 2], takes: { first: 1 }, gives: { jobs: 1 } },
        serve: { law: ['exponential', 1], takes: { jobs: 1 } },
      },
      measures: { far: '#jobs + 1e99 * (#jobs == 320)', smooth: 'pow(#jobs, 2)' },
      settings: { ...brief, maxEvents: 1e6 },
    });
    expect(of('far')).toMatchObject(doubted(/reward can jump by 1e\+99/));
    expectCovers(of('smooth'), 3, 0.1);
  });

  it.each<[string, Partial<Sketch>, number]>([
    ['in the long run', { measures: { x: '525600 * #down' } }, 525_600 / 10_001],
    ['over a year', { time: 8760, measures: { x: { kind: 'cumulative', reward: '#down' } } }, 0.8758],
  ])('that jumps briefly but often is trusted %s', async (_, sketch, exact) => {
    expectCovers((await simulated({ ...redundant(1, 1e-4), ...sketch, settings: brief })).of('x'), exact, 0.1);
  });

  it('is doubted until the long outages have been seen as well as the short ones', async () => {
    const { places, transitions } = redundant(2, 0.002);
    const { of } = await simulated({
      places: { ...places, lost: 0 },
      transitions: {
        ...transitions,
        lose: { law: ['exponential', 1e-5], gives: { lost: 1 }, unless: { lost: 3 } },
        replace: { law: ['exponential', 1e-3], takes: { lost: 1 } },
      },
      measures: { x: '#up == 0 || #lost == 3' },
      settings: { relativeError: 0.2, maxEvents: 1e6 },
    });
    expect(of('x')).toMatchObject(doubted(/too briefly/));
  });

  it('near 1 is not waited for if its distance from 1 is out of reach', async () => {
    const settings = { maxEvents: 3e6 };
    const { of, report } = await simulated({ ...redundant(2, 0.002), measures: { x: '#up > 0' }, settings });
    expect(of('x')).toMatchObject(doubted(/cannot be met within the limit/));
    expect(report.events).toBeLessThan(1e6);
  });

  it('near 1 is judged by its distance from 1', async () => {
    const { unavailability } = redundantExactly(2, 0.01);
    const { of } = await simulated({
      ...redundant(2, 0.01),
      measures: { x: '#up > 0' },
      settings: { relativeError: 0.04 },
    });
    const { value, interval, error } = of('x');
    expectCovers({ ...of('x'), value: 1 - value }, unavailability, 0.04);
    expect(error).toBeCloseTo((interval![1] - value) / (1 - value), 6);
  });
});

describe('a trap', () => {
  const busy = { x: '#up + (#jobs > 0)' };
  const fast = { relativeError: 0.1, maxEvents: 1e6 };
  const slowed = (rate: string): TransitionSketch['law'] => ['exponential', `#jobs >= 8 ? ${rate} : 1`];

  it.each<[string, Sketch]>([
    ['a rate that all but stops', fullQueue(slowed('1e-14'))],
    ['a guard that closes it for good', fullQueue(['exponential', 1], { guard: '#jobs < 8' })],
    ['a mean time that depends on the marking', fullQueue(['erlang', '#jobs >= 8 ? 1e-12 : 2', 2], {}, 9)],
    ['a second stable state', fullQueue(['exponential', '1 / (1 + pow(#jobs / 12, 8))'], {}, 40)],
    ['a queue that runs away once it is long', fullQueue(['exponential', '#jobs > 9 ? 0.05 : 1'], {}, 0)],
    ['a long stay that does end', fullQueue(slowed('2e-5'))],
    [
      'a population that all but dies out',
      {
        places: { jobs: 0, room: 40 },
        transitions: {
          grow: { law: ['exponential', '1e-12 + (80 - #room) * #room / 80'], takes: { room: 1 } },
          die: { law: ['exponential', '(80 - #room) / 2'], gives: { room: 1 }, guard: '#room < 80' },
        },
        measures: { x: '#room' },
      },
    ],
    [
      'a queue that only long services can fill',
      {
        places: { jobs: 0, up: 1 },
        transitions: {
          arrive: { law: ['deterministic', 1], gives: { jobs: 1 }, unless: { jobs: 6 } },
          serve: { law: ['uniform', 0, '#jobs < 5 ? 1.2 : 1e12'], takes: { jobs: 1 } },
        },
      },
    ],
    ['cycles', { ...fullQueue(slowed('1e-14')), settings: { ...fast, method: 'regenerative' } }],
    ['a fixed number of batches', { ...fullQueue(slowed('1e-14')), settings: { runs: 50 } }],
    [
      'a first passage',
      {
        ...fullQueue(slowed('1e-6'), {}, 8, 1e-3),
        measures: { x: { kind: 'accumulated', until: '!#up && !#jobs' } },
        settings: { runs: 300 },
      },
    ],
  ])('is doubted: %s', async (_, sketch) => {
    const { of } = await simulated({ measures: { x: '#up + #jobs' }, settings: fast, ...sketch });
    expect(of('x')).toMatchObject(doubted(/can get to the marking .*(jobs|room)/));
  });

  it('is doubted if each of its places is as it often is', async () => {
    const { places, transitions } = fullQueue(['exponential', 1]);
    const names = ['a', 'b', 'c', 'd', 'e'];
    const law: TransitionSketch['law'] = ['exponential', '#a + #b + #c + #d + #e == 5 ? 1e-15 : 1'];
    for (const name of names) {
      transitions[`set ${name}`] = { law: ['exponential', 0.03], gives: { [name]: 1 }, unless: { [name]: 1 } };
      transitions[`clear ${name}`] = { law, takes: { [name]: 1 } };
      places![name] = 0;
    }
    const { of } = await simulated({ places, transitions, measures: { x: '1 + #a' }, settings: fast });
    expect(of('x')).toMatchObject(doubted(/can get to the marking/));
  });

  it('holds up no measure that it cannot change, or changes too little', async () => {
    const apart = await simulated({ ...fullQueue(slowed('1e-14')), measures: { x: '#up' }, settings: fast });
    expectCovers(apart.of('x'), 0.5, 0.1);
    const brief = await simulated({ ...fullQueue(slowed('0.01')), measures: busy, settings: { relativeError: 0.1 } });
    expectCovers(brief.of('x'), 0.6, 0.1);
  });

  it.each<[string, Sketch, number]>([
    ['a long queue that drains', { ...queue(['exponential', 0.9], ['exponential', 1]), measures: { x: '#jobs' } }, 9],
    [
      'a queue that grows whatever happens',
      { ...fullQueue(['exponential', 0.05], {}, 0), measures: { x: 'rate("serve") + #up' }, settings: { runs: 8 } },
      0.55,
    ],
    ['a slow queue beside a fast unit', { ...fullQueue(['exponential', 1], {}, 0, 100), measures: busy }, 0.6],
  ])('is not seen in %s', async (_, sketch, exact) => {
    const { of } = await simulated({ settings: { runs: 400 }, ...sketch });
    expectCovers(of('x'), exact, 0.3);
  });

  const cycle = (on: string, off: string, time: number): Sketch['transitions'] => ({
    [`leave ${on}`]: { law: ['deterministic', time], takes: { [on]: 1 }, gives: { [off]: 1 } },
    [`leave ${off}`]: { law: ['deterministic', time], takes: { [off]: 1 }, gives: { [on]: 1 } },
  });
  const line = (place: string, rate: number, serve: string, arrive = ''): Sketch['transitions'] => ({
    [`enter ${place}`]: { law: ['exponential', rate], gives: { [place]: 1 }, guard: arrive },
    [`serve ${place}`]: { law: ['exponential', 10], takes: { [place]: 1 }, guard: serve },
  });

  it.each<[string, Sketch['transitions'], string, number]>([
    ['a shop that closes at night', { ...line('a', 5, '#on', '#on'), ...cycle('on', 'off', 50) }, '#a', 1],
    [
      'a store that is emptied at fixed times',
      { ...line('a', 5, '0'), empty: { law: ['deterministic', 100], takes: { a: '#a' } } },
      '#a',
      250,
    ],
    [
      'a server that empties two queues in turn',
      {
        ...line('a', 3.5, '#on'),
        ...line('b', 3.5, '#off'),
        leave: { law: ['exponential', 50], takes: { on: 1 }, gives: { off: 1 }, unless: { a: 1 } },
        back: { law: ['exponential', 50], takes: { off: 1 }, gives: { on: 1 }, unless: { b: 1 } },
      },
      '#on',
      0.5,
    ],
    [
      'two signals that keep in step',
      { ...line('a', 2, '#on && #green'), ...cycle('on', 'off', 1), ...cycle('green', 'red', 1) },
      'rate("serve a")',
      2,
    ],
    [
      'a station that is just as fast as its supply',
      {
        supply: { law: ['deterministic', 1], gives: { a: 1 } },
        work: { law: ['deterministic', 1], takes: { a: 1 }, gives: { b: 1 } },
        pack: { law: ['exponential', 2], takes: { b: 1 } },
      },
      '#b > 0',
      0.5,
    ],
  ])('is not seen in %s', async (_, transitions, x, exact) => {
    const places = { a: 0, b: 0, on: 1, off: 0, green: 1, red: 0 };
    const { report, of } = await simulated({ places, transitions, measures: { x }, settings: { runs: 100 } });
    expectCovers(of('x'), exact, 0.3);
    expect(report.results.filter(({ note }) => /can get to/.test(note))).toEqual([]);
  });

  it('is no doubt where importance sampling has sought it out', async () => {
    const { arrive, serve } = fullQueue(slowed('1e-3')).transitions;
    const settings = { method: 'regenerativeImportance', runs: 20_000 } as const;
    const sketch = { places: { jobs: 0 }, transitions: { arrive, serve }, measures: { x: '#jobs == 8' }, settings };
    expectCovers((await simulated(sketch)).of('x'), 1e-5 / (1 / 0.9 + 1e-5), 0.3);
  });
});

describe('a heavy tail', () => {
  const served = (alpha: number) => ({
    ...queue(['exponential', 0.5], ['pareto', 1 - 1 / alpha, alpha]),
    settings: brief,
  });

  it('is doubted where it makes a mean or a variance infinite', async () => {
    expect((await simulated({ ...served(1.8), measures: { x: '#jobs' } })).of('x').status).toBe('notConverged');
    const { of } = await simulated({ ...served(2.5), measures: { jobs: '#jobs', busy: '#jobs > 0' } });
    expect(of('jobs')).toMatchObject(doubted(/"serve" have so heavy a tail .* no finite variance/));
    expectCovers(of('busy'), 0.5, 0.1);
  });

  it('is doubted in a mean time, unless a timeout cuts it off', async () => {
    const job: Sketch = {
      places: { job: 1 },
      transitions: { work: { law: ['pareto', 1, 1], takes: { job: 1 } } },
      measures: { x: { kind: 'accumulated', until: '!#job' } },
      settings: { runs: 2000 },
    };
    expect((await simulated(job)).of('x')).toMatchObject(doubted(/"work" .* no finite or settled value/));
    job.transitions.quit = { law: ['deterministic', 10], takes: { job: 1 } };
    expectCovers((await simulated(job)).of('x'), 1 + Math.log(10), 0.05);
  });

  it('is doubted if it is a small chance of never firing, unless a timeout cuts it off', async () => {
    const mend = { takes: { down: 1 }, gives: { up: 1 } };
    const down = async (more: Sketch['transitions']) => {
      const transitions: Sketch['transitions'] = {
        fail: { law: ['exponential', 1], takes: { up: 1 }, gives: { down: 1 } },
        fix: { law: ['defectiveExponential', 1, 1 - 1e-7], ...mend },
        ...more,
      };
      const sketch = { places: { up: 1, down: 0 }, transitions, measures: { x: '#down' } };
      return (await simulated({ ...sketch, settings: { relativeError: 0.1, maxEvents: 3e5 } })).of('x');
    };
    expect(await down({})).toMatchObject(doubted(/"fix" stops firing for good/));
    expectCovers(await down({ swap: { law: ['exponential', 1], ...mend } }), 1 / 3, 0.1);
  });

  it('is doubted in a mean time that a small chance of never firing makes infinite', async () => {
    const { of } = await simulated({
      places: { down: 1 },
      transitions: { fix: { law: ['defectiveExponential', 1, 1 - 1e-7], takes: { down: 1 } } },
      measures: { x: { kind: 'accumulated', reward: '1', until: '#down == 0' } },
      settings: { runs: 200 },
    });
    expect(of('x')).toMatchObject(doubted(/"fix" may never fire/));
  });

  it('is doubted if its slow branch is hardly drawn', async () => {
    const { of } = await simulated({
      ...queue(['exponential', 0.5], ['hyperexponential', 1e-5, 1, 1e-8]),
      settings: brief,
    });
    expect(of('mean(jobs)')).toMatchObject(doubted(/"serve" .* too few to show the longest/));
  });
});

describe('a mode that is chosen once', () => {
  it.each([
    ['regenerative', 'immediate', 1],
    ['batches', 'immediate', 1],
    ['batches', 'exponential', 0.002],
  ] as const)('is averaged over by %s, when the choice is %s', async (method, law, speed) => {
    const { of } = await simulated({ ...modeChosenOnce(0.9, law, speed), settings: { method, relativeError: 0.03 } });
    expectCovers(of('x'), 0.54, 0.03);
  });

  it('is averaged over when it is a copy of the marking at some moment', async () => {
    const { places, transitions } = redundant(1, 1);
    const { of } = await simulated({
      places: { ...places, start: 1, copy: 0 },
      transitions: { ...transitions, look: { law: ['exponential', 2], takes: { start: 1 }, gives: { copy: '#down' } } },
      measures: { x: '#up + #copy' },
      settings: { runs: 300 },
    });
    expectCovers(of('x'), 0.75, 0.1);
  });

  it('is doubted if a costly outcome is too rare to have been seen', async () => {
    const { of } = await simulated({ ...modeChosenOnce(1e-6), measures: { x: '#on + 1e6 * #dim' }, settings: brief });
    expect(of('x')).toMatchObject(doubted(/"chooseDim" can fire but never fired/));
  });
});

describe('automatic failure biasing', () => {
  const triple = redundant(3, 1e-4);
  const exact = redundantExactly(3, 1e-4);
  const life = { x: { kind: 'accumulated' as const, until: '#up == 0' } };
  const settings = { method: 'regenerativeImportance' as const, relativeError: 0.05 };

  it.each(['', '#up == 0'])('finds a mean time to failure of 2e11, in a net that halts when "%s"', async (haltWhen) => {
    const { of, report } = await simulated({ ...triple, haltWhen, measures: life, settings });
    expectCovers(of('x'), exact.meanTimeToFailure, 0.05);
    expect(report.results.filter(({ status }) => status === 'notConverged')).toEqual([]);
  });

  it('finds an availability of eleven nines', async () => {
    const { of } = await simulated({ ...triple, measures: { x: '#up > 0' }, settings });
    expectCovers({ ...of('x'), value: 1 - of('x').value }, exact.unavailability, 0.05);
  });

  it('finds the chance of failing within a time, with an unlikely immediate choice', async () => {
    const { of } = await simulated({
      places: { up: 1, hit: 0, lost: 0 },
      transitions: {
        fail: { law: ['exponential', 1e-5], takes: { up: 1 }, gives: { hit: 1 } },
        cover: { law: ['immediate', 1 - 1e-4], takes: { hit: 1 }, gives: { up: 1 } },
        miss: { law: ['immediate', 1e-4], takes: { hit: 1 }, gives: { lost: 1 } },
      },
      measures: { x: '#lost' },
      time: 10,
      settings: { ...settings, method: 'importance' },
    });
    expectCovers(of('x'), 1e-8, 0.05);
  });

  it('is not misled by a fast queue beside the failures', async () => {
    const busy = queue(['exponential', 20], ['exponential', 40], 3);
    const { of } = await simulated({
      places: { ...triple.places, ...busy.places },
      transitions: { ...triple.transitions, ...busy.transitions },
      measures: life,
      settings: { ...settings, relativeError: 0.2 },
    });
    expectCovers(of('x'), exact.meanTimeToFailure, 0.2);
  });

  it('leaves a net alone in which nothing is rare', async () => {
    const { of, report } = await simulated({ ...mm1, measures: { x: '#jobs' }, settings });
    expectCovers(of('x'), 1, 0.05);
    expect(report.notes.join()).toMatch(/no transition is biased/);
  });

  it('reads the shards of release 1, which observed an availability itself', async () => {
    const sketch = (x: string) => ({
      ...redundant(2, 0.3),
      measures: { x },
      settings: { method: 'regenerative' as const, runs: 500 },
    });
    // Twice the reward does not start at 1, so it is observed as it is. Halving it gives what release 1 stored.
    const [{ firings: _, ...old }] = await simulateShard(
      { model: modelOf(sketch('2 * (#up > 0)')) },
      { index: 0, count: 1 },
    );
    const factors = [1 / 2, 1 / 4, 1 / 4, 1, 1, 1, 1, 1, 1 / 2];
    old.paths[0].moments = old.paths[0].moments
      .split(' ')
      .map((text, at) => +text * (factors[at] ?? 1))
      .join(' ');
    const request = { model: modelOf(sketch('#up > 0')) };
    const { interval } = lastResult(await simulateModel(request), 'x');
    const merged = lastResult(await mergeSimulationShards(request, [[old]]), 'x');
    expect(merged.interval).toEqual(interval!.map((end) => expect.closeTo(end, 10)));
  });
});

describe('a formula', () => {
  const formula = (reward: string, maxEvents: number): Sketch => ({
    ...mm1,
    measures: { jobs: '#jobs', x: { kind: 'derived', reward } },
    settings: { relativeError: 0.04, maxEvents },
  });

  it('is simulated until it meets the error itself', async () => {
    expectCovers((await simulated(formula('measure("jobs") - 0.8', 3e8))).of('x'), 0.2, 0.04);
  });

  it('is marked if it cannot', async () => {
    const { of } = await simulated(formula('measure("jobs") - 1', 3e6));
    expect(of('x')).toMatchObject(doubted(/formula magnifies/));
    expect(of('jobs').status).toBe('converged');
  });
});
