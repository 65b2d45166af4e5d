import { useState, type KeyboardEvent } from 'react';
import type { Completion, Completions } from './completion.ts';
import type { complete } from './completions.ts';

export interface CompletionState {
  items: Completion[];
  /** The index of the item that Enter takes, or -1. */
  active: number;
  /** Offers what fits at the caret. `asked` is Ctrl+Space, which needs no prefix. */
  open: (input: HTMLTextAreaElement, asked?: boolean) => void;
  close: () => void;
  accept: (input: HTMLTextAreaElement, index: number) => void;
  /** Returns whether the list has used the key. */
  pressKey: (event: KeyboardEvent<HTMLTextAreaElement>) => boolean;
}

/** The first screen does without it, and it is fetched when someone begins to type. */
let loaded: typeof complete | undefined;

export function useCompletion(
  find: (completer: typeof complete, text: string, caret: number) => Completions,
  onChange: (text: string) => void,
): CompletionState {
  const [list, setList] = useState<Completions & { active: number }>();
  const close = (): void => setList(undefined);

  const open: CompletionState['open'] = (input, asked = false) => {
    if (!loaded) {
      // If the fetch fails, the field works without completion.
      import('./completions.ts').then((module) => {
        loaded = module.complete;
        if (document.activeElement === input) open(input, asked);
      }, close);
      return;
    }
    const { value, selectionStart: caret } = input;
    const found = find(loaded, value, caret);
    const [first] = found.items;
    const isFinished = found.items.length === 1 && first.insert === value.slice(found.start, found.end);
    if (!first || (!asked && (isFinished || (found.start === caret && !found.isDue)))) return close();
    setList({ ...found, active: first.builtIn && !asked ? -1 : 0 });
  };

  const accept: CompletionState['accept'] = (input, index) => {
    if (!list) return;
    const { insert, continues } = list.items[index];
    input.setRangeText(insert, list.start, list.end, 'end');
    onChange(input.value);
    if (continues) open(input, true);
    else close();
  };

  const pressKey: CompletionState['pressKey'] = ({ key, ctrlKey, metaKey, shiftKey, currentTarget: input }) => {
    if (key === ' ' && ctrlKey) open(input, true);
    else if (!list) return false;
    else if (key === 'Escape') close();
    else if (key === 'ArrowDown') setList({ ...list, active: (list.active + 1) % list.items.length });
    else if (key === 'ArrowUp') setList({ ...list, active: (list.active > 0 ? list.active : list.items.length) - 1 });
    else {
      const chosen = list.items[list.active]?.insert ?? input.value.slice(list.start, list.end);
      const takes = (key === 'Enter' || key === 'Tab') && !ctrlKey && !metaKey && !shiftKey;
      if (takes && chosen !== input.value.slice(list.start, list.end)) accept(input, list.active);
      else {
        if (takes || /^(?:Arrow|Home|End)/.test(key)) close();
        return false;
      }
    }
    return true;
  };

  return { items: list?.items ?? [], active: list?.active ?? -1, open, close, accept, pressKey };
}
