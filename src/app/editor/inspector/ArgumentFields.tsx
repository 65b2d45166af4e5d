import { Plus, X } from 'lucide-react';
import { useContext, type ReactElement } from 'react';
import { inForm } from '../../../model/distribution-arguments.ts';
import {
  argumentKind,
  formOf,
  formsOf,
  piecesOf,
  storedPieces,
  type Form,
  type Piece,
  type Timing,
} from '../../../model/distribution-forms.ts';
import { toast } from '../../stores/workspace-store.ts';
import { FieldErrors } from '../../ui/fields/field-errors.ts';
import { ExpressionField } from '../../ui/fields/ExpressionField.tsx';
import { Button, Field, IconButton, Select, TextArea } from '../../ui/index.ts';
import { DistributionPreview, type TimedTiming } from './DistributionPreview.tsx';

interface Props {
  timing: TimedTiming;
  /** Set for an importance sampling distribution, whose fields have names of their own in the diagnostics. */
  isSampling?: boolean;
  /** Changes with the same `what` in a row are one undo step. */
  onChange: (what: string, next: Timing['arguments']) => void;
}

export function ArgumentFields(props: Props): ReactElement {
  const { timing } = props;
  const { arguments: names, labels } = formOf(timing);
  return (
    <>
      <FormChoice {...props} />
      {timing.law === 'expolynomial' ? (
        <Pieces {...props} />
      ) : (
        names.map((name, at) => <Argument key={name} {...props} name={name} label={labels[at]} />)
      )}
      <DistributionPreview timing={timing} />
    </>
  );
}

function describeForm({ labels }: Form): string {
  const text = labels.join(labels.length === 2 ? ' and ' : ', ');
  return text[0] + text.slice(1).toLowerCase().replace('standard ', '');
}

function FormChoice({ timing, isSampling, onChange }: Props): ReactElement | undefined {
  const forms = formsOf(timing.law);
  if (forms.length === 1) return undefined;
  const choose = (index: string): void => {
    const next = inForm(timing, forms[Number(index)]);
    if (next) onChange(`arguments as ${Object.keys(next).join(', ')}`, next);
    else toast('Correct the arguments first, so that they can be converted.');
  };
  return (
    <Field label="Given by" inline help="distributions#other-ways-to-give-the-arguments">
      <Select
        aria-label={isSampling ? 'Sampling: Given by' : undefined}
        value={String(forms.indexOf(formOf(timing)))}
        options={forms.map((form, index) => ({ value: String(index), label: describeForm(form) }))}
        onChange={choose}
      />
    </Field>
  );
}

function Argument({
  timing,
  isSampling,
  onChange,
  name,
  label,
}: Props & { name: string; label: string }): ReactElement {
  const field = isSampling ? `sampling ${name}` : name;
  const error = useContext(FieldErrors).get(field);
  const kind = argumentKind(timing.law, name);
  const { arguments: names, labels } = formOf(timing);
  const control = {
    'aria-label': (isSampling ? 'Sampling: ' : '') + labels[names.indexOf(name)],
    value: timing.arguments[name] ?? '',
    onChange: (text: string) => onChange(name, { ...timing.arguments, [name]: text }),
  };
  return kind === 'times' ? (
    <Field label={label} help="distributions#measured-times" hint="A plus marks a censored time." error={error}>
      <TextArea data-field={field} spellCheck={false} {...control} />
    </Field>
  ) : (
    <Field label={label} inline help="distributions">
      <ExpressionField field={field} scope={kind === 'density' ? kind : 'marking'} {...control} />
    </Field>
  );
}

function Pieces(props: Props): ReactElement {
  const found = piecesOf(props.timing.arguments);
  const pieces = found.map(({ piece }) => piece);
  const set = (next: Piece[]): void => props.onChange(`${next.length} pieces`, storedPieces(next));
  const last = pieces.at(-1)!;
  const end = 'at' in last ? last.at : last.to.trim() === 'INFINITY' ? last.from : last.to;
  const later = Number.isFinite(Number(end)) ? String(Number(end) + 1) : `${end} + 1`;
  return (
    <>
      {found.map(({ piece, number }, at) => (
        <div key={number} className="density-piece" data-help="distributions#piecewise-expolynomials">
          {Object.keys(piece).map((name) => (
            <Argument key={name} {...props} name={name + number} label={name[0].toUpperCase() + name.slice(1)} />
          ))}
          {pieces.length > 1 && (
            <IconButton icon={X} label={`Remove piece ${number}`} onClick={() => set(pieces.toSpliced(at, 1))} />
          )}
        </div>
      ))}
      <div className="inspector-buttons">
        <Button variant="ghost" icon={Plus} onClick={() => set([...pieces, { density: '1', from: end, to: later }])}>
          Piece
        </Button>
        <Button variant="ghost" icon={Plus} onClick={() => set([...pieces, { chance: '0.5', at: end }])}>
          Single time
        </Button>
      </div>
    </>
  );
}
