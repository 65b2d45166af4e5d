import { Popover } from 'radix-ui';
import type { ReactElement, RefObject } from 'react';
import type { CompletionState } from './use-completion.ts';

export interface CompletionListProps {
  id: string;
  anchor: RefObject<HTMLElement | null>;
  state: CompletionState;
  onPick: (index: number) => void;
}

export function CompletionList({ id, anchor, state, onPick }: CompletionListProps): ReactElement {
  const keepFocus = (event: { preventDefault: () => void }): void => event.preventDefault();
  return (
    <Popover.Root open>
      <Popover.Anchor virtualRef={anchor} />
      <Popover.Portal>
        <Popover.Content
          id={id}
          role="listbox"
          aria-label="Completions"
          className="menu completions"
          align="start"
          sideOffset={3}
          collisionPadding={8}
          onOpenAutoFocus={keepFocus}
          onCloseAutoFocus={keepFocus}
          onMouseDown={keepFocus}
        >
          {state.items.map(({ insert, detail }, index) => (
            <div
              key={index}
              id={`${id}-${index}`}
              role="option"
              className="menu-item"
              aria-selected={index === state.active}
              data-selected={index === state.active}
              onClick={() => onPick(index)}
            >
              <span className="mono grow truncate">{insert}</span>
              <span className="muted truncate">{detail}</span>
            </div>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
