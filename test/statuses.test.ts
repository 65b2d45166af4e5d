import { describe, expect, it } from 'vitest';
import { lastResult, modelOf, type Sketch } from './simulation/testing/sketch.ts';
import { formatWithin } from '../src/formats/figure/number.ts';
import { diagnose } from '../src/model/diagnostics.ts';
import { createModel } from '../src/model/schema.ts';
import { clearUnusedField } from '../src/model/unused-fields.ts';
import type { SettingsOverrides } from '../src/solvers/settings.ts';
import { runStudy } from '../src/study/run-study.ts';
import { run } from '../src/study/run/run.ts';

function build(sketch: Sketch, parameters: Record<string, number> = {}) {
  const model = modelOf(sketch);
  const declared = Object.entries(parameters).map(([name, value]) => ({ id: name, name, value: String(value) }));
  return createModel({ ...model, parameters: declared, analysis: { ...model.analysis, engine: 'auto' } });
}

async function solve(sketch: Sketch, parameters = {}, overrides: SettingsOverrides = {}) {
  const report = await run({ model: build(sketch, parameters), overrides });
  return { report, notes: report.notes.join('\n'), of: (label: string) => lastResult(report, label) };
}

const formula = (reward: string) => ({ kind: 'derived' as const, reward });

const units = (count: number, failure: string | number): Sketch => ({
  places: { up: count, down: 0 },
  transitions: {
    fail: { law: ['exponential', failure], servers: 'INFINITY', takes: { up: 1 }, gives: { down: 1 } },
    repair: { law: ['exponential', 1], takes: { down: 1 }, gives: { up: 1 } },
  },
});

describe('a formula', () => {
  it('gives 1 less a measure with all its digits, and flags any other cancellation', async () => {
    const measures = {
      A: '#up > 0',
      all: '1',
      U: formula('8760 * (1 - measure("A"))'),
      lost: formula('measure("all") - measure("A")'),
      twice: formula('2 * measure("lost")'),
    };
    const { of, report } = await solve({ ...units(3, 1e-6), measures });
    expect(of('U').value / ((8760 * 6e-18) / (1 + 3e-6 + 6e-12))).toBeCloseTo(1, 10);
    expect(['U', 'lost', 'twice'].map((label) => of(label).status)).toEqual([
      'converged',
      'notConverged',
      'notConverged',
    ]);
    expect(report.results.filter(({ standard }) => !standard).map(({ label }) => label)).toEqual(Object.keys(measures));
  });

  it('has its inputs solved more finely when that is enough', async () => {
    const queue: Sketch = {
      places: { jobs: 0 },
      transitions: {
        arrive: { law: ['exponential', 0.8], gives: { jobs: 1 }, unless: { jobs: 20 } },
        serve: { law: ['exponential', 1], takes: { jobs: 1 } },
      },
      measures: { served: 'rate("serve")', lost: formula('0.8 - measure("served")') },
    };
    const { of } = await solve(queue, {}, { numeric: { steadyMethod: 'gaussSeidel' } });
    expect(of('lost').status).toBe('converged');
    expect(Math.abs(of('lost').value / ((0.8 * 0.2 * 0.8 ** 20) / (1 - 0.8 ** 21)) - 1)).toBeLessThan(1e-8);
  });

  it('flags a reward whose gains and losses cancel', async () => {
    const { of } = await solve({ ...units(1, 1), measures: { net: '#up - #down + 1e-15' } });
    expect(of('net').status).toBe('notConverged');
  });
});

describe('derivatives', () => {
  it.each([1, 4])('follow a time that is a formula of parameters, in %d steps', async (steps) => {
    const life: Sketch = {
      places: { up: 1 },
      transitions: { fail: { law: ['exponential', 'lam'], takes: { up: 1 } } },
      measures: {
        R: '#up',
        uptime: { kind: 'cumulative', reward: '#up' },
        average: { kind: 'timeAveraged', reward: '#up' },
        failed: { kind: 'reach', reward: '!#up', level: '1' },
        mttf: { kind: 'accumulated', reward: '1' },
        share: formula('measure("uptime") / (2 * T)'),
      },
    };
    const overrides = { time: '2 * T', steps, steadyState: false, sensitivity: true };
    const { of } = await solve(life, { lam: 0.001, T: 500 }, overrides);
    const [e, ofAverage] = [Math.exp(-1), (2 * (2 * Math.exp(-1) - 1)) / 1000];
    const exact = { R: -0.002 * e, uptime: 2 * e, failed: 0.002 * e, average: ofAverage, share: ofAverage, mttf: 0 };
    for (const [label, slope] of Object.entries({ ...exact, 'throughput(fail)': -2e-6 * e }))
      expect(of(label).derivatives!.T, label).toBeCloseTo(slope, 11);
    expect(of('R').derivatives!.lam).toBeCloseTo(-1000 * e, 7);
  });

  it('are given by the other parameters when one has none', async () => {
    const { transitions, places } = units(1, 'lam');
    const { of, notes } = await solve(
      {
        places,
        transitions: { ...transitions, shock: { law: ['exponential', '1 - c'], takes: { up: 1 } } },
        measures: { U: '#down', root: 'sqrt(z) * #up', enough: '#up >= k' },
      },
      { lam: 0.25, c: 1, z: 0, k: 1 },
      { sensitivity: true },
    );
    expect(of('U').derivatives).toEqual({ lam: expect.closeTo(1 / 1.25 ** 2, 12) });
    for (const name of ['"c"', '"z"', 'k']) expect(notes).toContain(` by ${name}:`);
  });
});

