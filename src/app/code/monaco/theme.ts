import { editor } from 'monaco-editor/editor.js';

const TOKEN_COLOURS = {
  comment: '--text-muted',
  keyword: '--code-keyword',
  type: '--code-keyword',
  'type.identifier': '--text',
  identifier: '--text',
  delimiter: '--text',
  spnp: '--accent-text',
  constant: '--code-number',
  number: '--code-number',
  string: '--success',
};

const SURFACE_COLOURS = {
  'editor.background': '--surface',
  'editor.foreground': '--text',
  'editor.lineHighlightBackground': '--surface-sunken',
  'editor.placeholder.foreground': '--text-muted',
  'editorLineNumber.foreground': '--text-muted',
  'editorLineNumber.activeForeground': '--text',
  'editorWidget.background': '--surface-raised',
  'editorWidget.border': '--border-strong',
  'editorSuggestWidget.selectedBackground': '--accent-soft',
  'editorSuggestWidget.selectedForeground': '--text',
  'editorSuggestWidget.selectedIconForeground': '--accent-text',
  'editorSuggestWidget.focusHighlightForeground': '--accent-text',
  'editorError.foreground': '--danger',
  'editorWarning.foreground': '--warning',
  focusBorder: '--accent',
};

/** Colours the editor from the design tokens that are in force. */
export function applyTheme(theme: 'light' | 'dark'): void {
  const style = getComputedStyle(document.documentElement);
  // The build shortens #ffffff to #fff, which Monaco's tokenizer refuses.
  const colour = (token: string): string =>
    style
      .getPropertyValue(token)
      .trim()
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  editor.defineTheme(`spn-${theme}`, {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([token, name]) => ({ token, foreground: colour(name) })),
    colors: Object.fromEntries(Object.entries(SURFACE_COLOURS).map(([key, name]) => [key, colour(name)])),
  });
  editor.setTheme(`spn-${theme}`);
}
