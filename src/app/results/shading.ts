import { formatNumber } from '../../formats/figure/number.ts';
import { attempt } from '../../lang/expression/numbers.ts';
import { hasColours } from '../../model/colours.ts';
import { CopyTree } from '../../model/copies.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import { valuePerCopy, type Report, type Result } from '../../model/report.ts';
import type { Model } from '../../model/schema.ts';
import { timeChoiceOf, setDisplay, useDisplayStore } from '../stores/display-store.ts';
import { getModel, useDocumentStore } from '../stores/document-store.ts';
import { setOverlay, type Overlay, type Shade } from '../stores/overlay-store.ts';
import { isStale, useRunStore } from '../stores/run-store.ts';

/** Keeps places shaded by their mean tokens and transitions by their throughput. Returns a function that stops it. */
export function shadeCanvas(): () => void {
  let last: unknown[] = [];
  const update = (): void => {
    const { report } = useRunStore.getState();
    const { shade, perCopy, timeFraction } = useDisplayStore.getState();
    const stale = isStale(useRunStore.getState(), getModel());
    const inputs = [report, shade, perCopy, timeFraction, stale];
    if (inputs.every((input, index) => input === last[index])) return;
    last = inputs;
    const overlay =
      report && shade ? overlayOf(getModel(), report, timeChoiceOf(report, timeFraction).shown, perCopy) : undefined;
    setOverlay(overlay && { ...overlay, stale, onClose: () => setDisplay('shade', false) });
  };
  const subscriptions = [useRunStore, useDisplayStore, useDocumentStore].map((store) => store.subscribe(update));
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}

function overlayOf(
  model: Model,
  { results, parameters }: Report,
  time: number | null,
  perCopy: boolean,
): Overlay | undefined {
  const nodes = new Map([...model.places, ...model.transitions].map((node) => [node.name, node]));
  const shades = new Map<string, Shade>();
  const drawn = results.filter((result) => result.time === time && result.standard && !result.standard.copy);
  const hasCopies = drawn.some(({ standard }) => nodes.get(standard!.element)?.subnet !== undefined);
  // A result counts colours and bindings among its copies, but a badge is still their total.
  const tree =
    perCopy &&
    hasCopies &&
    hasColours(model) &&
    attempt(() => new CopyTree(model, tryEvaluateParameters(model.parameters, parameters).values));
  const inOneCopy = (result: Result): number =>
    tree instanceof CopyTree
      ? result.value / (tree.frame(nodes.get(result.standard!.element)?.subnet).copies.length || 1)
      : valuePerCopy(result);
  for (const measure of ['mean', 'throughput']) {
    const found = drawn
      .filter(({ standard }) => standard!.measure === measure)
      .map((result) => (perCopy && hasCopies ? { ...result, value: inOneCopy(result) } : result));
    const usable = found.filter(({ status, value }) => status !== 'notConverged' && Number.isFinite(value));
    const most = usable.reduce((largest, { value }) => Math.max(largest, value), Number.MIN_VALUE);
    for (const result of found) {
      const id = nodes.get(result.standard!.element)?.id;
      if (id !== undefined) shades.set(id, shadeOf(result, most));
    }
  }
  const when = time === null ? '' : ` at t = ${formatNumber(time, 6)}`;
  return shades.size > 0
    ? { title: `Mean tokens and throughput${when}`, shades, ...(hasCopies && { perCopy }) }
    : undefined;
}

function shadeOf({ value, status }: Result, most: number): Shade {
  if (status === 'notConverged') return { level: 0, text: 'not converged' };
  return { level: Math.min(Math.max(value / most, 0), 1) || 0, text: formatNumber(value, 3) };
}
