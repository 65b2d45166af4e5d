import { Check, ChevronRight } from 'lucide-react';
import { ContextMenu as Context, DropdownMenu as Dropdown, type Menubar } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import type { Icon } from './Button.tsx';
import { Kbd } from './Tooltip.tsx';

export interface MenuAction {
  label: string;
  icon?: Icon;
  shortcut?: string;
  disabled?: boolean;
  checked?: boolean;
  onSelect: () => void;
}

export type MenuItem = MenuAction | { label: string; icon?: Icon; items: MenuItem[] } | 'separator';

/** A function is called when the menu opens, so that it sees the state of that moment. */
export type MenuItems = MenuItem[] | (() => MenuItem[]);

type Parts = typeof Dropdown | typeof Context | typeof Menubar;

/** A narrower window has no room for a submenu beside its menu, so the entries stand in the menu, under a heading. */
const SUBMENU_WIDTH = 720;

/** The entries of any of Radix's three kinds of menu. */
export function MenuEntries({ items, parts }: { items: MenuItems; parts: Parts }): ReactNode {
  const { Group, Label, Separator, Sub, SubTrigger, SubContent, Portal, Item, CheckboxItem } = parts as typeof Dropdown;
  return (typeof items === 'function' ? items() : items).map((item, index) => {
    if (item === 'separator') return <Separator key={index} className="menu-separator" />;
    if ('items' in item && innerWidth < SUBMENU_WIDTH)
      return (
        <Group key={index} className="menu-group" aria-label={item.label}>
          <Label className="menu-heading">{item.label}</Label>
          <MenuEntries items={item.items} parts={parts} />
        </Group>
      );
    if ('items' in item)
      return (
        <Sub key={index}>
          <SubTrigger className="menu-item">
            <MenuLabel label={item.label} icon={item.icon} />
            <ChevronRight />
          </SubTrigger>
          <Portal>
            <SubContent className="menu nokey" sideOffset={4} alignOffset={-5} collisionPadding={8}>
              <MenuEntries items={item.items} parts={parts} />
            </SubContent>
          </Portal>
        </Sub>
      );
    const { checked, disabled, onSelect } = item;
    const common = { className: 'menu-item', disabled, onSelect };
    return checked === undefined ? (
      <Item key={index} {...common}>
        <MenuLabel {...item} />
      </Item>
    ) : (
      <CheckboxItem key={index} checked={checked} {...common}>
        <MenuLabel {...item} icon={checked ? Check : undefined} />
      </CheckboxItem>
    );
  });
}

export function MenuLabel({ label, icon: Glyph, shortcut }: Omit<MenuAction, 'onSelect'>): ReactElement {
  return (
    <>
      <span className="menu-icon">{Glyph && <Glyph />}</span>
      <span className="grow truncate">{label}</span>
      {shortcut && <Kbd shortcut={shortcut} />}
    </>
  );
}

export interface Anchored {
  /** A `Button` or an `IconButton`. */
  trigger: ReactElement;
  align?: 'start' | 'center' | 'end';
  side?: 'top' | 'right' | 'bottom' | 'left';
}

export function Menu({ trigger, items, align = 'start', side }: Anchored & { items: MenuItems }): ReactElement {
  return (
    <Dropdown.Root modal={false}>
      <Dropdown.Trigger asChild>{trigger}</Dropdown.Trigger>
      <Dropdown.Portal>
        <Dropdown.Content className="menu nokey" align={align} side={side} sideOffset={4} collisionPadding={8}>
          <MenuEntries items={items} parts={Dropdown} />
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}

/** Opens on a right click, a long press or the menu key inside its child. */
export function ContextMenu({ items, children }: { items: MenuItems; children: ReactElement }): ReactElement {
  return (
    <Context.Root modal={false}>
      <Context.Trigger asChild>{children}</Context.Trigger>
      <Context.Portal>
        <Context.Content className="menu nokey" collisionPadding={8}>
          <MenuEntries items={items} parts={Context} />
        </Context.Content>
      </Context.Portal>
    </Context.Root>
  );
}
