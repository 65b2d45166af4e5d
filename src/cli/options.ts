import { InvalidArgumentError, Option, type Command } from 'commander';
import { LIMITS, pastLimit, type LimitName } from '../lang/limits.ts';
import { READINGS, type Reading } from '../formats/conversion.ts';
import { attempt, readNumber } from '../lang/expression/numbers.ts';
import { ModelError } from '../lang/model-error.ts';

/** Wrong usage, found after the flags were parsed: exit code 2. */
export class UsageError extends Error {}

export interface CommonOptions {
  set?: Record<string, number>;
  measure?: { label: string; reward: string }[];
  input?: string[];
  json?: boolean;
  name?: string;
  net?: string;
  reading?: Reading;
  maxMarkings?: number;
  maxMemory?: number;
}

/** For the commands that solve or simulate. */
export interface AnalysisFlags extends CommonOptions {
  time?: number;
  steps?: number;
  precision?: number;
  sensitivity?: boolean;
  byCopy?: boolean;
  simulate?: boolean;
  runs?: number;
  seed?: number;
  workers?: number;
}

export function numberWhere(holds: (value: number) => boolean, needed: string): (text: string) => number {
  return (text) => {
    const value = attempt(() => readNumber(text));
    if (value instanceof ModelError) throw new InvalidArgumentError(`Give ${needed}. ${value.message}`);
    if (!holds(value)) throw new InvalidArgumentError(`Give ${needed}.`);
    return value;
  };
}

export const positiveInteger = numberWhere(
  (value) => Number.isSafeInteger(value) && value > 0,
  'a whole number above 0',
);
const countWithin =
  (limit: LimitName) =>
  (text: string): number => {
    const count = numberWhere((value) => Number.isInteger(value) && value > 0, 'a whole number above 0')(text);
    if (count > LIMITS[limit].most) throw new InvalidArgumentError(pastLimit(limit));
    return count;
  };
const positive = numberWhere((value) => value > 0 && value < Infinity, 'a number above 0');

/** For a flag that may be repeated. */
export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function splitAtEquals(text: string, form: string): [string, string] {
  const [, name, value] = /^([^=]*[^=<>!])=(?!=)([^]+)$/.exec(text) ?? [];
  if (!name?.trim()) throw new InvalidArgumentError(`Write it as ${form}.`);
  return [name.trim(), value];
}

export function addCommonOptions(command: Command): Command {
  return command
    .option('--set <NAME=VALUE>', 'give a parameter a value (repeatable)', (text, earlier: CommonOptions['set']) => {
      const [name, value] = splitAtEquals(text, 'NAME=VALUE');
      return { ...earlier, [name]: numberWhere((number) => !Number.isNaN(number), 'a number as the value')(value) };
    })
    .option(
      '--measure <LABEL=EXPRESSION>',
      'add a measure, such as W=E{#jobs}/X{serve} (repeatable)',
      (text, earlier: CommonOptions['measure']) => {
        const [label, reward] = splitAtEquals(text, 'LABEL=EXPRESSION');
        return [...(earlier ?? []), { label, reward }];
      },
    )
    .option('--input <VALUE>', "answer a program's next input() or finput() (repeatable)", collect)
    .option('--name <NAME>', "set a program's modelname, and so the names of its files")
    .option('--net <NAME>', 'of a file that holds several nets, the one to read')
    .addOption(
      new Option('--reading <TOOL>', "whose meaning to give to a PNML file's timing").choices(Object.keys(READINGS)),
    )
    .option('--max-markings <COUNT>', 'stop exploring at this many markings', positiveInteger)
    .option('--max-memory <MB>', 'stop exploring at this much memory', positive)
    .option('--json', 'write one JSON document to standard output');
}

export function addAnalysisOptions(command: Command): Command {
  return addCommonOptions(command)
    .option(
      '--time <T>',
      'take the measures at this time, not in steady state',
      numberWhere((value) => value >= 0 && value < Infinity, 'a time of 0 or more'),
    )
    .option('--steps <COUNT>', 'report at this many equal steps up to the time', countWithin('steps'))
    .option('--precision <ERROR>', 'the relative error allowed', positive)
    .option('--sensitivity', 'add the derivatives by each parameter')
    .option('--by-copy', 'add the standard measures of each copy of a subnet, colour and binding')
    .option('--simulate', 'simulate, even where a numeric method applies')
    .option('--runs <COUNT>', 'replications, batches or cycles of a simulation', positiveInteger)
    .option('--seed <SEED>', "a simulation's seed", numberWhere(Number.isSafeInteger, 'a whole number'))
    .option('--workers <COUNT>', 'threads for simulations and sweeps (default: one a core)', countWithin('workers'));
}
