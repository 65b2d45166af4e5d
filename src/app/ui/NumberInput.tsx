import {
  createContext,
  useContext,
  useEffect,
  useId,
  useRef,
  useState,
  type ComponentProps,
  type ReactElement,
  type ReactNode,
} from 'react';
import { attempt, readNumber, readNumbers } from '../../lang/expression/numbers.ts';
import { ModelError } from '../../lang/model-error.ts';
import { holdField, releaseField, useUnreadFields, type UnreadField } from '../stores/unread-fields.ts';
import { useFieldControl, useFieldLabel } from './Field.tsx';
import { Fitted } from './Fitted.tsx';
import { TextInput } from './inputs.tsx';

interface Group extends Pick<UnreadField, 'owner' | 'show'> {
  name: string;
}

const GroupContext = createContext<Group & { path: string }>({ name: '', path: '' });

/** Says where the number fields inside it are, so that a run which one of them holds up can name it and lead to it. */
export function FieldGroup({ children, name, ...rest }: Group & { children: ReactNode }): ReactElement {
  const outer = useContext(GroupContext);
  const group = { ...outer, ...rest, name: `${outer.name}${name}, `, path: `${outer.path}${rest.owner ?? name}/` };
  return <GroupContext value={group}>{children}</GroupContext>;
}

type InputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'min' | 'max'>;

interface ParsedInputProps<Value> extends InputProps {
  value: Value;
  print: (value: Value) => string;
  /** Throws a `ModelError` for text that it does not take. */
  read: (text: string) => Value;
  onChange: (value: Value) => void;
}

/** Reports each value as it is typed. Text that cannot be read stays, with its error, until it is mended or Escape is pressed. */
function ParsedInput<Value>({ value, print, read, onChange, ...rest }: ParsedInputProps<Value>): ReactElement {
  const group = useContext(GroupContext);
  const control = useFieldControl();
  const label = useFieldLabel() ?? rest['aria-label'];
  const key = group.path + label;
  const unread = useUnreadFields((fields) => fields.get(key));
  const noteId = useId();
  const printed = print(value);
  const [typed, setTyped] = useState<{ key: string; text: string; printed: string }>();
  const atFocus = useRef(value);

  // A value that comes from elsewhere, as by Undo or a drag, replaces the text.
  const expected = useRef({ key, printed });
  useEffect(() => {
    const before = expected.current;
    expected.current = { key, printed };
    if (before.key === key && before.printed === printed) return;
    if (before.key === key) releaseField(key);
    atFocus.current = value;
  }, [key, printed, value]);

  const type = (text: string): void => {
    const outcome = attempt(() => read(text));
    if (outcome instanceof ModelError)
      holdField(key, { ...group, name: group.name + label, text, message: outcome.message });
    else releaseField(key);
    // The 10 that was reported on the way to 10,000 is taken back.
    const next = outcome instanceof ModelError ? atFocus.current : outcome;
    expected.current = { key, printed: print(next) };
    setTyped(outcome instanceof ModelError ? undefined : { ...expected.current, text });
    if (print(next) !== printed) onChange(next);
  };
  const shown = unread?.text ?? (typed?.key === key && typed.printed === printed ? typed.text : printed);
  return (
    <div className="number-input">
      <TextInput
        className="tabular"
        value={shown}
        onChange={type}
        onFocus={() => (atFocus.current = value)}
        onBlur={() => setTyped(undefined)}
        onKeyDown={(event) => {
          if (event.key !== 'Escape' || !unread) return;
          event.stopPropagation();
          releaseField(key);
        }}
        aria-invalid={unread !== undefined || control['aria-invalid']}
        aria-describedby={unread ? noteId : control['aria-describedby']}
        {...rest}
      />
      {!unread && <Fitted text={shown} overField />}
      {unread && (
        <p id={noteId} className="field-note error">
          {unread.message}
        </p>
      )}
    </div>
  );
}

interface Limits {
  min?: number;
  max?: number;
  integer?: boolean;
  /** The field is in percent, so `95%` is 95. */
  percent?: boolean;
}

function checked(number: number, { min = -Infinity, max = Infinity, integer }: Limits): number {
  if (!Number.isFinite(number)) throw new ModelError('This must be finite.');
  if (integer && !Number.isSafeInteger(number))
    throw new ModelError(`This must be a whole number${Number.isInteger(number) ? ' below 2^53' : ''}.`);
  if (number < min) throw new ModelError(`This must be ${min === Number.MIN_VALUE ? 'above 0' : `at least ${min}`}.`);
  if (number > max) throw new ModelError(`This must be at most ${max}.`);
  return number;
}

const inUnits = (text: string, { percent }: Limits): string => (percent ? text.replace(/[%％]/g, '') : text);

export interface NumberInputProps extends InputProps, Limits {
  value: number | undefined;
  onChange: (value: number) => void;
  /** Allows a blank field, and is called for one. */
  onClear?: () => void;
}

export function NumberInput({
  onChange,
  onClear,
  min,
  max,
  integer,
  percent,
  ...rest
}: NumberInputProps): ReactElement {
  const limits = { min, max, integer, percent };
  return (
    <ParsedInput<number | undefined>
      print={(number) => String(number ?? '')}
      read={(text) => (onClear && text.trim() === '' ? undefined : checked(readNumber(inUnits(text, limits)), limits))}
      onChange={(number) => (number === undefined ? onClear?.() : onChange(number))}
      {...rest}
    />
  );
}

interface NumberListProps extends InputProps, Limits {
  value: number[];
  onChange: (numbers: number[]) => void;
}

export function NumberList({ min, max, integer, percent, ...rest }: NumberListProps): ReactElement {
  const limits = { min, max, integer, percent };
  return (
    <ParsedInput<number[]>
      print={(numbers) => numbers.join(', ')}
      read={(text) => readNumbers(inUnits(text, limits)).map((number) => checked(number, limits))}
      {...rest}
    />
  );
}
