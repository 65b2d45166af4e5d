import type { Command } from '../stores/commands.ts';
import { arrangeCommands } from './commands/arrange.ts';
import { colourCommands } from './commands/colours.ts';
import { editCommands } from './commands/edit.ts';
import { insertCommands } from './commands/insert.ts';
import { layoutCommand } from './commands/layout.ts';
import { subnetCommands } from './commands/subnets.ts';
import { viewCommands } from './commands/view.ts';

export const commands: Command[] = [
  ...editCommands,
  ...insertCommands,
  ...arrangeCommands,
  ...subnetCommands,
  ...viewCommands,
  ...colourCommands,
  layoutCommand,
];
