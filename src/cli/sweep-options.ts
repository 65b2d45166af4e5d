import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ExportStyle } from '../formats/figure/figure.ts';
import { attempt, readNumber } from '../lang/expression/numbers.ts';
import { ModelError } from '../lang/model-error.ts';
import { FIGURE_SIZE_NAMES, FONT_SIZES, type Influence, type Limit, type Values } from '../model/study-schema.ts';
import type { ShardNumber } from '../study/shards/shard.ts';
import { parseValues } from '../study/sweep/values.ts';
import { collect, numberWhere, type AnalysisFlags } from './options.ts';

export interface SweepOptions extends AnalysisFlags, OutputOptions {
  vary?: { name: string; values: Values }[];
  study?: string;
  only?: string[];
  shard?: ShardNumber;
  rank?: Influence['design'];
  least?: string;
  greatest?: string;
  limit?: Limit[];
  halvings?: number;
}

function addLimit(text: string, earlier: Limit[] = []): Limit[] {
  const [, measure, relation, number = ''] = /^(.*\S)\s*([<>]=)([^<>=]+)$/.exec(text) ?? [];
  const bound = attempt(() => readNumber(number));
  if (!measure || typeof bound !== 'number' || !Number.isFinite(bound))
    throw new InvalidArgumentError("Write it in quotes, as 'LABEL<=NUMBER' or 'LABEL>=NUMBER'.");
  return [...earlier, { measure: measure.trim(), relation: relation as Limit['relation'], bound }];
}

function addVaried(text: string, earlier: SweepOptions['vary'] = []): SweepOptions['vary'] {
  const at = text.indexOf('=');
  const name = text.slice(0, Math.max(at, 0)).trim();
  if (name === '')
    throw new InvalidArgumentError('Write it as NAME=1,2,3 or NAME=FROM:TO:COUNT or NAME=FROM:TO:COUNT:log.');
  const values = attempt(() => parseValues(text.slice(at + 1), (note) => process.stderr.write(`note: ${note}\n`)));
  if (values instanceof ModelError) throw new InvalidArgumentError(values.message);
  if (earlier.some((other) => other.name === name)) throw new InvalidArgumentError(`${name} is already varied.`);
  return [...earlier, { name, values }];
}

function parseShare(text: string): ShardNumber {
  const [index, count] = (/^\s*(\d{1,6})\s*\/\s*(\d{1,6})\s*$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Write it as I/N, with I from 1 to N.');
  return { index, count };
}

export function addSweepOptions(command: Command): Command {
  command
    .option(
      '--vary <NAME=VALUES>',
      "a parameter, time, or a program's input1, input2...; then 1,2,3 or FROM:TO:COUNT[:log] (repeatable)",
      addVaried,
    )
    .addOption(
      new Option('--rank <DESIGN>', 'rank what is varied by its effect')
        .choices(['tornado', 'factorial'])
        .conflicts(['least', 'greatest']),
    )
    .addOption(new Option('--least <LABEL>', 'find the design with the least of this measure').conflicts('greatest'))
    .option('--greatest <LABEL>', 'find the design with the greatest of this measure')
    .option('--limit <CONDITION>', "what a design must meet, as 'LABEL<=NUMBER' or with >= (repeatable)", addLimit)
    .option(
      '--halvings <COUNT>',
      "how often to halve the grid's step around the best design (default: 10)",
      numberWhere((count) => Number.isInteger(count) && count >= 0 && count <= 40, 'a whole number from 0 to 40'),
    )
    .option('--study <TITLE>', 'run a study that is saved in the model')
    .option('--only <LABEL>', 'report this measure, not all (repeatable)', collect)
    .option('--shard <I/N>', 'do share I of N of the points or replications, into a file for spn merge', parseShare);
  return addOutputOptions(command);
}

/** For the commands that give a study's results. */
export interface OutputOptions extends ExportStyle {
  out?: string[];
  plot?: string;
  json?: boolean;
}

function addOutputOptions(command: Command): Command {
  return command
    .option(
      '--out <FILE>',
      'also write a table (.csv, .md, .table.tex), a plot (.pdf, .svg, .tex, .dat), a report (.html), or .results.json for the app (repeatable)',
      collect,
    )
    .option('--plot <TITLE>', 'the plot to write: its title, or a kind such as heatmap (default: the first)')
    .addOption(new Option('--size <SIZE>', "the plot's size").choices(FIGURE_SIZE_NAMES))
    .option(
      '--font-size <POINTS>',
      "the size of the plot's text",
      numberWhere(
        (size) => size >= FONT_SIZES.min && size <= FONT_SIZES.max,
        `from ${FONT_SIZES.min} to ${FONT_SIZES.max}`,
      ),
    )
    .option('--black-and-white', 'draw the plot without colour');
}

export interface MergeOptions extends OutputOptions {
  partial?: boolean;
}

export function addMergeOptions(command: Command): Command {
  return addOutputOptions(command)
    .option('--partial', "merge a study's points even if some are missing")
    .option('--json', 'write one JSON document to standard output');
}
