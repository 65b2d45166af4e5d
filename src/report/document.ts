import type { Table } from '../formats/csv/index.ts';
import { formatReadable, formatSetting } from '../formats/figure/number.ts';
import { blocksToHtml, type Block } from '../formats/report/index.ts';
import { numericColumns, withoutBlankColumns, type TextTable } from '../formats/table/index.ts';
import { typedArguments } from '../model/distribution-forms.ts';
import { tryEvaluateParameters } from '../model/parameters.ts';
import { MEASURE_KINDS } from '../model/measure-kinds.ts';
import type { Report } from '../model/report.ts';
import type { Model, Transition } from '../model/schema.ts';
import { studyName } from '../study/saved-studies.ts';
import { noteLines, omissionsOf, ownOrAll } from './evidence.ts';
import { notesOf, isStudyResult, type Outcome, type StudyResult } from '../study/study-result.ts';
import { pointVariables } from './columns.ts';
import { figureOf, plotName, plotsOf } from './plots.ts';
import { sensitivityTable } from './sensitivities.ts';
import { shortfallsOf } from './shortfalls.ts';
import { finalResults, textTableOf, textTablesOf } from './text-tables.ts';
import { designsOf } from './trade-off.ts';
import { describeRun } from './words.ts';

const MEASURES_ACROSS_A_PAGE = 4;

const heading = (text: string): Block => ({ kind: 'heading', text });
const paragraphs = (texts: string[], kind: 'text' | 'warning' = 'text'): Block[] =>
  texts.filter((text) => text.trim() !== '').map((text) => ({ kind, text }));
const tableBlocks = (table: TextTable): Block[] => (table.rows.length > 0 ? [{ kind: 'table', table }] : []);
const section = (title: string, table: Table, format = formatSetting): Block[] =>
  table.rows.length > 0 ? [heading(title), ...tableBlocks(textTableOf(table, format))] : [];

/** A printable report of the model and of results that were computed from it, with the values in `set`. */
export function writeReport(model: Model, outcomes: Outcome[], set: Record<string, number> = {}): string {
  const run = outcomes.find((outcome): outcome is Report => !isStudyResult(outcome));
  return blocksToHtml(model.title, [
    ...paragraphs([model.version && `Version ${model.version}`, model.reference, model.notes]),
    ...describeModel(model, { ...set, ...run?.parameters }),
    ...outcomes.flatMap((outcome) =>
      isStudyResult(outcome) ? studyBlocks(model, outcome) : runBlocks(model, outcome),
    ),
    ...(model.program?.files ?? (model.code.trim() ? [{ name: 'Code', text: model.code }] : [])).flatMap(
      ({ name, text }): Block[] => [heading(name), { kind: 'code', text }],
    ),
  ]);
}

function describeModel(model: Model, set: Record<string, number>): Block[] {
  const { parameters, subnets, transitions, measures, places, haltWhen, assertion, program } = model;
  const { values } = tryEvaluateParameters(parameters, set);
  const formula = (text: string): string => (Number.isFinite(Number(text)) ? '' : text);
  return [
    ...(places.length > 0 ? [heading('Net'), { kind: 'net', net: model } as const] : []),
    ...paragraphs([haltWhen && `Halts when ${haltWhen}`, assertion && `Asserts ${assertion}`]),
    ...paragraphs([program?.inputs.length ? `Inputs: ${program.inputs.join(', ')}` : '']),
    ...section('Parameters', {
      header: ['parameter', 'value', 'unit', 'from', 'description'],
      rows: parameters.map(({ name, value, unit, description, source }) => [
        name,
        source && !Object.hasOwn(set, name) ? null : (values.get(name) ?? null),
        unit,
        source ? `${source.measure} of ${source.model ?? 'this model'}` : formula(value),
        description,
      ]),
    }),
    ...section('Subnets', {
      header: ['subnet', 'copies', 'in each copy of'],
      rows: subnets.map(({ name, count, parent }) => [
        name,
        count,
        subnets.find(({ id }) => id === parent)?.name ?? '',
      ]),
    }),
    ...section('Transitions', {
      header: ['transition', 'distribution', 'timing', 'priority', 'guard', 'description'],
      rows: transitions.map((transition) => {
        const { name, priority, guard, description } = transition;
        return [name, transition.law, describeTiming(transition), priority === '0' ? '' : priority, guard, description];
      }),
    }),
    ...section('Measures', {
      header: ['measure', 'kind', 'expression', 'until', 'level', 'unit'],
      rows: measures.map(({ label, kind, reward, until, level, unit }) => [
        label,
        kind,
        reward,
        MEASURE_KINDS[kind].takes === 'until' ? until || 'absorption' : '',
        MEASURE_KINDS[kind].takes === 'level' ? level : '',
        unit,
      ]),
    }),
  ];
}

