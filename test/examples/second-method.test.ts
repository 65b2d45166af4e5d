import { expect, test } from 'vitest';
import { runStudy } from '../../src/study/run-study.ts';
import { mean, plainChain } from './testing/plain-chain.ts';
import { example, expectCovered, expectRelative, runExample } from './testing/run-example.ts';

test.each([
  ['philosophers', 5, {}],
  ['round-table', 5, {}],
  ['round-table', 3, { n: 3 }],
])('%s, with %i seats', async (name, n, set) => {
  const moves = (seats) =>
    seats.map((doing, i) => {
      if (doing === 'eats') return [1, seats.with(i, 'thinks')];
      if (doing === 'waits') return [seats[(i + 1) % n] === 'thinks' ? 5 : 0, seats.with(i, 'eats')];
      return [seats[(i + n - 1) % n] === 'eats' ? 0 : 1, seats.with(i, 'waits')];
    });
  expectRelative(
    (await runExample(name, set)).value('time to deadlock'),
    plainChain([[1, Array(n).fill('thinks')]], moves).timeToAbsorption(),
  );
});

test('data-centre', async () => {
  // Two racks of two servers. A crew that comes free takes any waiting server.
  const moves = ([powered, servers]) => {
    const waiting = servers.flatMap((state, i) => (state === 'waiting' ? [i] : []));
    const ofServer = (state, i) => {
      if (state === 'up')
        return [[powered[i >> 1] / 2000, servers.with(i, servers.includes('mending') ? 'waiting' : 'mending')]];
      if (state === 'waiting') return [];
      const mended = servers.with(i, 'up');
      return waiting.length === 0
        ? [[1 / 8, mended]]
        : waiting.map((j) => [1 / 8 / waiting.length, mended.with(j, 'mending')]);
    };
    return [
      ...powered.map((on, r) => [on ? 1 / 4000 : 1 / 2, [powered.with(r, 1 - on), servers]]),
      ...servers.flatMap(ofServer).map(([rate, next]) => [rate, [powered, next]]),
    ];
  };
  const steady = plainChain([[1, [[1, 1], Array(4).fill('up')]]], moves).steady();
  const serving = ([powered, servers]) => servers.filter((state, i) => state === 'up' && powered[i >> 1]).length;
  const found = await runExample('data-centre', { racks: 2, size: 2, need: 2 });
  expectRelative(found.value('downtime'), 8760 * 60 * mean(steady, (state) => serving(state) < 2));
  expectRelative(found.value('serving'), mean(steady, serving));
});

test('storage', async () => {
  const moves = ([unnoticed, missing]) =>
    unnoticed + missing > 2
      ? []
      : [
          [((6 - unnoticed - missing) * 0.02) / 8760, [unnoticed + 1, missing]],
          [unnoticed / 0.5, [unnoticed - 1, missing + 1]],
          [Math.sign(missing) / 12, [unnoticed, missing - 1]],
        ];
  expectRelative(
    (await runExample('storage')).value('mean time to data loss'),
    plainChain([[1, [0, 0]]], moves).timeToAbsorption() / 8760,
  );
});

test('autoscaling', async () => {
  const moves = ([surge, requests, booting, running]) => [
    [surge ? 1 / 300 : 1 / 1800, [1 - surge, requests, booting, running]],
    [requests < 15 ? (surge ? 50 : 15) : 0, [surge, requests + 1, booting, running]],
    [10 * Math.min(requests, running), [surge, requests - 1, booting, running]],
    [booting + running < 8 && requests > 2 * (booting + running) ? 1 / 5 : 0, [surge, requests, booting + 1, running]],
    [booting / 30, [surge, requests, booting - 1, running + 1]],
    [running > 2 && requests < running ? 1 / 60 : 0, [surge, requests, booting, running - 1]],
  ];
  const steady = plainChain([[1, [0, 0, 0, 2]]], moves).steady();
  expectRelative(
    (await runExample('autoscaling', { room: 15 })).value('refused'),
    mean(steady, ([, requests]) => requests === 15),
  );
});

