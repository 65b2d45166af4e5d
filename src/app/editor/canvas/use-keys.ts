import { useEffect, useState } from 'react';
import { attributesOf } from '../../../model/edits/attributes.ts';
import { nameProblem, rename } from '../../../model/edits/names.ts';
import { change, getModel } from '../../stores/document-store.ts';
import { camera, getEditor, setEditor, type Unnamed } from '../editor-store.ts';
import { getSelection } from '../selection.ts';
import { TOOLS } from '../tools.ts';

const TAKES_TEXT = 'input, textarea, select, [role="dialog"], [role="menu"]';
const MODIFIER = /^(Shift|CapsLock|Control|Alt|AltGraph|Meta|Dead)$/;

const endNaming = (): void => getEditor().unnamed && setEditor({ unnamed: undefined });

/**
 * Letters name a node that has just been placed. Only the next key tells whether a tool's key is such a letter, so it
 * picks its tool, and more of a name, Backspace or Enter takes that back. Returns whether the key was used up.
 */
function typeName(event: KeyboardEvent, { id, held }: Unnamed): boolean {
  const { key, target } = event;
  if (MODIFIER.test(key) || (target instanceof Element && target.closest(TAKES_TEXT))) return false;
  const { tool } = getEditor();
  const isPlain = event.getModifierState('AltGraph') || !(event.ctrlKey || event.metaKey || event.altKey);
  // After a letter, even what no name may hold is meant for the name, and must not reach the node.
  const isOfName = isPlain && (held ? /^([\p{L}\d_.[-]|Backspace)$/u : /^[\p{L}_]$/u).test(key);
  if (isOfName && !held && !event.shiftKey && Object.values(TOOLS).some((each) => each.key === key.toUpperCase())) {
    setEditor({ unnamed: { id, held: { letter: key, tool } } });
    return false;
  }
  // Adding tokens and nudging leave the node to be named.
  if (!held && /^([-+=]|Arrow.*)$/.test(key)) return false;
  endNaming();
  if (!isOfName && !(held && isPlain && key === 'Enter')) return key === 'Escape' && tool === 'select';
  const typed = key === 'Backspace' ? '' : (held?.letter ?? '') + (isOfName ? key : '');
  setEditor({ tool: held?.tool ?? tool });
  // The field is left to say what is wrong with a name.
  if (isOfName || nameProblem(getModel(), id, typed)) setEditor({ editing: { id, key: 'name', typed } });
  else change('Rename', (draft) => rename(draft, id, typed));
  return true;
}

/** A digit typed with one element selected starts to edit its value, as in a spreadsheet. */
function typeOver(event: KeyboardEvent): void {
  const selection = getSelection();
  const isDigit = /^\d$/.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
  const [attribute] = isDigit && selection.length === 1 ? attributesOf(getModel(), selection[0]) : [];
  if (!attribute) return;
  event.preventDefault();
  setEditor({ editing: { id: selection[0], key: attribute.key, typed: event.key } });
}

/** The keys of the canvas that are not commands. Returns whether Space is held, which selects the pan tool meanwhile. */
export function useKeys(): boolean {
  const [isSpaceHeld, setSpaceHeld] = useState(false);
  useEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const { unnamed } = getEditor();
      if (unnamed && typeName(event, unnamed)) return event.preventDefault();
      if (!camera.current?.hasFocus()) return;
      if (event.key !== ' ') return typeOver(event);
      event.preventDefault();
      setSpaceHeld(true);
    };
    const listeners = new AbortController();
    const { signal } = listeners;
    document.addEventListener('keydown', press, { signal });
    addEventListener('pointerdown', endNaming, { signal, capture: true });
    addEventListener('keyup', ({ key }) => key === ' ' && setSpaceHeld(false), { signal, capture: true });
    addEventListener('blur', () => setSpaceHeld(false), { signal });
    return () => listeners.abort();
  }, []);
  return isSpaceHeld;
}
