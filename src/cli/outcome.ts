import { existsSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { tableToCsv, tableToCsvFile } from '../formats/csv/index.ts';
import { FIGURE_FORMATS } from '../formats/figure/export.ts';
import type { Figure } from '../formats/figure/figure.ts';
import { figureToGnuplot } from '../formats/gnuplot/index.ts';
import { writeTables } from '../formats/table/index.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import { withValues } from '../library/document.ts';
import type { Model } from '../model/schema.ts';
import { pointVariables } from '../report/columns.ts';
import { figureOf, indexedFigureOf, plotName, plotsOf } from '../report/plots.ts';
import { isStudyResult, notesOf, type Outcome, type StudyResult } from '../study/study-result.ts';
import { answerTable, resultsTable, studyTable } from '../report/tables.ts';
import { textTablesOf } from '../report/text-tables.ts';
import { rankingOf } from '../report/ranking.ts';
import { designsOf } from '../report/trade-off.ts';
import { shortfallsOf } from '../report/shortfalls.ts';
import type { RunRequest } from '../study/run/request.ts';
import { variableName } from '../study/variables.ts';
import { printJson, printNotes, UsageError, writing } from './common.ts';
import type { StudyOutput } from './json-output.ts';
import type { OutputOptions } from './sweep-options.ts';

const MOST_NOTES = 20;

type Writer = (model: Model, outcome: Outcome, options: OutputOptions) => string | Promise<string | Uint8Array>;

/** By the end of a file's name, of which the first that matches counts. A bare .json could be the model itself. */
const WRITERS: Record<string, Writer> = {
  '.csv': (_, outcome) => tableToCsvFile(isStudyResult(outcome) ? studyTable(outcome) : resultsTable(outcome.results)),
  '.md': (model, outcome) => writeTables(textTablesOf(model, outcome), 'Markdown'),
  '.table.tex': (model, outcome) => writeTables(textTablesOf(model, outcome), 'LaTeX'),
  '.pdf': (...args) => FIGURE_FORMATS.pdf.write(chooseFigure(...args)),
  '.svg': (...args) => FIGURE_FORMATS.svg.write(chooseFigure(...args)),
  '.tex': (...args) => FIGURE_FORMATS.tex.write(chooseFigure(...args)),
  '.dat': (...args) => figureToGnuplot(chooseFigure(...args, indexedFigureOf)),
  '.html': async (model, outcome) => (await import('../report/document.ts')).writeReport(model, [outcome]),
  'results.json': async (model, outcome) =>
    (await import('../study/shards/results-file.ts')).writeResults({ model, outcome }),
};

const endingOf = (file: string): string | undefined =>
  Object.keys(WRITERS).find((end) => file.toLowerCase().endsWith(end));

/** Refuses, before any work is done, files that could not be written after it. */
export function checkOutputs({ out = [], size, fontSize, blackAndWhite }: OutputOptions): void {
  if (
    (size || fontSize || blackAndWhite) &&
    !out.some((file) => Object.hasOwn(FIGURE_FORMATS, endingOf(file)?.slice(1) ?? ''))
  )
    throw new UsageError('--size, --font-size and --black-and-white need --out with a plot: .pdf, .svg or .tex.');
  for (const file of out) {
    if (!endingOf(file))
      throw new UsageError(
        `--out ${file}: end the name in .csv, .md, .table.tex, .html, .pdf, .svg, .tex, .dat or .results.json.`,
      );
    if (!existsSync(dirname(file))) throw new UsageError(`--out ${file}: there is no folder ${dirname(file)}.`);
  }
}

/** Writes the files that were asked for and prints the results. Gives the exit code. */
export async function deliver(request: RunRequest, outcome: Outcome, options: OutputOptions): Promise<number> {
  const model = modelAsRun(request, outcome);
  try {
    // Files come first, since a reader such as `head` ends this process by leaving.
    for (const file of options.out ?? []) {
      const content = await WRITERS[endingOf(file)!](model, outcome, options);
      writing(file, () => writeFileSync(file, content));
    }
  } finally {
    print(outcome, options);
  }
  return printShortfalls(outcome);
}

function print(outcome: Outcome, options: OutputOptions): void {
  if (isStudyResult(outcome)) {
    const { solution } = outcome;
    printNotes([
      ...notesOf(outcome).slice(0, MOST_NOTES),
      ...(solution?.value === undefined ? [] : [solution.message]),
    ]);
    if (options.json) printJson(studyJson(outcome));
    else process.stdout.write(tableToCsv(answerTable(outcome) ?? studyTable(outcome)));
  } else {
    printNotes(outcome.notes);
    if (options.json) printJson(outcome);
    else process.stdout.write(tableToCsv(resultsTable(outcome.results)));
  }
}

export function printShortfalls(outcome: Outcome): number {
  const shortfalls = shortfallsOf(outcome);
  for (const sentence of shortfalls) process.stderr.write(`error: ${sentence}\n`);
  return shortfalls.length > 0 ? 1 : 0;
}

function studyJson(result: StudyResult): StudyOutput {
  const designs = designsOf(result);
  const { study, points, solution } = result;
  const names = pointVariables(result).map(variableName);
  return {
    kind: study.kind,
    variables: names,
    points: points.map(({ values, phase, results, fault }, row) => ({
      values: Object.fromEntries(names.map((name, index) => [name, values[index]])),
      phase,
      results,
      fault: fault?.message,
      verdict: designs?.verdicts[row],
    })),
    solution,
    percentiles: study.kind === 'uncertainty' ? answerTable(result) : undefined,
    ...rankingOf(result),
    best: designs?.best,
    front: designs?.front,
    notes: notesOf(result),
  };
}

/** The model with the flags' values and study written into it, so that the app can repeat the run. */
function modelAsRun({ model, set, inputs }: RunRequest, outcome: Outcome): Model {
  const study = isStudyResult(outcome) ? [outcome.study] : [];
  return {
    ...withValues(model, set),
    program: model.program && { ...model.program, inputs: inputs ?? model.program.inputs },
    studies: [...study, ...model.studies.filter(({ id }) => id !== study[0]?.id)],
  };
}

function chooseFigure(model: Model, outcome: Outcome, options: OutputOptions, draw = figureOf): Figure {
  const { plot: wanted, size, fontSize, blackAndWhite } = options;
  const plots = plotsOf(model, outcome);
  const names = plots.map((plot) => plotName(plot, isStudyResult(outcome) ? outcome.study : undefined));
  const plot =
    wanted === undefined ? plots[0] : (plots[names.indexOf(wanted)] ?? plots.find(({ kind }) => kind === wanted));
  // A font that was saved for one size does not suit another.
  const style = {
    ...(size && { size, fontSize }),
    ...(fontSize && { fontSize }),
    ...(blackAndWhite && { blackAndWhite }),
  };
  if (plot) return draw(model, outcome, { ...plot, ...style });
  throw new ModelError(
    wanted === undefined ? 'These results have nothing to plot.' : unknownNameMessage('plot', wanted, names),
  );
}