describe('a setting that has no effect', () => {
  const instant = (): Sketch => {
    const { places, transitions } = units(3, 1);
    return { places, transitions: { ...transitions, fail: { ...transitions.fail, law: ['immediate'] } } };
  };

  it('is a warning before the run and a note after it, until it is cleared', async () => {
    expect((await solve(instant())).notes).toMatch(/"fail", servers: "INFINITY" has no effect/);
    const model = build(instant());
    Object.assign(model.places[0], { bound: '5' });
    Object.assign(model.transitions[1], { weight: '2', arguments: { rate: '1', mean: '3' } });
    Object.assign(model.arcs[0], { slope: '1' });
    const warnings = diagnose(model);
    expect(warnings.map(({ field }) => field).sort()).toEqual(['bound', 'mean', 'servers', 'slope', 'weight']);
    for (const { owner, field } of warnings) clearUnusedField(model, owner.id, field);
    expect(diagnose(model)).toEqual([]);
  });

  it("is noted when it is the model's own", async () => {
    const sketch = units(1, 1);
    sketch.transitions.fail.sampling = ['exponential', 2];
    const { notes } = await solve({ ...sketch, settings: { runs: 7 } });
    expect(notes).toMatch(/not simulated.*runs/);
    expect(notes).toMatch(/no importance sampling.*"fail"/);
    expect((await solve(units(1, 1), {}, { numeric: { restartRate: 1 } })).notes).toMatch(/restart rate had no effect/);
    expect((await solve(units(1, 1))).notes).toBe('');
    const atTime = { ...units(1, 1), time: 1 };
    expect((await solve(atTime, {}, { numeric: { steadyMethod: 'power' } })).notes).toMatch(/long run.*steadyMethod/);
    const batched = { ...atTime, settings: { method: 'batches' as const, runs: 10 } };
    expect((await solve(batched, {}, { engine: 'simulation' })).notes).toMatch(/long run.*method/);
  });
});

describe('the ends of a net', () => {
  const fork: Sketch = {
    places: { start: 1, dead: 0, on: 0, off: 0 },
    transitions: {
      die: { law: ['exponential', 1], takes: { start: 1 }, gives: { dead: 1 } },
      live: { law: ['exponential', 3], takes: { start: 1 }, gives: { on: 1 } },
      sleep: { law: ['deterministic', 1], takes: { on: 1 }, gives: { off: 1 } },
      wake: { law: ['exponential', 1], takes: { off: 1 }, gives: { on: 1 } },
    },
  };

  it('are given with their chances and the way to a deadlock', async () => {
    const { report } = await solve(fork);
    expect(report.closedClasses).toMatchObject({ count: 2, deadlock: expect.closeTo(0.25, 12), trace: ['die'] });
    expect(report.notes[0]).toMatch(/deadlock with chance 0.25.*class of .* with chance 0.75/);
  });

  it('are not mentioned if there is one that goes on, and are taken at the last time if there is no long run', async () => {
    const { die: _, ...living } = fork.transitions;
    expect((await solve({ ...fork, transitions: living })).report.closedClasses).toBeUndefined();
    const mortal = { places: { start: 1, dead: 0 }, transitions: { die: fork.transitions.die } };
    expect((await solve({ ...mortal, time: 1 })).report.closedClasses).toMatchObject({
      time: 1,
      deadlock: expect.closeTo(1 - 1 / Math.E, 9),
    });
    expect((await solve(mortal)).report.closedClasses).toMatchObject({ count: 1, deadlock: 1 });
  });

  it('are not called deadlocks at a time if the net was told to halt in them all', async () => {
    const halting = { ...units(1, 1), haltWhen: '#up == 0', time: 1 };
    expect((await solve(halting)).notes).toBe('By time 1 the net has met its halting condition with chance 0.6321.');
    const { die, live } = fork.transitions;
    const mixed = { ...fork, transitions: { die, live }, haltWhen: '#on > 0', time: 1 };
    expect((await solve(mixed)).notes).toMatch(/ended in a deadlock/);
  });
});

