import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileBaseline, medians, SCRATCH, timed } from './support.mjs';

const CARDS = 5;
/** About 200 million events, so that starting the process and its workers counts for little. */
const TIME = 6e7;
const BATCHES = 600;
const ROUNDS = 3;
/** A Kanban line has 16 transitions, so this many side by side have 1,008. */
const LINES = 63;

/** The Kanban example as a net of several independent lines, set to simulate. A large one gets a third of the events. */
function kanban(lines) {
  const model = JSON.parse(readFileSync(new URL('../examples/kanban.spn.json', import.meta.url), 'utf8'));
  const copies = (items, keys) =>
    Array.from({ length: lines }, (_, line) =>
      items.map((item) => ({
        ...item,
        ...Object.fromEntries(keys.map((key) => [key, line ? `${item[key]}_${line}` : item[key]])),
      })),
    ).flat();
  const cards = model.parameters.find(({ integer }) => integer);
  return {
    ...model,
    parameters: model.parameters.map((parameter) =>
      parameter === cards ? { ...cards, value: String(CARDS) } : parameter,
    ),
    places: copies(model.places, ['id', 'name']),
    transitions: copies(model.transitions, ['id', 'name']),
    arcs: copies(model.arcs, ['id', 'place', 'transition']),
    analysis: {
      engine: 'simulation',
      simulation: { method: 'batches', runs: BATCHES, length: String((lines > 1 ? TIME / 3 : TIME) / BATCHES / lines) },
    },
  };
}

export async function measure({ spn }) {
  const baseline = compileBaseline();
  const nativeRate = () => {
    const { seconds, stdout } = timed(baseline, [String(CARDS), String(TIME)]);
    return Number(/events (\d+)/.exec(stdout)[1]) / seconds;
  };
  const rate = (lines, workers) => {
    const file = join(SCRATCH, 'lines.spn.json');
    writeFileSync(file, JSON.stringify(kanban(lines)));
    const { seconds, stdout } = timed(process.execPath, [spn, 'run', file, '--json', '--workers', String(workers)]);
    return JSON.parse(stdout).events / seconds;
  };
  const { native, one, two, large } = await medians(ROUNDS, () => ({
    native: nativeRate(),
    one: rate(1, 1),
    two: rate(1, 2),
    large: rate(LINES, 1),
  }));
  return [
    { work: 'Simulating Kanban on one worker', value: one / 1e6, unit: 'million events/s' },
    { work: 'The same, against the C baseline', value: one / native, unit: '×', target: 'at least 0.4' },
    { work: 'Two workers against one', value: two / one, unit: '×', target: 'at least 1.7' },
    { work: "An event's cost with 1,008 transitions against 16", value: one / large, unit: '×', target: 'at most 3' },
  ];
}
