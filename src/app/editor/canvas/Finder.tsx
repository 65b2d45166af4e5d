import { Command as List } from 'cmdk';
import { Search } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { connect } from '../../../model/edits/arcs.ts';
import { change, useModel } from '../../shell/document-store.ts';
import { reveal, select, useWorkspaceStore } from '../../shell/workspace-store.ts';
import { camera, setEditor } from '../editor-store.ts';
import { entriesOf, searchEntries } from '../entries.ts';

const MOST = 50;

/** Finds an element by its name or by what it holds: to go to it, or to draw an arc to it from the selected node. */
export function Finder({ purpose }: { purpose: 'find' | 'arc' | 'inhibitor' }): ReactElement {
  const model = useModel((open) => open);
  const [from] = useWorkspaceStore((state) => state.selection);
  const [query, setQuery] = useState('');
  const all = entriesOf(model);
  const source = all.find(({ id }) => id === from);
  const wanted = source?.kind === 'place' ? 'transition' : 'place';
  const found = searchEntries(purpose === 'find' ? all : all.filter(({ kind }) => kind === wanted), query).slice(
    0,
    MOST,
  );
  const prompt = purpose === 'find' ? 'Find by name or expression' : `Join ${source?.title} to which ${wanted}?`;

  const close = (): void => setEditor({ finder: undefined });
  const choose = (id: string): void => {
    camera.current?.focus();
    if (purpose === 'find') return reveal(id);
    const arc = change('Add arc', (draft) => connect(draft, from, id, purpose === 'inhibitor'));
    if (arc !== undefined) select([arc]);
  };
  return (
    <List
      className="canvas-finder floating"
      label={prompt}
      shouldFilter={false}
      loop
      vimBindings={false}
      onKeyDown={({ key }) => key === 'Escape' && camera.current?.focus()}
    >
      <div className="canvas-finder-search">
        <Search />
        <List.Input autoFocus value={query} placeholder={prompt} onValueChange={setQuery} onBlur={close} />
      </div>
      {found.length === 0 && <p className="muted">Nothing matches.</p>}
      <List.List onMouseDown={(event) => event.preventDefault()}>
        {found.map(({ id, title, detail, icon: Glyph }) => (
          <List.Item key={id} value={id} className="menu-item" onSelect={() => choose(id)}>
            <Glyph />
            <span className="truncate">{title}</span>
            <span className="grow truncate muted">{detail}</span>
          </List.Item>
        ))}
      </List.List>
    </List>
  );
}
