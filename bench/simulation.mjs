import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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

/** Events a second over the whole process. */
function rateOf(command, args, eventsIn) {
  const started = performance.now();
  const output = execFileSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return eventsIn(output) / ((performance.now() - started) / 1000);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function measure({ spn }) {
  const folder = mkdtempSync(join(tmpdir(), 'spn-bench-'));
  try {
    const baseline = join(folder, 'baseline');
    execFileSync('gcc', ['-O3', join(import.meta.dirname, 'kanban_baseline.c'), '-lm', '-o', baseline]);
    const simulate = (lines, workers) => {
      const file = join(folder, 'kanban.spn.json');
      writeFileSync(file, JSON.stringify(kanban(lines)));
      return rateOf(
        process.execPath,
        [spn, 'run', file, '--json', '--workers', String(workers)],
        (output) => JSON.parse(output).events,
      );
    };
    const rounds = Array.from({ length: ROUNDS }, () => ({
      native: rateOf(baseline, [String(CARDS), String(TIME)], (output) => Number(/events (\d+)/.exec(output)[1])),
      one: simulate(1, 1),
      two: simulate(1, 2),
      large: simulate(LINES, 1),
    }));
    const [native, one, two, large] = Object.keys(rounds[0]).map((key) => median(rounds.map((round) => round[key])));
    return [
      { work: 'Simulating Kanban on one worker', value: one / 1e6, unit: 'million events/s' },
      { work: 'The same, against the C baseline', value: one / native, unit: '×', target: 'at least 0.4' },
      { work: 'Two workers against one', value: two / one, unit: '×', target: 'at least 1.7' },
      { work: "An event's cost with 1,008 transitions against 16", value: one / large, unit: '×', target: 'at most 3' },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
