import type { Command } from 'commander';
import { addOutputOptions, type OutputOptions } from './output-options.ts';

export interface MergeOptions extends OutputOptions {
  partial?: boolean;
}

export function addOptions(command: Command): Command {
  return addOutputOptions(command)
    .option('--partial', "merge a study's points even if some are missing")
    .option('--json', 'write one JSON document to standard output');
}
