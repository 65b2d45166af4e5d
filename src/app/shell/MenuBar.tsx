import { Menubar } from 'radix-ui';
import type { ReactElement } from 'react';
import { MenuEntries, type MenuItem } from '../ui/Menu.tsx';
import { allCommands, commandItem, MENUS, type Command } from './commands.ts';

export function MenuBar(): ReactElement {
  const listed = allCommands().filter((command) => !command.keyOnly);
  return (
    <Menubar.Root className="menu-bar" aria-label="Main menu" loop>
      {MENUS.map((menu) => {
        const commands = listed.filter((command) => command.menu === menu);
        if (commands.length === 0) return null;
        return (
          <Menubar.Menu key={menu}>
            <Menubar.Trigger className="button ghost">{menu}</Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content className="menu nokey" sideOffset={4} collisionPadding={8} loop>
                <MenuEntries items={() => itemsOf(commands, true)} parts={Menubar} />
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        );
      })}
    </Menubar.Root>
  );
}

/** Groups come in the order of their first commands. A submenu stands where its first command would. */
function itemsOf(commands: Command[], nest: boolean): MenuItem[] {
  const members = (submenu: string): Command[] => commands.filter((command) => command.submenu === submenu);
  const heads = commands.filter((command) => !nest || !command.submenu || members(command.submenu)[0] === command);
  const itemOf = ({ id, submenu }: Command): MenuItem =>
    nest && submenu ? { label: submenu, items: itemsOf(members(submenu), false) } : commandItem(id);
  return [...new Set(heads.map(({ group }) => group))]
    .flatMap((group): MenuItem[] => ['separator', ...heads.filter((head) => head.group === group).map(itemOf)])
    .slice(1);
}
