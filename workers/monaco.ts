// Monaco's own worker, served from our files.
import 'monaco-editor/editor/editor.worker.js';
