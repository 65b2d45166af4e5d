import { Suspense, createElement, lazy, useEffect, useMemo, useRef, type ReactElement, type RefObject } from 'react';
import { findElement, type Element } from '../../model/edits/elements.ts';
import { useDocumentStore, useModel } from '../stores/document-store.ts';
import { reveal, useWorkspaceStore, type Revealed } from '../stores/workspace-store.ts';
import { FieldErrors } from '../ui/fields/field-errors.ts';
import { CommandButton, FieldGroup, Notice } from '../ui/index.ts';
import { kindOf } from './describe.ts';
import { camera } from './editor-store.ts';
import { iconOf } from './icons.ts';
import './inspector/inspector.css';
import { ModelFields } from './inspector/ModelFields.tsx';
import { useProblems } from './problems-store.ts';
import { getSelection } from './selection.ts';

// The first screen shows the model, so these and the distributions that they draw can come later.
const SelectionFields = lazy(async () => ({
  default: (await import('./inspector/SelectionFields.tsx')).SelectionFields,
}));

let lastRevealed: Revealed | undefined;

/** Focuses the field that `reveal` names. It sits beside the fields, so that it waits while they load. */
function RevealedField({ panel }: { panel: RefObject<HTMLElement | null> }): undefined {
  const revealed = useWorkspaceStore((state) => state.revealed);
  useEffect(() => {
    if (revealed === lastRevealed) return;
    lastRevealed = revealed;
    if (revealed?.field === undefined || revealed.id !== (getSelection()[0] ?? '')) return;
    const input = panel.current?.querySelector<HTMLInputElement>(`[data-field="${CSS.escape(revealed.field)}"]`);
    input?.focus();
    input?.select?.();
  }, [revealed, panel]);
}

function Heading({ element, count }: { element: Element | undefined; count: number }): ReactElement {
  return (
    <div className="inspector-heading">
      {element && createElement(iconOf(element))}
      <h2 className="grow truncate">{element ? kindOf(element) : count > 0 ? `${count} elements` : 'Model'}</h2>
      {count > 0 && <CommandButton command="editor.delete" />}
    </div>
  );
}

/** Everything about the selection, or with none about the model. */
export function Inspector(): ReactElement {
  const model = useModel();
  const documentKey = useDocumentStore((state) => state.documentKey);
  const selection = useWorkspaceStore((state) => state.selection);
  const panel = useRef<HTMLDivElement>(null);
  const element = selection.length === 1 ? findElement(model, selection[0]) : undefined;
  const owner = selection.length === 0 ? 'model' : element?.item.id;
  const all = useProblems();
  const problems = useMemo(
    () => all.filter(({ owner: { kind, id }, source }) => !source && (kind === 'model' ? kind : id) === owner),
    [all, owner],
  );
  const errors = useMemo(
    () =>
      new Map(
        problems.flatMap(({ field, span, message }) =>
          field && (span || field === 'count' || field === 'index') ? [[field, message]] : [],
        ),
      ),
    [problems],
  );

  return (
    <div
      className="inspector"
      ref={panel}
      data-help="editor#the-inspector"
      onKeyDown={({ key }) => key === 'Escape' && camera.current?.focus()}
    >
      <Heading element={element} count={selection.length} />
      {problems
        .filter(({ field }) => field === undefined || field === 'name')
        .map(({ severity, message }) => (
          <Notice key={message} tone={severity === 'error' ? 'danger' : 'warning'}>
            {message}
          </Notice>
        ))}
      <FieldErrors key={`${documentKey} ${owner}`} value={errors}>
        <Suspense>
          {selection.length === 0 ? (
            <ModelFields model={model} />
          ) : (
            <FieldGroup
              name={element && 'name' in element.item ? `Inspector of "${element.item.name}"` : 'Inspector'}
              owner={owner}
              show={() => reveal(selection[0], '')}
            >
              <SelectionFields model={model} selection={selection} />
            </FieldGroup>
          )}
          <RevealedField panel={panel} />
        </Suspense>
      </FieldErrors>
    </div>
  );
}
