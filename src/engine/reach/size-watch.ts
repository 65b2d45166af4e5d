import type { OnProgress } from '../../model/report.ts';
import type { CompiledNet } from '../net/definition.ts';
import { SizeForecast, type NetSize } from '../symbolic/forecast.ts';
import { bytesOf, formatCount, type Budget } from './budget.ts';
import type { MarkingStore } from './marking-store.ts';
import type { Watch } from './unbounded-watch.ts';

/** From this many markings on, a solution takes long enough for the user to want to know. */
export const MARKINGS_WORTH_A_NOTICE = 1e6;

/**
 * Counts the markings while a chain is explored. The watch throws as soon as the budget is sure to be passed, and the
 * progress that goes through `onProgress` tells the size as soon as it is known.
 */
export function watchSize(
  net: CompiledNet,
  budget: Budget,
  report?: OnProgress,
): { watch: Watch; onProgress: OnProgress } {
  const forecast = new SizeForecast(net, budget);
  let notice: string | undefined;
  return {
    watch(store) {
      forecast.keepUp(store);
      if (forecast.isPastBudget(store, true)) throw forecast.overrun(store, true);
      const { size } = forecast;
      if (size && size.markings >= MARKINGS_WORTH_A_NOTICE) notice ??= noticeOf(size, store, budget);
    },
    onProgress: (progress) => report?.(notice ? { ...progress, notice } : progress),
  };
}

function noticeOf({ markings, tangible, arcs }: NetSize, store: MarkingStore, { maxMegabytes }: Budget): string {
  const isAll = markings === tangible;
  const bytes = bytesOf(store, Number(tangible), isAll ? Number(arcs) : 0);
  const megabytes = formatCount(Number(Math.ceil(bytes / 1e6).toPrecision(2)));
  const counts = `${formatCount(tangible)} ${isAll ? 'markings' : `tangible and ${formatCount(markings - tangible)} vanishing markings`}`;
  const memory = `${isAll ? 'about' : 'at least'} ${megabytes} MB of the ${formatCount(maxMegabytes)} MB budget`;
  return `The net has ${counts}. Its Markov chain is built in full, which takes ${memory}. A simulation would need no chain.`;
}
