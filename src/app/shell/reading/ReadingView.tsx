import { Pencil } from 'lucide-react';
import { useEffect, useMemo, useRef, type MouseEvent, type ReactElement } from 'react';
import { packModel } from '../../../formats/link/index.ts';
import type { Program } from '../../../model/schema.ts';
import { Sliders } from '../../parameters/Sliders.tsx';
import { ResultsPanel } from '../../results/ResultsPanel.tsx';
import { RunButton } from '../../results/RunButton.tsx';
import { linkTo } from '../../storage/links.ts';
import { getRoot, useModel } from '../../stores/document-store.ts';
import { useOverlayStore } from '../../stores/overlay-store.ts';
import { useWorkspaceStore } from '../../stores/workspace-store.ts';
import { NetView } from '../../ui/net/NetView.tsx';
import { withErrorBoundary } from '../ErrorBoundary.tsx';
import { PANELS } from '../panel-components.tsx';
import { ReadingPlots } from './ReadingPlots.tsx';
import './reading.css';

/** The copy has the sliders where the reader left them. */
function takeSliders({ currentTarget }: MouseEvent<HTMLAnchorElement>): void {
  currentTarget.href = linkTo('edit', packModel(getRoot()));
}

const Net = withErrorBoundary(function Net() {
  const overlay = useOverlayStore((state) => (state.overlay?.stale ? undefined : state.overlay));
  const badges = useMemo(
    () => overlay && new Map(Array.from(overlay.shades, ([id, { text }]) => [id, text])),
    [overlay],
  );
  return (
    <figure className="reading-net">
      <NetView model={useModel()} label="Net" badges={badges} inPage />
      <figcaption className="muted">{overlay?.title}</figcaption>
    </figure>
  );
});

const OwnResults = withErrorBoundary(() => <ResultsPanel ownOnly />);
const Plots = withErrorBoundary(ReadingPlots);

function Output(): ReactElement {
  const card = useRef<HTMLElement>(null);
  // What would show the dock's console brings this one into sight.
  useEffect(
    () =>
      useWorkspaceStore.subscribe(
        ({ dockTab }) => dockTab === 'console' && card.current?.scrollIntoView({ block: 'nearest' }),
      ),
    [],
  );
  return (
    <section ref={card} className="reading-card reading-console" aria-label="Console">
      <PANELS.console />
    </section>
  );
}

function Paragraphs({ text, className = '' }: { text: string; className?: string }): ReactElement {
  const paragraphs = text.split(/\n\s*\n/).filter((paragraph) => paragraph.trim() !== '');
  return (
    <div className={`reading-notes stack ${className}`}>
      {paragraphs.map((paragraph, at) => (
        <p key={at}>{paragraph}</p>
      ))}
    </div>
  );
}

function Source({ name, text }: Program['files'][number]): ReactElement {
  return (
    <pre className="reading-source" role="region" aria-label={name} tabIndex={0}>
      {text}
    </pre>
  );
}

/** A model as a page to read, for a shared link or a frame in another page. `packed` is the model as the link has it. */
export function ReadingView({ packed }: { packed: string }): ReactElement {
  const { title, notes, reference, parameters, program, code } = useModel();
  useEffect(() => void (document.title = `${title} · SPN Studio`), [title]);
  return (
    <main className="reading">
      <header className="row">
        <h1 className="grow">{title}</h1>
        <a
          className="button"
          href={linkTo('edit', packed)}
          target={self === top ? undefined : '_blank'}
          onClick={takeSliders}
          onPointerDown={takeSliders}
        >
          <Pencil />
          Edit a copy
        </a>
      </header>
      <Paragraphs text={notes} />
      <div className="reading-columns">
        {program ? (
          <div className="stack">
            {program.files.map((file) => (
              <Source key={file.name} {...file} />
            ))}
          </div>
        ) : (
          <Net />
        )}
        <div className="reading-numbers">
          {parameters.length > 0 && (
            <section aria-label="Parameters">
              <Sliders />
            </section>
          )}
          <section className="reading-card" aria-label="Results">
            <div className="toolbar">
              <h2 className="grow">Results</h2>
              <RunButton />
            </div>
            <OwnResults />
          </section>
        </div>
      </div>
      {program && <Output />}
      <Plots />
      {code.trim() !== '' && (
        <details>
          <summary>The model's C functions</summary>
          <Source name="C functions" text={code} />
        </details>
      )}
      <Paragraphs text={reference} className="muted" />
    </main>
  );
}
