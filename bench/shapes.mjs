// Nets unlike Kanban, so that no tuning serves that one alone.
import { checkClose, medians, timedSpn } from './support.mjs';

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
  const { routing, ring, point, points } = await medians(3, () => {
    const solved = timedSpn(spn, 'run', 'bench/models/ring.c');
    checkClose("The ring's throughput", solved.report.results[0].value, ringThroughput());
    return {
      routing: timedSpn(spn, 'run', 'bench/models/routing.c').seconds,
      ring: solved.seconds,
      point: curve(1),
      points: curve(200),
    };
  });
  return [
    {
      work: 'Immediate transitions and C rates: 237,336 tangible and 402,752 vanishing markings',
      value: routing,
      unit: 's',
    },
    { work: '200 places: 1,353,400 markings', value: ring, unit: 's' },
    { work: 'Kanban with 4 cards at time 20', value: point, unit: 's' },
    { work: 'A curve of 200 points up to that time, against it', value: points / point, unit: '×' },
  ];
}
