#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { withDepthNamed } from '../lang/limits.ts';
import { describeError } from '../lang/model-error.ts';
import { addAnalysisOptions, addCommonOptions, numberWhere, UsageError } from './options.ts';
import { addReachOptions } from './reach-options.ts';
import { exitOnWriteError } from './streams.ts';
import { addMergeOptions, addSweepOptions } from './sweep-options.ts';

/** An action that loads its command only when it runs, and takes the exit code from it. */
function lazily<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<number>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

const spn = new Command('spn')
  .description('Solve, simulate and convert stochastic Petri nets. In place of a file to read, - is standard input.')
  .version(version)
  .exitOverride();
const command = (usage: string, summary: string): Command => spn.command(usage).description(summary);

command('ide', 'serve the app on this machine')
  .option(
    '--port <PORT>',
    'the port on 127.0.0.1',
    numberWhere((port) => Number.isInteger(port) && port >= 0 && port < 65536, 'a port from 0 to 65535'),
  )
  .option('--no-open', 'do not start a browser')
  .action(lazily(async () => (await import('./ide.ts')).ideCommand));
addAnalysisOptions(command('run <MODEL>', "run a CSPL program, or find a model's measures")).action(
  lazily(async () => (await import('./run.ts')).runCommand),
);
addReachOptions(
  addCommonOptions(command('reach <MODEL>', 'explore the reachability graph, with vanishing markings kept')).action(
    lazily(async () => (await import('./reach.ts')).reachCommand),
  ),
);
addCommonOptions(command('check <MODEL>', 'report problems and structure, without solving')).action(
  lazily(async () => (await import('./check.ts')).checkCommand),
);
addCommonOptions(command('convert <IN> <OUT>', 'convert between formats, by their extensions'))
  .option('--as-program', 'keep a program as it is, and do not draw it')
  .option('--unfolded', 'write the ordinary net that subnets and colours stand for')
  .option('--dismiss-warnings', 'do not keep the warnings of an import in the model')
  .action(lazily(async () => (await import('./convert.ts')).convertCommand));
addAnalysisOptions(command('importance <MODEL>', 'list the minimal cut sets of a condition, and rank its leaves'))
  .option('--of <LABEL>', 'the measure whose condition is that the system is up')
  .option('--cut-sets-only', 'do not solve the net for the importance of the leaves')
  .option('--block-diagram <FILE>', 'also draw the block diagram, as .svg or .tex')
  .option('--fault-tree <FILE>', 'also draw the fault tree, as .svg or .tex')
  .action(lazily(async () => (await import('./importance.ts')).importanceCommand));
addSweepOptions(
  addAnalysisOptions(command('sweep <MODEL>', 'vary parameters or run a saved study, and write CSV')).action(
    lazily(async () => (await import('./sweep.ts')).sweepCommand),
  ),
);
addMergeOptions(
  command('merge <SHARD...>', 'join the shards of a sweep').action(
    lazily(async () => (await import('./merge.ts')).mergeCommand),
  ),
);
command('fit <TIMES>', 'fit distributions to a column of measured times')
  .option('--column <NAME>', 'the column of times, by its heading or its number')
  .addOption(new Option('--decimal <SIGN>', 'the decimal sign of the numbers').choices(['point', 'comma']))
  .option('--censored-mark <MARK>', 'what marks a censored time in the column of flags, or none')
  .option('--json', 'print one JSON document')
  .action(lazily(async () => (await import('./fit.ts')).fitCommand));

process.stdout.on('error', exitOnWriteError);

try {
  await spn.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const { message, source } = describeError(withDepthNamed(error));
    const where = source && !message.startsWith(source.file) ? `${source.file}:${source.line}:${source.column}: ` : '';
    process.stderr.write(`${where}error: ${message}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
