import { FileCode, Workflow } from 'lucide-react';
import { createModel } from '../../model/schema.ts';
import type { Command } from '../shell/commands.ts';
import { getModel, openModel } from '../shell/document-store.ts';
import { showView } from '../shell/workspace-store.ts';
import { useCodeStore } from './code-store.ts';
import { STARTER } from './starter.ts';

export const commands: Command[] = [
  {
    id: 'code.newProgram',
    label: 'New CSPL program',
    menu: 'File',
    group: 'new',
    icon: FileCode,
    run: () =>
      openModel(
        createModel({
          title: 'Untitled program',
          program: { main: 'model.c', files: [{ name: 'model.c', text: STARTER }] },
        }),
      ),
  },
  {
    id: 'code.toDrawing',
    label: 'Convert the program to a drawing…',
    menu: 'File',
    group: 'convert',
    icon: Workflow,
    enabled: () => getModel().program !== undefined,
    run: () => {
      showView('code');
      useCodeStore.setState({ converting: true });
    },
  },
];
