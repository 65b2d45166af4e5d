import type { Command } from 'commander';
import { collect, type CommonOptions } from './options.ts';

export interface ReachFlags extends CommonOptions {
  find?: string;
  out?: string[];
}

export function addReachOptions(command: Command): Command {
  return command
    .option('--find <CONDITION>', 'only give a firing sequence to a marking where this holds, or to a "deadlock"')
    .option('--out <FILE>', 'also write the graph as .rg or .dot (repeatable)', collect);
}
