import { createElement, useEffect, useMemo, useRef, type ReactElement } from 'react';
import { type Element, findElement } from '../../model/edits/elements.ts';
import { CommandButton } from '../shell/CommandButton.tsx';
import { useDocumentStore, useModel } from '../shell/document-store.ts';
import { useWorkspaceStore, type Revealed } from '../shell/workspace-store.ts';
import { Notice } from '../ui/index.ts';
import { kindOf } from './describe.ts';
import { camera } from './editor-store.ts';
import { FieldErrors } from './fields/check-field.ts';
import { iconOf } from './icons.ts';
import { AnnotationFields } from './inspector/AnnotationFields.tsx';
import { ArcFields } from './inspector/ArcFields.tsx';
import './inspector/inspector.css';
import { ManyFields } from './inspector/ManyFields.tsx';
import { ModelFields } from './inspector/ModelFields.tsx';
import { PlaceFields, TransitionFields } from './inspector/NodeFields.tsx';
import { useProblems } from './problems-store.ts';

let lastRevealed: Revealed | undefined;

function ElementFields({ element: { kind, item } }: { element: Element }): ReactElement | undefined {
  if (kind === 'place') return <PlaceFields place={item} />;
  if (kind === 'transition') return <TransitionFields transition={item} />;
  if (kind === 'arc') return <ArcFields arc={item} />;
  return kind === 'annotation' ? <AnnotationFields annotation={item} /> : undefined;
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
  const model = useModel((open) => open);
  const documentKey = useDocumentStore((state) => state.documentKey);
  const selection = useWorkspaceStore((state) => state.selection);
  const revealed = useWorkspaceStore((state) => state.revealed);
  const panel = useRef<HTMLDivElement>(null);
  const element = selection.length === 1 ? findElement(model, selection[0]) : undefined;
  const owner = selection.length === 0 ? 'model' : element?.item.id;
  const all = useProblems();
  const problems = useMemo(
    () => all.filter(({ owner: { kind, id }, source }) => !source && (kind === 'model' ? kind : id) === owner),
    [all, owner],
  );
  const errors = useMemo(
    () => new Map(problems.flatMap(({ field, span, message }) => (field && span ? [[field, message]] : []))),
    [problems],
  );

  useEffect(() => {
    if (revealed === lastRevealed) return;
    lastRevealed = revealed;
    if (revealed?.field === undefined || revealed.id !== (useWorkspaceStore.getState().selection[0] ?? '')) return;
    const input = panel.current?.querySelector<HTMLInputElement>(`[data-field="${CSS.escape(revealed.field)}"]`);
    input?.focus();
    input?.select?.();
  }, [revealed]);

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
        {selection.length === 0 && <ModelFields model={model} />}
        {element && <ElementFields element={element} />}
        {selection.length > 1 && <ManyFields model={model} selection={selection} />}
      </FieldErrors>
    </div>
  );
}
