import { freshId } from '../../../model/edits/elements.ts';
import type { Plot } from '../../../model/study-schema.ts';
import { useDisplayStore } from '../../stores/display-store.ts';
import { change } from '../../stores/document-store.ts';

/** A default plot joins the model when it is first changed. */
export function editPlot(plot: Plot, changes: Partial<Plot>, field = Object.keys(changes).join()): void {
  change(
    'Change the plot',
    ({ plots }) => {
      const saved = plots.find(({ id }) => id === plot.id);
      if (saved) Object.assign(saved, changes);
      else plots.push({ ...plot, ...changes });
    },
    { merge: `plot ${plot.id} ${field}` },
  );
}

export function duplicatePlot(plot: Plot, name: string): void {
  const id = change('Add a plot', (draft) => {
    if (!draft.plots.some((saved) => saved.id === plot.id)) draft.plots.push(plot);
    const copy = { ...plot, id: freshId(draft), title: `${name} (copy)` };
    draft.plots.push(copy);
    return copy.id;
  });
  useDisplayStore.setState({ plot: id });
}

export function removePlot(plot: Plot): void {
  change('Remove the plot', (draft) => void (draft.plots = draft.plots.filter(({ id }) => id !== plot.id)));
}