test('database', async () => {
  // Working memories, switches and processors: three counts for each subsystem.
  const lambda = 1 / 2400;
  const FAILED = 'failed';
  const works = (parts) => parts.slice(0, 3).every(Boolean) || parts.slice(3).every(Boolean);
  const moves = (parts) => {
    if (parts === FAILED) return [];
    const crewFree = [0, 1, 3, 4].every((at) => parts[at] === 1);
    return [
      [2 * lambda, FAILED],
      ...parts.flatMap((count, at) => {
        const processor = at % 3 === 2;
        const less = parts.with(at, count - 1);
        return [
          [count * lambda * (processor ? 0.99 : 1), works(less) ? less : FAILED],
          [processor ? count * lambda * 0.01 : 0, FAILED],
          [Number(processor ? count < 2 && crewFree : count === 0), parts.with(at, count + 1)],
        ];
      }),
    ];
  };
  const chain = plainChain([[1, [1, 1, 2, 1, 1, 2]]], moves);
  const { value } = await runExample('database');
  expectRelative(
    value('reliability'),
    mean(chain.at(1000), (state) => state !== FAILED),
  );
  expectRelative(value('mean time to failure'), chain.timeToAbsorption());
});

test('atm-overload', async () => {
  // For each node: whether its source is in a burst, its queue, and the stage of its service.
  const moves = (state) =>
    [0, 1].flatMap((node) => {
      const [burst, queue, stage] = state[node];
      const passedOn =
        node === 0 && stage === 4 ? state.with(1, state[1].with(1, Math.min(4, state[1][1] + 1))) : state;
      return [
        [burst ? 0.0269163 : 0.00672908, state.with(node, [1 - burst, queue, stage])],
        [queue < 4 ? (burst ? 1.5058 : 0.00301161) : 0, state.with(node, [burst, queue + 1, stage])],
        [
          queue > 0 ? 5 / 2.73 : 0,
          passedOn.with(node, stage === 4 ? [burst, queue - 1, 0] : [burst, queue, stage + 1]),
        ],
      ];
    });
  const atTwenty = plainChain(
    [
      [
        1,
        [
          [1, 0, 0],
          [1, 0, 0],
        ],
      ],
    ],
    moves,
  ).at(20);
  expectRelative(
    (await runExample('atm-overload', { K: 4 }, { time: '20' })).value('queue 2'),
    mean(atTwenty, (state) => state[1][1]),
  );
});

test('hierarchy', async () => {
  const [hard, soft] = [1 / 180000, 1 / 4000];
  const [lambda, cured] = [hard + soft, (60 * soft) / (hard + soft)];
  const controller = {
    both: [
      [lambda, 'switching'],
      [hard + 0.2 * soft, 'rebooting'],
    ],
    switching: [
      [900 * 0.98, 'rebooting'],
      [900 * 0.02, 'missed'],
    ],
    missed: [
      [48, 'both'],
      [12, 'stuck'],
    ],
    stuck: [[1 / 4, 'both']],
    rebooting: [
      [60 - cured, 'single'],
      [cured, 'both'],
      [lambda, 'twoHit'],
    ],
    twoHit: [
      [60 - cured, 'dead'],
      [cured, 'rebooting'],
    ],
    single: [
      [lambda, 'lastHit'],
      [1 / 12, 'both'],
    ],
    lastHit: [
      [cured, 'single'],
      [60 - cured, 'dead'],
    ],
    dead: [[1 / 4, 'mending']],
    mending: [[1, 'both']],
  };
  const down = mean(plainChain([[1, 'both']], (state) => controller[state]).steady(), (state) =>
    ['missed', 'stuck', 'twoHit', 'lastHit', 'dead'].includes(state),
  );
  const { value, parameters } = await runExample('hierarchy');
  expectRelative(value('controller outage'), down * 8760 * 60);
  expectRelative(parameters.cardMttr, 1 / 60 + (8 * (1 / 120000)) / (1 / 120000 + soft));
  // The controller and the backplane, in series, cause all but about 1% of the downtime.
  expectRelative(value('total outage'), (down + 6 / 6e6) * 8760 * 60, 0.01);
});

