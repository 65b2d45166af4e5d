import { DropdownMenu } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { bindingOf } from '../../debugger/folding.ts';
import { formatCount } from '../../engine/reach/budget.ts';
import { MenuEntries, type MenuItem } from '../ui/Menu.tsx';
import { fireOrAsk } from './step-actions.ts';
import { useDebugger, useNet } from './store.ts';

const MOST_LISTED = 200;

interface BindingMenuProps {
  /** The id of a drawn transition, and its flat ones in the copy that is shown. */
  id: string;
  bindings: number[];
  onClose: () => void;
}

/** Opens at a transition. It fires the chosen binding, or asks why that cannot fire. */
export function BindingMenu({ id, bindings, onClose }: BindingMenuProps): ReactElement {
  const { unfolding } = useNet();
  const exits = useDebugger(({ markingView }) => markingView?.exits);
  const [node] = useState(() =>
    document.querySelector<SVGElement>(`.debugger-net .net-node[data-id="${CSS.escape(id)}"]`)!,
  );
  const { left, top, width, height } = node.getBoundingClientRect();
  const able = new Set(exits?.map(({ transition }) => transition));
  const itemsOf = (some: number[]): MenuItem[] => [
    ...some
      .slice(0, MOST_LISTED)
      .map((t) => ({ label: [...bindingOf(unfolding!, t).values()].join(', '), onSelect: () => void fireOrAsk(t) })),
    ...(some.length > MOST_LISTED
      ? [{ label: `And ${formatCount(some.length - MOST_LISTED)} more`, disabled: true, onSelect: onClose }]
      : []),
  ];
  const [enabled, disabled] = [true, false].map((is) => itemsOf(bindings.filter((t) => able.has(t) === is)));
  const items: MenuItem[] =
    disabled.length > 0 ? [...enabled, 'separator', { label: 'Why not', items: disabled }] : enabled;
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger asChild>
        <span aria-hidden style={{ position: 'fixed', left, top, width, height, pointerEvents: 'none' }} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu nokey"
          aria-label="Bindings"
          aria-labelledby={undefined}
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            node.focus({ preventScroll: true });
          }}
        >
          <MenuEntries items={items} parts={DropdownMenu} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
