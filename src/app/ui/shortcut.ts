/**
 * A shortcut is written as modifiers and a key joined by `+`: `Mod+Shift+Z`, `Delete`, `F1`, `?`, `Mod+Plus`.
 * `Mod` is Command on Apple's systems and Ctrl elsewhere.
 */

const IS_APPLE = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? '');

const KEYS: Record<string, string> = { Plus: '+', Space: ' ' };
const NAMES: Record<string, string> = {
  Plus: '+',
  Escape: 'Esc',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  ...(IS_APPLE ? { Mod: '⌘', Shift: '⇧', Alt: '⌥' } : { Mod: 'Ctrl' }),
};

export function formatShortcut(shortcut: string): string {
  return shortcut
    .split('+')
    .map((part) => NAMES[part] ?? part)
    .join(IS_APPLE ? '' : '+');
}

export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

export function matchesShortcut(shortcut: string, press: KeyPress): boolean {
  const parts = shortcut.split('+');
  const name = parts.pop()!;
  const key = (KEYS[name] ?? name).toLowerCase();
  if (parts.includes('Mod') !== (press.ctrlKey || press.metaKey) || parts.includes('Alt') !== press.altKey)
    return false;
  // Whether a symbol takes Shift depends on the keyboard's layout.
  const isSymbol = /^[^a-z0-9 ]$/.test(key) && !parts.includes('Shift');
  if (isSymbol) return press.key === key;
  return parts.includes('Shift') === press.shiftKey && keyOf(press) === key;
}

/** Shift, Option and non-Latin layouts change what a letter or digit key types, so those go by position. */
function keyOf({ key, code }: KeyPress): string {
  const position = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return (position === undefined || /^[a-z0-9]$/i.test(key) ? key : position).toLowerCase();
}