it('lists the measures that cannot be given, with the reasons', async () => {
  const { report } = await solve({
    places: { up: 1 },
    transitions: { fail: { law: ['deterministic', 2], takes: { up: 1 } } },
    measures: { twice: formula('2 * measure("throughput(fail)")') },
    settings: { runs: 100 },
    time: 1,
  });
  expect(report.omitted).toEqual([
    { label: 'throughput(fail)', reason: expect.stringContaining('no rate') },
    { label: 'twice', reason: expect.stringContaining('no rate') },
  ]);
});

it('prints a value near 1 with the digits that tell it from 1', () => {
  const interval = [0.99999871, 0.99999895];
  expect(interval.map((end) => formatWithin(end, interval, 5))).toEqual(['0.99999871', '0.99999895']);
  expect(formatWithin(1.23456789, [1.1, 1.3], 5)).toBe('1.2346');
});

describe('a simulated search for a target', () => {
  const search = (target: number, runs: number) => {
    const model = build({ ...units(1, 'lam'), measures: { U: '#down' }, settings: { runs } }, { lam: 1 });
    const variable = { kind: 'parameter' as const, name: 'lam' };
    const fields = { engine: 'simulation' as const, time: '20', measures: ['U'], variable, from: 1e-6, to: 1, target };
    const [study] = createModel({ studies: [{ id: 's', title: 'S', kind: 'target', ...fields }] }).studies;
    return runStudy({ model, study }, {});
  };

  it('gives no value where the event was never seen', async () => {
    const { solution } = await search(1e-4, 200);
    expect(solution).toEqual({ message: expect.stringContaining('too short to locate') });
  });

  it('passes such a point if its bound is below the target', async () => {
    const { solution } = await search(0.2, 4000);
    expect(Math.abs(solution!.value! - 0.25)).toBeLessThan(0.04);
  });
});

describe('digits that are lost', () => {
  const unavailability = (lam: number) => (6 * lam ** 3) / (1 + 3 * lam + 6 * lam ** 2 + 6 * lam ** 3);

  it("in a formula's own arithmetic are flagged, and a small measure is not replaced by its complement", async () => {
    const measures = { U: '#up == 0', any: formula('1 - exp(-measure("U"))') };
    expect((await solve({ ...units(3, 1e-5), measures })).of('any').status).toBe('notConverged');
    const series = { U: '#up == 0', any: formula('1 - pow(1 - measure("U"), 3)') };
    const { of } = await solve({ ...units(3, 1e-3), measures: series, time: 100 });
    expect(of('any').status).toBe('converged');
    expect(of('any').value / (3 * unavailability(1e-3))).toBeCloseTo(1, 6);
  });

  it('are kept in a reliability that is 1 less the chance of a failure', async () => {
    const measures = {
      failed: { kind: 'reach' as const, reward: '#down', level: '1' },
      R: formula('1 - measure("failed")'),
    };
    const { report } = await solve({ ...units(1, 1), measures, time: 24, steps: 4 });
    const curve = report.results.filter(({ label }) => label === 'R');
    expect(curve.map(({ status }) => status)).toEqual(Array(5).fill('converged'));
    for (const { value, time } of curve) expect(value / Math.exp(-time!)).toBeCloseTo(1, 6);
  });

  it('are kept through the phases of a mission', async () => {
    const model = build({ ...units(3, 1e-5), measures: { A: '#up > 0', U: formula('1 - measure("A")') } });
    const phases = ['a', 'b'].map((name) => ({ name, duration: '100' }));
    const [study] = createModel({ studies: [{ id: 's', title: 'S', kind: 'mission', phases, steps: 1 }] }).studies;
    const own = (await runStudy({ model, study }, {})).points.at(-1)!.results.filter(({ standard }) => !standard);
    expect(own.map(({ label, status }) => `${label} ${status}`)).toEqual(['A converged', 'U converged']);
    expect(own[1].value / unavailability(1e-5)).toBeCloseTo(1, 6);
  });

  it.each([
    [1e-5, 'notConverged'],
    [1e-3, 'converged'],
  ])('between a submodel with the failure rate %d and its user leave the status %s', async (lam, status) => {
    const {
      format: _,
      formatVersion: __,
      submodels: ___,
      ...part
    } = build({ ...units(3, lam), measures: { A: '#up > 0' } }) as never as Record<string, unknown>;
    const model = createModel({
      ...build({ ...units(1, '1 - A'), measures: { D: '#down' } }),
      parameters: [{ id: 'A', name: 'A', value: '1', source: { model: 'part', measure: 'A' } }],
      submodels: [{ name: 'part', model: part }],
    });
    expect(lastResult(await run({ model }), 'D').status).toBe(status);
  });

  it('at a comparison with a simulated measure widen the interval', async () => {
    const measures = { A: '#up', above: formula('measure("A") > 0.5') };
    const { of } = await solve({ ...units(1, 1), measures, settings: { runs: 30 } }, {}, { engine: 'simulation' });
    const [low, high] = of('above').interval!;
    expect([of('A').interval![0] < 0.5, of('A').interval![1] > 0.5, low <= 0, high >= 1]).not.toContain(false);
  });
});

