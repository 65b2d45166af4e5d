import { Check, Copy } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import { getRoot } from '../stores/document-store.ts';
import { inFileWorker } from '../stores/file-worker.ts';
import { closeDialog } from '../stores/workspace-store.ts';
import { Button, Dialog, Field, Notice, TextInput, useTask } from '../ui/index.ts';
import { linkTo } from './links.ts';

/** Mail and chat programs begin to cut links at about this length, and Chromium refuses addresses past the second. */
const LONG_LINK = 8000;
const LONGEST_LINK = 2_000_000;

async function pack(): Promise<string> {
  const packed = await inFileWorker('Making the link', 'packModel', getRoot());
  if (packed.length > LONGEST_LINK) throw new Error('This model is too large for a link. Send it as a file.');
  return packed;
}

/** The browser writes the element, so that any title stays text. */
function embedding(link: string): string {
  const frame = document.createElement('iframe');
  const attributes = { title: getRoot().title, width: '100%', height: '720', style: 'border: 0', src: link };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
  return frame.outerHTML;
}

function CopyField({ label, hint, text }: { label: string; hint: string; text: string | undefined }): ReactElement {
  const [outcome, setOutcome] = useState<'copied' | 'refused'>();
  const field = useRef<HTMLInputElement>(null);
  const copy = async (): Promise<void> => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(text!);
      setOutcome('copied');
    } catch {
      setOutcome('refused');
    }
  };
  const refusal = 'The browser refused access to the clipboard. The text is selected: copy it by hand.';
  return (
    <Field label={label} hint={hint} error={outcome === 'refused' ? refusal : undefined}>
      <div className="row">
        <TextInput
          ref={field}
          className="mono"
          readOnly
          value={text ?? ''}
          onChange={() => {}}
          onClick={() => field.current?.select()}
        />
        <Button
          icon={outcome === 'copied' ? Check : Copy}
          aria-label={`${outcome === 'copied' ? 'Copied' : 'Copy'}: ${label}`}
          disabled={!text}
          onClick={() => void copy()}
          onBlur={() => outcome === 'copied' && setOutcome(undefined)}
        >
          {outcome === 'copied' ? 'Copied' : 'Copy'}
        </Button>
      </div>
    </Field>
  );
}

export function ShareDialog(): ReactElement {
  const { value: packed, error } = useTask(pack, 0);
  const reading = packed && linkTo('read', packed);
  return (
    <Dialog
      title="Share a link"
      description="A link holds the whole model as it is now. Nothing is uploaded."
      help="saving#links"
      onClose={closeDialog}
    >
      <CopyField label="Link to read" hint="Shows the notes, the net, the sliders and the results." text={reading} />
      <CopyField label="Link to edit" hint="Opens a copy in the editor." text={packed && linkTo('edit', packed)} />
      <CopyField
        label="Embed in a page"
        hint="HTML that shows the reading view inside a page of your own."
        text={reading && embedding(reading)}
      />
      {error && <Notice tone="danger">{error}</Notice>}
      {reading && reading.length > LONG_LINK && (
        <Notice tone="warning">
          These links have about {reading.length.toLocaleString('en')} characters, and some mail and chat programs cut
          long links. A file is safer.
        </Notice>
      )}
      {/^(localhost|127\.|\[::1\])/.test(location.hostname) && (
        <Notice>
          This address works only on your own machine. For others, put the part from # onwards after the address of
          their SPN Studio.
        </Notice>
      )}
    </Dialog>
  );
}
