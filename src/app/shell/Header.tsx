import { Bug, Code, LayoutGrid, Moon, Sun, Workflow } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { Button, Segmented, TextInput, useTheme } from '../ui/index.ts';
import { CommandButton } from './CommandButton.tsx';
import { runCommand } from './commands.ts';
import { change, useDocumentStore, useModel } from './document-store.ts';
import { MenuBar } from './MenuBar.tsx';
import { RunButton } from './slots.tsx';
import { openHelp, showView, useWorkspaceStore } from './workspace-store.ts';

export function Header(): ReactElement {
  const theme = useTheme();
  return (
    <header className="app-header" data-help="workspace" data-region tabIndex={-1}>
      <div className="app-header-side">
        <h1 className="app-logo">
          <img src="icon.svg" alt="SPN Studio" width={22} height={22} />
        </h1>
        <MenuBar />
        <Title />
      </div>
      <ViewSwitch />
      <div className="app-header-side end">
        <History />
        <div className="app-extras">
          <CommandButton command="help.palette" />
          <CommandButton command="view.theme" icon={theme === 'dark' ? Sun : Moon} />
          <CommandButton command="help.open" onClick={() => openHelp('')} />
          <CommandButton command="file.share" />
          <CommandButton command="file.library" />
          <Button variant="ghost" icon={LayoutGrid} onClick={() => runCommand('file.gallery')}>
            Examples
          </Button>
        </div>
        <div className="app-run">
          <RunButton />
        </div>
      </div>
    </header>
  );
}

function Title(): ReactElement {
  const title = useModel((model) => model.title);
  useEffect(() => {
    document.title = title.trim() === '' ? 'SPN Studio' : `${title} · SPN Studio`;
  }, [title]);
  return (
    <TextInput
      className="app-title"
      aria-label="Model title"
      placeholder="Untitled"
      data-help="saving"
      value={title}
      onChange={(text) => change('Rename model', (draft) => void (draft.title = text), { merge: 'title' })}
      onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
    />
  );
}

function ViewSwitch(): ReactElement {
  const view = useWorkspaceStore((state) => state.view);
  const isProgram = useModel((model) => model.program !== undefined);
  const options = [
    { value: 'drawing', label: 'Drawing', icon: Workflow, disabled: isProgram },
    { value: 'code', label: 'Code', icon: Code },
    { value: 'debugger', label: 'Debugger', icon: Bug },
  ] as const;
  return <Segmented label="View" value={view} options={options} onChange={showView} />;
}

function History(): ReactElement {
  const undone = useDocumentStore((state) => state.past.at(-1)?.label);
  const redone = useDocumentStore((state) => state.future.at(-1)?.label);
  return (
    <>
      <CommandButton command="edit.undo" detail={undone} disabled={undone === undefined} />
      <CommandButton command="edit.redo" detail={redone} disabled={redone === undefined} />
    </>
  );
}