describe('a derivative', () => {
  it('is not given as 0 at a step, nor from one side at a kink', async () => {
    const { of, notes } = await solve(
      {
        places: { jobs: 0 },
        transitions: {
          arrive: { law: ['erlang', 'lam', 'k'], gives: { jobs: 1 }, unless: { jobs: 4 } },
          serve: { law: ['exponential', 'min(#jobs, c) * floor(f) * (far > 1 ? 1 : 2)'], takes: { jobs: 1 } },
        },
        measures: { L: '#jobs' },
        time: 1,
      },
      { lam: 1, k: 2, c: 2, f: 2, far: 5, n: 1 },
      { sensitivity: true, start: { weight: '#jobs >= n' } },
    );
    expect(Object.keys(of('L').derivatives!)).toEqual(['lam', 'far']);
    expect(notes).toContain('no derivatives by k, c, f, n:');
  });

  it('passes through a formula of parameters alone', async () => {
    const measures = { A: '#up', cost: formula('3 * lam'), total: formula('measure("cost") * measure("A")') };
    const { of } = await solve({ ...units(1, 'lam'), measures }, { lam: 1 }, { sensitivity: true });
    expect(of('total').derivatives).toEqual({ lam: expect.closeTo(3 / 4, 10) });
  });
});

describe('the ends of simulated paths', () => {
  const simulate = async (sketch: Sketch) =>
    (await solve({ ...sketch, settings: { runs: 2000 } }, {}, { engine: 'simulation' })).report;
  const branch = (rate: number, to: string) => ({
    law: ['exponential', rate] as ['exponential', number],
    takes: { start: 1 },
    gives: { [to]: 1 },
  });
  const loop = (at: string) => ({
    law: ['uniform', 0, 1] as ['uniform', number, number],
    takes: { [at]: 1 },
    gives: { [at]: 1 },
  });
  const places = { start: 1, a: 0, b: 0 };

  it('give the chance of a deadlock and the way there', async () => {
    const report = await simulate({
      places,
      transitions: { die: branch(1, 'a'), live: branch(3, 'b'), go: loop('b') },
    });
    expect(report.closedClasses).toMatchObject({ time: null, count: 2, trace: ['die'] });
    expect(Math.abs(report.closedClasses!.deadlock - 0.25)).toBeLessThan(0.1);
    expect(report.notes[0]).toBe(report.closedClasses!.message);
  });

  it('leave no long-run value if a path halts among its batches', async () => {
    const { places, transitions } = units(3, 0.03);
    const mortal = { places, transitions, haltWhen: '#up == 0', measures: { working: '#up' } };
    const { of, report } = await solve(
      { ...mortal, settings: { runs: 60, length: '1000', warmUp: '10' } },
      {},
      { engine: 'simulation' },
    );
    expect([of('working').status, report.closedClasses?.deadlock]).toEqual(['notConverged', 1]);
  });

  it('tell closed classes apart', async () => {
    const transitions = { left: branch(1, 'a'), right: branch(3, 'b'), go: loop('a'), on: loop('b') };
    expect((await simulate({ places, transitions })).closedClasses).toMatchObject({ count: 2, deadlock: 0 });
    const joined = { ...transitions, go: { ...loop('a'), gives: { b: 1 } } };
    expect((await simulate({ places, transitions: joined })).closedClasses).toBeUndefined();
  });

  it('are taken at the last time if there is no long run', async () => {
    const { closedClasses } = await simulate({ places, transitions: { die: branch(1, 'a') }, time: 1 });
    expect(closedClasses).toMatchObject({ time: 1, marking: [0, 1, 0] });
    expect(Math.abs(closedClasses!.deadlock - (1 - 1 / Math.E))).toBeLessThan(0.1);
  });
});