function describeTiming({ law: distribution, arguments: values, weight, servers }: Transition): string {
  if (distribution === 'immediate') return `weight ${weight}`;
  const parts = typedArguments({ law: distribution, arguments: values }).map((pair) => pair.join(' '));
  return [...parts, ...(servers !== '1' ? [`servers ${servers}`] : [])].join(', ');
}

function figureBlocks(model: Model, outcome: Outcome): Block[] {
  const study = isStudyResult(outcome) ? outcome.study : undefined;
  return plotsOf(model, outcome).map((plot) => ({
    kind: 'figure',
    figure: { ...figureOf(model, outcome, plot), title: plotName(plot, study), size: undefined, fontSize: undefined },
  }));
}

function runBlocks(model: Model, report: Report): Block[] {
  const shown = finalResults(report, model.program !== undefined);
  return [
    heading('Results'),
    ...paragraphs(shortfallsOf(report), 'warning'),
    ...paragraphs([describeRun(report), ...report.notes]),
    ...textTablesOf(model, report).flatMap(tableBlocks),
    ...paragraphs(noteLines(shown)),
    ...paragraphs(omissionsOf(report).map((line) => `Not given: ${line}`)),
    ...figureBlocks(model, report),
    ...section('Sensitivities', sensitivityTable(ownOrAll(shown), report.parameters), formatReadable),
  ];
}

function studyBlocks(model: Model, result: StudyResult): Block[] {
  const { study, solution } = result;
  const phases = study.kind === 'mission' ? study.phases : [];
  const plan = phases.map(({ name, duration, model: net = '', set }) => [
    name,
    duration,
    net,
    set.map((binding) => `${binding.name} = ${binding.value}`).join(', '),
  ]);
  return [
    heading(studyName(study)),
    ...paragraphs(shortfallsOf(result), 'warning'),
    ...paragraphs([solution?.value === undefined ? '' : solution.message, ...notesOf(result).slice(0, 20)]),
    ...tableBlocks(textTableOf({ header: ['phase', 'duration', 'net', 'values'], rows: plan })),
    ...figureBlocks(model, result),
    ...printableTables(model, result).flatMap(tableBlocks),
  ];
}

/** The study's table, cut into ones that fit the width of a page. A search gives the point that it found. */
function printableTables(model: Model, result: StudyResult): TextTable[] {
  const { study, points, solution } = result;
  const [table] = textTablesOf(model, result);
  if (study.kind === 'uncertainty' || study.kind === 'influence') return [table];
  const best = designsOf(result)?.best;
  const rows = table.rows.filter((_, row) =>
    study.kind === 'target' ? points[row].values[0] === solution?.value : study.kind !== 'optimum' || row === best,
  );
  const numeric = numericColumns(table).flatMap((isNumeric, column) => (isNumeric ? column : []));
  const measures = numeric.slice(pointVariables(result).length);
  return Array.from({ length: Math.max(1, Math.ceil(measures.length / MEASURES_ACROSS_A_PAGE)) }, (_, page) => {
    const elsewhere = new Set(measures.toSpliced(page * MEASURES_ACROSS_A_PAGE, MEASURES_ACROSS_A_PAGE));
    const cut = <Cell>(row: Cell[]): Cell[] => row.filter((__, column) => !elsewhere.has(column));
    return withoutBlankColumns({ ...table, header: cut(table.header), rows: rows.map(cut) });
  });
}
