import { Popover as Floating } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import type { Anchored } from './Menu.tsx';

export function Popover(props: Anchored & { label: string; children: ReactNode }): ReactElement {
  const { trigger, label, align = 'start', side, children } = props;
  return (
    <Floating.Root>
      <Floating.Trigger asChild>{trigger}</Floating.Trigger>
      <Floating.Portal>
        <Floating.Content
          className="popover stack nokey"
          aria-label={label}
          align={align}
          side={side}
          sideOffset={4}
          collisionPadding={8}
        >
          {children}
        </Floating.Content>
      </Floating.Portal>
    </Floating.Root>
  );
}
