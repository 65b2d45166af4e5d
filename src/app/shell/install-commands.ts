import { commands as fileCommands } from '../storage/commands.ts';
import { registerCommands, type Command } from './commands.ts';
import { endStep } from './document-store.ts';
import { bindShortcuts } from './keyboard.ts';
import { layoutCommand } from './layout-command.ts';
import { helpCommands, historyCommands, viewCommands } from './workspace-commands.ts';

const features = import.meta.glob<Command[]>(['../*/commands.ts', '!./commands.ts', '!../shell/*'], {
  eager: true,
  import: 'commands',
});

/** The order here is the order in the menus. */
export function installCommands(): void {
  registerCommands([
    ...fileCommands,
    ...historyCommands,
    ...viewCommands,
    ...Object.values(features).flat(),
    layoutCommand,
    ...helpCommands,
  ]);
  bindShortcuts();
  for (const type of ['pointerdown', 'focusin']) addEventListener(type, endStep, { capture: true });
}
