import { useEffect, useEffectEvent, useId, useState, type ComponentProps, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { colourNameProblem, renameColourDeclaration } from '../../../model/edits/colours.ts';
import { findDeclaration } from '../../../model/edits/elements.ts';
import { findNamed, nameOf, nameProblem, rename } from '../../../model/edits/names.ts';
import { change, useDocumentStore, useModel } from '../../stores/document-store.ts';
import { TextInput } from '../index.ts';
import './fields.css';

export interface NameFieldProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'id'> {
  /** The id of a place, transition, parameter, measure, class or variable. */
  element: string;
}

/**
 * Renames an element and all that refers to it. That happens on Enter or on leaving the field, and not at each key,
 * because a name on the way to the final one might capture other references.
 */
export function NameField({ element: id, onKeyDown, onBlur, ...rest }: NameFieldProps): ReactElement {
  const model = useModel();
  const [typed, setTyped] = useState<{ id: string; documentKey: string; text: string }>();
  const noteId = useId();
  const [element, declared] = [findNamed(model, id), findDeclaration(model, id)];
  const text = typed?.id === id ? typed.text : undefined;
  const problem = text === undefined ? undefined : (declared ? colourNameProblem : nameProblem)(model, id, text.trim());

  const save = (): void => {
    if (typed?.documentKey === useDocumentStore.getState().documentKey)
      change('Rename', (draft) =>
        (findDeclaration(draft, typed.id) ? renameColourDeclaration : rename)(draft, typed.id, typed.text.trim()),
      );
  };
  // A field that is taken away, as when the selection changes or the page reloads, gets no blur event.
  const saveOnExit = useEffectEvent(save);
  useEffect(() => {
    const leave = (): void => saveOnExit();
    addEventListener('beforeunload', leave, { capture: true });
    return () => {
      removeEventListener('beforeunload', leave, { capture: true });
      leave();
    };
  }, [id]);

  return (
    <div className="expression">
      <TextInput
        value={text ?? (element ? nameOf(element) : (declared?.name ?? ''))}
        data-field="name"
        aria-invalid={problem !== undefined}
        aria-describedby={problem && noteId}
        onChange={(entry) => setTyped({ id, documentKey: useDocumentStore.getState().documentKey, text: entry })}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && problem) return;
          if (event.key === 'Enter') save();
          if (event.key === 'Enter' || event.key === 'Escape') flushSync(() => setTyped(undefined));
          onKeyDown?.(event);
        }}
        onBlur={(event) => {
          save();
          setTyped(undefined);
          onBlur?.(event);
        }}
        {...rest}
      />
      {problem && (
        <p id={noteId} className="expression-note" data-severity="error" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
