import { addColourClass } from '../../../model/edits/colours.ts';
import type { Command } from '../../stores/commands.ts';
import { change, getModel } from '../../stores/document-store.ts';
import { openDialog, reveal } from '../../stores/workspace-store.ts';
import { group } from './define.ts';

export const colourCommands: Command[] = [
  ...group('Insert', 'subnets', [
    {
      id: 'colourClass',
      label: 'Colour class',
      run: () =>
        reveal(
          change('Add colour class', (draft) => addColourClass(draft)),
          'name',
        ),
    },
  ]),
  ...group('View', 'canvas', [
    {
      id: 'unfolded',
      label: 'Unfolded net…',
      enabled: () => getModel().subnets.length + getModel().colourClasses.length > 0,
      run: () => openDialog('unfolded'),
    },
  ]),
];
