import type { Command } from 'commander';

/** For the commands that give a study's results. */
export interface OutputOptions {
  out?: string[];
  plot?: string;
  json?: boolean;
}

export function addOutputOptions(command: Command): Command {
  return command
    .option(
      '--out <FILE>',
      'also write .csv, .html (a report), .svg or .dat (a plot), or .results.json for the app (repeatable)',
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .option('--plot <TITLE>', 'the plot for .svg and .dat: its title, or a kind such as heatmap (default: the first)');
}
