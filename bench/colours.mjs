// Coloured nets, read from PNML's symmetric nets, unfolded and explored.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkClose, medians, SCRATCH, timed, timedSpn } from './support.mjs';

/** Writes a net over one class as a model, and has `spn` turn that into a symmetric net. */
function symmetricNet(spn, name, { size, variables, places, transitions }) {
  const named = (record, fields) => Object.entries(record).map(([id, value]) => ({ id, name: id, ...fields(value) }));
  const arcs = Object.entries(transitions).flatMap(([transition, fields]) =>
    ['input', 'output'].flatMap((kind) =>
      Object.entries(fields[kind]).map(([place, multiplicity]) => ({ kind, place, transition, multiplicity })),
    ),
  );
  const model = {
    format: 'spn-studio',
    formatVersion: 2,
    colourClasses: [{ id: 'C', name: 'C', definition: `circular c{1..${size}}` }],
    colourVariables: variables.map((id) => ({ id, name: id, domain: 'C' })),
    places: named(places, ([domain, initial = '0']) => ({ domain, initial })),
    transitions: named(transitions, ({ guard = '' }) => ({ guard, arguments: { rate: '1' } })),
    arcs: arcs.map((arc, at) => ({ id: `arc${at}`, ...arc })),
  };
  const [source, target] = ['.spn.json', '.pnml'].map((extension) => join(SCRATCH, `written-${name}${extension}`));
  writeFileSync(source, JSON.stringify(model));
  timed(process.execPath, [spn, 'convert', source, target]);
  return target;
}

/** Each fork is free or held by one of its two neighbours, so there are 3^size markings. */
const philosophers = (size) => ({
  size,
  variables: ['x'],
  places: { think: ['C', '<All>'], fork: ['C', '<All>'], left: ['C'], right: ['C'], eat: ['C'] },
  transitions: {
    takeLeft: { input: { think: '<x>', fork: '<x>' }, output: { left: '<x>' } },
    takeRight: { input: { think: '<x>', fork: '<x++>' }, output: { right: '<x>' } },
    addRight: { input: { left: '<x>', fork: '<x++>' }, output: { eat: '<x>' } },
    addLeft: { input: { right: '<x>', fork: '<x>' }, output: { eat: '<x>' } },
    finish: { input: { eat: '<x>' }, output: { think: '<x>', fork: '<x> + <x++>' } },
  },
});

/** A window of three colours moves round a ring. The guard keeps `size` of the size^6 bindings. */
const movingWindow = (size) => ({
  size,
  variables: ['a', 'b', 'c', 'x', 'y', 'z'],
  places: { at: ['C * C * C', '<c1, c2, c3>'] },
  transitions: {
    move: {
      guard: 'b == a++ && c == b++ && x == b && y == c && z == c++',
      input: { at: '<a, b, c>' },
      output: { at: '<x, y, z>' },
    },
  },
});

export async function measure({ spn }) {
  const nets = [
    ['Twelve coloured philosophers: 531,441 markings', philosophers(12), 3 ** 12],
    ['A guard that keeps 500 of 500⁶ bindings', movingWindow(500), 500],
  ];
  const rows = [];
  for (const [work, net, markings] of nets) {
    const file = symmetricNet(spn, rows.length, net);
    const { seconds } = await medians(3, () => {
      const { seconds, report } = timedSpn(spn, 'reach', file);
      checkClose(work, report.markings, markings, 0);
      return { seconds };
    });
    rows.push({ work, value: seconds, unit: 's', target: 'under 30 s' });
  }
  return rows;
}
