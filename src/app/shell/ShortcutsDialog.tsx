import type { ReactElement } from 'react';
import { Dialog, Kbd } from '../ui/index.ts';
import { allCommands, MENUS, shortcutsOf } from './commands.ts';
import { closeDialog } from './workspace-store.ts';

export function ShortcutsDialog(): ReactElement {
  const bound = allCommands().filter((command) => shortcutsOf(command).length > 0);
  const menus = MENUS.filter((menu) => bound.some((command) => command.menu === menu));
  return (
    <Dialog title="Keyboard shortcuts" size="large" onClose={closeDialog}>
      <div className="shortcuts" role="group" aria-label="Shortcuts by menu" tabIndex={0}>
        <div className="shortcuts-columns">
          {menus.map((menu) => (
            <div key={menu} className="shortcuts-group">
              <h3>{menu}</h3>
              <dl>
                {bound
                  .filter((command) => command.menu === menu)
                  .map((command) => (
                    <div key={command.id} className="row">
                      <dt className="grow">
                        {command.label}
                        {command.view === 'debugger' && <span className="muted"> (debugger)</span>}
                      </dt>
                      <dd className="row">
                        {shortcutsOf(command).map((shortcut) => (
                          <Kbd key={shortcut} shortcut={shortcut} />
                        ))}
                      </dd>
                    </div>
                  ))}
              </dl>
            </div>
          ))}
        </div>
      </div>
    </Dialog>
  );
}
