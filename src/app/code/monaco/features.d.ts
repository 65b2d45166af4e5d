// Monaco ships no types for these modules.
declare module 'monaco-editor/editor/contrib/*';
declare module 'monaco-editor/editor/browser/*';
declare module 'monaco-editor/editor/editor.worker.js';