test('phased-mission', async () => {
  const phases = [
    [48, 1e-3, 3, 2],
    [17520, 1e-5, 2, 4],
    [672, 1e-4, 3, 2],
    [26280, 1e-5, 2, 4],
    [672, 1e-4, 3, 2],
    [672, 1e-5, 3, 2],
    [672, 1e-5, 3, 2],
  ];
  const final = phases.reduce(
    (start, [duration, lambda, needed, limit]) => {
      const settle = (weight, state) => {
        if (state === 'failed' || state[1] >= limit) return [[weight, 'failed']];
        const [up, down] = state;
        if (up >= needed || up + down === 4) return [[weight, [Math.min(up, needed), down]]];
        return [...settle(weight * 0.9999, [up + 1, down]), ...settle(weight * 0.0001, [up, down + 1])];
      };
      const moves = (state) =>
        state === 'failed'
          ? []
          : [
              ...settle(state[0] * lambda, [state[0] - 1, state[1] + 1]),
              ...settle(state[1] * 0.001, [state[0] + 1, state[1] - 1]),
            ];
      return plainChain(
        start.flatMap(([probability, state]) => settle(probability, state)),
        moves,
      ).at(duration);
    },
    [[1, [4, 0]]],
  );
  const model = example('phased-mission');
  const { points } = await runStudy({ model, study: model.studies[0] });
  expectRelative(
    points.at(-1).results[0].value,
    mean(final, (state) => state !== 'failed'),
  );
});

const SIMULATED = { engine: 'simulation', simulation: { method: 'batches', length: '500', runs: 40 } };

test.each(['bus-accurate', 'bus-birth-death', 'bus-mmpp'])(
  '%s, under a heavy load, agrees with simulation',
  async (name) => {
    const load = { K: 2, high: 0.4, low: 0.2, nu: 60 };
    const [solved, simulated] = [await runExample(name, load), await runExample(name, load, SIMULATED)];
    expectCovered(simulated.result('no room for a long packet'), solved.value('no room for a long packet'));
    expectCovered(simulated.result('open flows'), solved.value('open flows'));
  },
);

test('the three models of the ATM LAN server share their parameters, and agree as their notes say', async () => {
  const names = ['bus-accurate', 'bus-birth-death', 'bus-mmpp'];
  const [first, ...rest] = names.map((name) => example(name).parameters.map(({ name, value }) => [name, value]));
  expect(rest).toEqual([first, first]);
  const losses = [];
  for (const name of names) losses.push((await runExample(name)).value('loss probability').toExponential(2));
  expect(losses).toEqual(['4.65e-4', '4.74e-4', '4.65e-4']);
});

test('mpls is at a fixed point, where simulation agrees', async () => {
  const {
    parameters: { idle, none, one },
    value,
  } = await runExample('mpls');
  expectRelative(idle, value('none ready'), 1e-6);
  expectRelative(value('VPN packets sent') + value('VPN excess'), 0.8 * 4);
  const simulated = await runExample(
    'mpls',
    { idle, none, one },
    { ...SIMULATED, simulation: { ...SIMULATED.simulation, length: '2000' } },
  );
  expectCovered(simulated.result('none ready'), value('none ready'));
});

test.each([1, 2])('multiprocessor, with three nodes and %i buses', async (b) => {
  // Each processor computes (null), or is stalled at a bank, or served by it.
  const granted = (cpus) => {
    const served = cpus.flatMap((cpu, x) => (cpu?.served ? { x, bank: cpu.bank } : []));
    const hasBus = served.filter(({ x, bank }) => x !== bank).length < b;
    const able = cpus.flatMap((cpu, x) =>
      cpu && served.every(({ bank }) => bank !== cpu.bank) && (cpu.bank === x || hasBus) ? x : [],
    );
    if (able.length === 0) return [[1, cpus]];
    return able.flatMap((x) =>
      granted(cpus.with(x, { ...cpus[x], served: true })).map(([chance, next]) => [chance / able.length, next]),
    );
  };
  const at = (rate, cpus) => granted(cpus).map(([chance, next]) => [rate * chance, next]);
  const moves = (cpus) =>
    cpus.flatMap((cpu, x) => {
      if (cpu) return cpu.served ? at(1, cpus.with(x, null)) : [];
      return [0, 1, 2].flatMap((bank) => at(bank === x ? 0.25 : 0.125, cpus.with(x, { bank, served: false })));
    });
  const steady = plainChain([[1, [null, null, null]]], moves).steady();
  const { value } = await runExample('multiprocessor', { n: 3, b });
  expectRelative(
    value('processing power'),
    mean(steady, (cpus) => cpus.filter((cpu) => !cpu).length),
  );
  expectRelative(
    value('bus utilisation'),
    mean(steady, (cpus) => cpus.filter((cpu, x) => cpu?.served && cpu.bank !== x).length / b),
  );
});
