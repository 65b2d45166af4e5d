import type { ReactElement } from 'react';
import { useModel } from '../stores/document-store.ts';

/** The notes say what the model is and what to try, so their start stands above the sliders. A click shows the rest. */
export function ModelNotes(): ReactElement | false {
  const notes = useModel((model) => model.notes.trim());
  return (
    notes !== '' && (
      <details className="model-notes" key={notes}>
        <summary>
          <span>{notes}</span>
        </summary>
      </details>
    )
  );
}
