import { useId, useState, type FormEvent, type ReactElement } from 'react';
import { Button, Dialog, Field, TextInput } from '../ui/index.ts';
import { fileNameProblem } from './program-edits.ts';

interface FileNameDialogProps {
  title: string;
  action: string;
  initial: string;
  taken: readonly string[];
  onName: (name: string) => void;
  onClose: () => void;
}

export function FileNameDialog({ title, action, initial, taken, onName, onClose }: FileNameDialogProps): ReactElement {
  const [typed, setTyped] = useState(initial);
  const form = useId();
  const name = typed.trim();
  const problem = fileNameProblem(name, taken);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (problem) return;
    onName(name);
    onClose();
  };
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" type="submit" form={form} disabled={problem !== undefined}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} footer={footer} onClose={onClose}>
      <form id={form} onSubmit={submit}>
        <Field
          label="File name"
          hint="A header, another model, or data for the program to read."
          error={name && problem}
        >
          <TextInput className="mono" value={typed} onChange={setTyped} />
        </Field>
      </form>
    </Dialog>
  );
}
