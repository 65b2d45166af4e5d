// Nets with far too many markings to list, counted on decision diagrams. Their nodes are declared in a scrambled order.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { medians, SCRATCH, timedSpn } from './support.mjs';

const range = (length) => Array.from({ length }, (_, at) => at);
const choose = (n, k) => (k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));
const scrambled = (list) =>
  list
    .map((item, at) => [Math.sin(at + 1), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** `places` are pairs of a name and its tokens. A transition is its inputs, its outputs and any other fields. */
function written(name, { places, transitions }) {
  const arcs = transitions.flatMap(([input, output], at) =>
    Object.entries({ input, output }).flatMap(([kind, ends]) =>
      ends.map((place) => ({ kind, place, transition: `t${at}` })),
    ),
  );
  const model = {
    format: 'spn-studio',
    formatVersion: 2,
    places: scrambled(places).map(([id, tokens]) => ({ id, name: id, initial: String(tokens) })),
    transitions: scrambled(
      transitions.map(([, , fields = { arguments: { rate: '1' } }], at) => ({
        id: `t${at}`,
        name: `t${at}`,
        ...fields,
      })),
    ),
    arcs: arcs.map((arc, at) => ({ id: `arc${at}`, ...arc })),
  };
  const file = join(SCRATCH, `written-${name}.spn.json`);
  writeFileSync(file, JSON.stringify(model));
  return file;
}

/** Each fork is free or held by one of its two neighbours. */
const philosophers = (size) => ({
  markings: 3n ** BigInt(size),
  places: range(size).flatMap((at) =>
    Object.entries({ think: 1, fork: 1, left: 0, right: 0, eat: 0 }).map(([name, tokens]) => [name + at, tokens]),
  ),
  transitions: range(size).flatMap((at) => {
    const [think, fork, left, right, eat] = ['think', 'fork', 'left', 'right', 'eat'].map((name) => name + at);
    const next = `fork${(at + 1) % size}`;
    return [
      [[think, fork], [left]],
      [[think, next], [right]],
      [[left, next], [eat]],
      [[right, fork], [eat]],
      [[eat], [think, fork, next]],
    ];
  }),
});

/** The jobs can lie in the stations in any way. */
const ring = (stations, jobs) => ({
  markings: choose(jobs + stations - 1, jobs),
  places: range(stations).map((at) => [`queue${at}`, at === 0 ? jobs : 0]),
  transitions: range(stations).map((at) => [[`queue${at}`], [`queue${(at + 1) % stations}`]]),
});

/** Any set of units but the empty one can be up. Then one of them can be failing, unless it is the last. */
function coveredFailures(size) {
  const guard = `${range(size)
    .map((at) => `#up${at}`)
    .join(' + ')} > 1`;
  const subsets = (count) => 2n ** BigInt(count) - 1n;
  return {
    markings: subsets(size) + BigInt(size) * subsets(size - 1),
    places: range(size).flatMap((at) => [
      [`up${at}`, 1],
      [`failing${at}`, 0],
      [`down${at}`, 0],
    ]),
    transitions: range(size).flatMap((at) => [
      [[`up${at}`], [`failing${at}`], { guard, arguments: { rate: '1' } }],
      [[`failing${at}`], [`up${at}`], { law: 'immediate' }],
      [[`failing${at}`], [`down${at}`], { law: 'immediate' }],
      [[`down${at}`], [`up${at}`]],
    ]),
  };
}

export async function measure({ spn }) {
  const nets = {
    '200 philosophers': philosophers(200),
    '100 jobs in a ring of 50 stations': ring(50, 100),
    '60 units with immediate transitions and a guard on their total': coveredFailures(60),
  };
  const rows = [];
  for (const [name, net] of Object.entries(nets)) {
    const file = written(rows.length, net);
    const { seconds } = await medians(3, () => {
      const { seconds, report } = timedSpn(spn, 'reach', file);
      if (report.markings !== String(net.markings)) throw new Error(`${name}: ${report.markings} markings.`);
      return { seconds };
    });
    const work = `spn reach, ${name}: ${Number(net.markings).toExponential(1)} markings`;
    rows.push({ work, value: seconds, unit: 's', target: 'at most 60' });
  }
  return rows;
}
