// How long the results table takes to follow a slider, on two queues in tandem with 100 x 100 markings.
import { importFile } from './support.mjs';

const MOVES = 30;

function tandem() {
  const steps = [
    ['arrive', 'lambda', ['room1'], ['queue1']],
    ['pass', '1.1', ['queue1', 'room2'], ['queue2', 'room1']],
    ['leave', '1.2', ['queue2'], ['room2']],
  ];
  const places = ['queue1', 'queue2', 'room1', 'room2'];
  return {
    format: 'spn-studio',
    formatVersion: 1,
    title: 'Tandem queues',
    parameters: [{ id: 'lambda', name: 'lambda', value: '0.7', slider: { min: 0.2, max: 1.2 } }],
    places: places.map((name, at) => ({
      id: name,
      name,
      initial: at < 2 ? '0' : '99',
      position: { x: 100 + 200 * (at % 2), y: at < 2 ? 0 : 120 },
    })),
    transitions: steps.map(([name, rate], at) => ({
      id: name,
      name,
      arguments: { rate },
      position: { x: 200 * at, y: 0 },
    })),
    arcs: steps.flatMap(([transition, , inputs, outputs]) =>
      [...inputs, ...outputs].map((place) => ({
        id: `${transition} ${place}`,
        kind: inputs.includes(place) ? 'input' : 'output',
        place,
        transition,
      })),
    ),
  };
}

/** In the page: the time from a slider's input event to the frame after the table's first value has changed. */
function timeNextMove() {
  const cell = document.querySelector('table[aria-label="Results"] .result-value');
  window.followed = new Promise((resolve) => {
    let started;
    addEventListener('input', (event) => (started = event.timeStamp), { once: true, capture: true });
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - started)));
    });
    observer.observe(cell, { childList: true, characterData: true, subtree: true });
    setTimeout(() => resolve(Infinity), 10_000);
  });
}

export async function measure({ page, url }) {
  await page.goto(url);
  await importFile(page, 'tandem.spn.json', tandem());
  await page.getByText('10,000 tangible markings').waitFor();

  await page.getByRole('slider', { name: 'lambda slider' }).focus();
  const times = [];
  for (let move = 0; move < MOVES; move++) {
    await page.evaluate(timeNextMove);
    await page.keyboard.press('ArrowRight');
    times.push(await page.evaluate(() => window.followed));
    if (times.at(-1) === Infinity) throw new Error('The results did not follow the slider.');
  }
  times.sort((a, b) => a - b);
  const work = 'Results follow a slider, 10,000 markings';
  return [
    { work: `${work} (median)`, value: times[MOVES / 2], unit: 'ms', target: 'at most 100' },
    { work: `${work} (90th percentile)`, value: times[0.9 * MOVES - 1], unit: 'ms', target: 'at most 100' },
  ];
}
