import { expect, test } from 'vitest';
import { matchesShortcut } from './shortcut.ts';

const NONE = { ctrlKey: false, metaKey: false, shiftKey: false, altKey: false };

test.each([
  ['Mod+Z', { key: 'z', code: 'KeyZ', ctrlKey: true }, true],
  ['Mod+Z', { key: 'z', code: 'KeyY', metaKey: true }, true],
  ['Mod+Z', { key: 'я', code: 'KeyZ', ctrlKey: true }, true],
  ['Mod+Z', { key: 'Z', code: 'KeyZ', ctrlKey: true, shiftKey: true }, false],
  ['Z', { key: 'z', code: 'KeyZ', ctrlKey: true }, false],
  ['Alt+1', { key: '¡', code: 'Digit1', altKey: true }, true],
  ['Shift+1', { key: '!', code: 'Digit1', shiftKey: true }, true],
  ['?', { key: '?', code: 'Slash', shiftKey: true }, true],
  ['Mod+Plus', { key: '+', code: 'Equal', ctrlKey: true, shiftKey: true }, true],
  ['Space', { key: ' ', code: 'Space' }, true],
])('%s against %o is %s', (shortcut, press, expected) => {
  expect(matchesShortcut(shortcut, { ...NONE, ...press })).toBe(expected);
});
