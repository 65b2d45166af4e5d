import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { select, useWorkspaceStore } from '../stores/workspace-store.ts';
import { camera } from './editor-store.ts';

type Keys = Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>;

/** The list stays in sight, where the inspector would take its place. */
const IN_PLACE = { inspect: false };

export interface RowSelection {
  selected: ReadonlySet<string>;
  /** The row that keys move from, or -1. */
  active: number;
  /** Selects a row and shows it on the canvas. Ctrl adds or removes it, and Shift takes all up to it. */
  choose: (index: number, keys?: Keys) => void;
}

/** Ties the rows of a list to the selection, both ways. */
export function useRowSelection(rows: readonly { id: string }[], scrollTo: (index: number) => void): RowSelection {
  const selection = useWorkspaceStore((state) => state.selection);
  const [chosen, setChosen] = useState<string>();
  const anchor = useRef<string>(undefined);
  const selected = new Set(selection);
  const indexOf = (id: string | undefined): number => rows.findIndex((row) => row.id === id);
  const active =
    chosen !== undefined && selected.has(chosen) ? indexOf(chosen) : rows.findIndex(({ id }) => selected.has(id));

  const follow = useEffectEvent(() => scrollTo(active));
  useEffect(() => follow(), [active]);

  const choose = (index: number, keys?: Keys): void => {
    const { id } = rows[index];
    const from = selected.has(anchor.current!) ? indexOf(anchor.current) : active;
    if (keys?.shiftKey && from >= 0) {
      anchor.current = rows[from].id;
      select(
        rows.slice(Math.min(from, index), Math.max(from, index) + 1).map((row) => row.id),
        IN_PLACE,
      );
    } else {
      anchor.current = id;
      const others = keys?.ctrlKey || keys?.metaKey ? selection.filter((other) => other !== id) : undefined;
      select(others && selected.has(id) ? others : [...(others ?? []), id], IN_PLACE);
    }
    setChosen(id);
    camera.current?.bringIntoView([id]);
  };
  return { selected, active, choose };
}
