import { formatCount } from '../engine/reach/budget.ts';
import type { Explorer } from '../engine/reach/explore.ts';
import type { SizeForecast } from '../engine/symbolic/forecast.ts';
import type { OnProgress } from '../model/report.ts';

const MARKINGS_IN_A_SLICE = 1 << 9;
const YIELD_INTERVAL_MS = 100;

/** Gives a function to await often. A browser lets a worker that never yields run on for seconds after it is ended. */
export function periodicYield(): () => Promise<void> {
  let last = Date.now();
  return async () => {
    if (Date.now() - last < YIELD_INTERVAL_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = Date.now();
  };
}

/** Explores to the end, or until `isEnough`. A forecast of the size is kept up on the way, and shown as progress. */
export async function finishInSlices(
  explorer: Explorer,
  forecast: SizeForecast,
  isEnough: () => boolean,
  onProgress?: OnProgress,
): Promise<void> {
  const yieldIfDue = periodicYield();
  while (!explorer.advance(MARKINGS_IN_A_SLICE)) {
    const { store, log } = explorer;
    forecast.keepUp(store);
    if (isEnough()) return;
    const total = forecast.size?.markings;
    const detail = `${formatCount(store.size)}${total ? ` of ${formatCount(total)}` : ''} markings`;
    onProgress?.({ stage: 'Exploring', detail, fraction: total ? log.rows / Number(total) : undefined });
    await yieldIfDue();
  }
}
