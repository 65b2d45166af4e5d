import { useCallback, type ReactElement } from 'react';
import type { Model } from '../../../model/schema.ts';
import { count } from '../../../report/words.ts';
import { isTrusted, openModel, useModel } from '../../stores/document-store.ts';
import { useSourcedValues } from '../../stores/parameter-values.ts';
import { fileClient } from '../../stores/workers.ts';
import { closeDialog } from '../../stores/workspace-store.ts';
import { Button, Dialog, Notice, useTask } from '../../ui/index.ts';
import { NetView } from '../../ui/net/NetView.tsx';
import './unfolded.css';

const unfolder = fileClient();

const FIXED =
  'The net was unfolded. Its shape, and the initial tokens of each colour, no longer follow the parameters.';

function asNewModel({ title, importWarnings, analysis: { byCopy: _, ...analysis }, ...rest }: Model): Model {
  return { ...rest, title: `${title}, unfolded`, importWarnings: [...importWarnings, FIXED], analysis };
}

/** The ordinary net that the colours and subnets stand for. */
export function UnfoldedDialog(): ReactElement {
  const [model, sourced] = [useModel(), useSourcedValues()];
  const unfold = useCallback(
    (signal: AbortSignal) => unfolder.call('unfold', [model, sourced], { signal }),
    [model, sourced],
  );
  const { value, error } = useTask(unfold, 0);
  const drawing = value?.drawing;
  const footer = (
    <Button disabled={!drawing} onClick={() => openModel(asNewModel(drawing!), { trusted: isTrusted() })}>
      Open as a new model
    </Button>
  );
  const size =
    value &&
    `${count(value.places, 'place')} and ${count(value.transitions, 'transition')}, for the present values of the parameters.`;
  return (
    <Dialog
      title="Unfolded net"
      description={size ?? (error ? undefined : 'Unfolding…')}
      size="large"
      help="colours#unfolding"
      footer={footer}
      onClose={closeDialog}
    >
      <div className="unfolded-net">
        {error && <Notice tone="danger">{error}</Notice>}
        {value && !drawing && (
          <Notice>It is too large to draw. Lower a size, or write it to a file with spn convert --unfolded.</Notice>
        )}
        {drawing && <NetView model={drawing} label="The unfolded net" />}
      </div>
    </Dialog>
  );
}
