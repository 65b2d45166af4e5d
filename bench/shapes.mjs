// Nets unlike Kanban, so that no tuning serves that one alone.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkClose, compileBaseline, medians, SCRATCH, timed, timedSpn } from './support.mjs';

/** The ring's throughput by Buzen's convolution. */
function ringThroughput() {
  const constants = [1, 0, 0, 0];
  for (let station = 0; station < 200; station++)
    for (let jobs = 1; jobs <= 3; jobs++) constants[jobs] += constants[jobs - 1] / (1 + (station % 7));
  return constants[2] / constants[3];
}

/** The time of `check`, `reach` and `run` together, on a drawn ring with one token. */
function timeOnRing(spn, length) {
  const each = (make) => Array.from({ length }, (_, at) => make(at));
  const node = (name, x, y) => ({ id: name, name, position: { x: 100 * x, y } });
  const file = join(SCRATCH, `ring-${length}.spn.json`);
  const model = {
    format: 'spn-studio',
    formatVersion: 2,
    places: each((at) => ({ ...node(`p${at}`, at, 0), initial: at ? '0' : '1' })),
    transitions: each((at) => ({
      ...node(`t${at}`, at, 100),
      law: 'exponential',
      arguments: { rate: `${1 + (at % 2)}` },
    })),
    arcs: each((at) => [
      { id: `in${at}`, kind: 'input', place: `p${at}`, transition: `t${at}` },
      { id: `out${at}`, kind: 'output', place: `p${(at + 1) % length}`, transition: `t${at}` },
    ]).flat(),
  };
  writeFileSync(file, JSON.stringify(model));
  const [checked, reached, solved] = ['check', 'reach', 'run'].map((command) => timedSpn(spn, command, file));
  const throughput = solved.report.results.find(({ label }) => label === 'throughput(t0)').value;
  checkClose('The throughput of one token', throughput, 1 / (0.75 * length));
  return checked.seconds + reached.seconds + solved.seconds;
}

export async function measure({ spn }) {
  const curve = (steps) =>
    timedSpn(spn, 'run', 'examples/kanban.spn.json', '--time', '20', '--steps', String(steps)).seconds;
  const baseline = compileBaseline();
  const { native, polling, stiff, routing, ring, point, points, growth } = await medians(3, () => {
    const solved = timedSpn(spn, 'run', 'bench/models/ring.c');
    checkClose("The ring's throughput", solved.report.results[0].value, ringThroughput());
    const polled = timedSpn(spn, 'run', 'bench/models/polling.c', '--input', '16');
    checkClose('The chance that a station waits', polled.report.results[0].value, 0.1289888475);
    checkClose('Its wait up to time 2', polled.report.results[1].value, 0.0308142082);
    const units = timedSpn(spn, 'run', 'bench/models/stiff.spn.json');
    checkClose('The mean number of units down', units.report.results[0].value, 6.306815);
    return {
      native: timed(baseline, ['5']).seconds,
      polling: polled.seconds,
      stiff: units.seconds,
      routing: timedSpn(spn, 'run', 'bench/models/routing.c').seconds,
      ring: solved.seconds,
      growth: timeOnRing(spn, 10_000) / timeOnRing(spn, 1000),
      point: curve(1),
      points: curve(200),
    };
  });
  const timeAndRatio = (work, seconds, limit) => [
    { work, value: seconds, unit: 's' },
    {
      work: 'The same, against the baseline on Kanban',
      value: seconds / native,
      unit: '×',
      target: `at most ${limit}`,
    },
  ];
  return [
    ...timeAndRatio('Polling with 16 stations, in steady state and up to time 2', polling, 0.5),
    ...timeAndRatio('13 units on many time scales, at time 1,000,000', stiff, 0.4),
    ...timeAndRatio(
      'Immediate transitions and C rates: 237,336 tangible and 402,752 vanishing markings',
      routing,
      0.18,
    ),
    { work: '200 places: 1,353,400 markings', value: ring, unit: 's' },
    {
      work: 'Checking, exploring and solving a ring of 10,000 places, against 1,000',
      value: growth,
      unit: '×',
      target: 'at most 10',
    },
    ...timeAndRatio('Kanban with 4 cards at time 20', point, 0.12),
    { work: 'A curve of 200 points up to time 20, against that single time', value: points / point, unit: '×' },
  ];
}
