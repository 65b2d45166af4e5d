import { useLayoutEffect, type ReactElement } from 'react';
import { useDocumentStore } from '../stores/document-store.ts';
import { setStatus, useWorkspaceStore } from '../stores/workspace-store.ts';
import { Pane } from '../ui/index.ts';
import { useRoom } from './arrangement.ts';
import { lazyPanel } from './ErrorBoundary.tsx';
import { PANELS } from './panel-components.tsx';
import { Panels } from './Panels.tsx';

const Breadcrumb = lazyPanel('Breadcrumb', () => import('./Breadcrumb.tsx'));

const VIEWS = {
  drawing: { label: 'Drawing', help: 'editor' },
  code: { label: 'Code', help: 'from-spnp' },
  diagram: { label: 'Diagram', help: 'diagrams' },
  debugger: { label: 'Debugger', help: 'debugger' },
};

/** The view keeps its place in this tree whatever the arrangement, so that turning a tablet does not reload it. */
export function Workspace(): ReactElement {
  const view = useWorkspaceStore((state) => state.view);
  const codeBeside = useWorkspaceStore((state) => state.codeBeside);
  const helpOpen = useWorkspaceStore((state) => state.help.length > 0);
  const isInSubmodel = useDocumentStore(({ path }) => path.length > 0);
  const helpWidth = useRoom(({ width }) => Math.max(340, Math.round(width / 3.6)));
  const { label, help } = VIEWS[view];
  const Content = PANELS[view];
  useLayoutEffect(() => setStatus(''), [view]);
  return (
    <main className="workspace">
      <Panels at="left" />
      <div className="workspace-centre">
        {isInSubmodel && <Breadcrumb />}
        <div className="workspace-views">
          <section className="workspace-view" aria-label={`${label} view`} data-help={help} data-region tabIndex={-1}>
            <Content />
          </section>
          {view === 'drawing' && codeBeside && (
            <Pane name="code-beside" label="Code" edge="left" initial={420} min={240} share={0.6} help="from-spnp">
              <PANELS.code />
            </Pane>
          )}
        </div>
        <Panels at="bottom" />
      </div>
      <Panels at="right" />
      {helpOpen && (
        <Pane name="help-pane" label="Help" edge="left" initial={helpWidth} min={280} share={0.5}>
          <PANELS.help />
        </Pane>
      )}
    </main>
  );
}
