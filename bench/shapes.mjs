// Nets unlike Kanban, so that no tuning serves that one alone.
import { checkClose, compileBaseline, medians, timed, timedSpn } from './support.mjs';

/** The ring's throughput by Buzen's convolution. */
function ringThroughput() {
  const constants = [1, 0, 0, 0];
  for (let station = 0; station < 200; station++)
    for (let jobs = 1; jobs <= 3; jobs++) constants[jobs] += constants[jobs - 1] / (1 + (station % 7));
  return constants[2] / constants[3];
}

export async function measure({ spn }) {
  const curve = (steps) =>
    timedSpn(spn, 'run', 'examples/kanban.spn.json', '--time', '20', '--steps', String(steps)).seconds;
  const baseline = compileBaseline();
  const { native, polling, stiff, routing, ring, point, points } = await medians(3, () => {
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
    ...timeAndRatio('Kanban with 4 cards at time 20', point, 0.12),
    { work: 'A curve of 200 points up to time 20, against that single time', value: points / point, unit: '×' },
  ];
}
