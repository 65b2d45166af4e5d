import type { Table } from '../formats/csv/index.ts';
import { formatNumber } from '../formats/figure/number.ts';
import { blocksToHtml, type Block } from '../formats/report/index.ts';
import { typedArguments } from '../model/distribution-forms.ts';
import { tryEvaluateParameters } from '../model/parameters.ts';
import { MEASURE_KINDS } from '../model/measure-kinds.ts';
import type { Report } from '../model/report.ts';
import type { Model, Transition } from '../model/schema.ts';
import { studyName } from '../study/saved-studies.ts';
import { omissionsOf, ownOrAll } from './evidence.ts';
import { notesOf, isStudyResult, type Outcome, type StudyResult } from '../study/study-result.ts';
import { figureOf, plotName, plotsOf } from './plots.ts';
import { sensitivityTable } from './sensitivities.ts';
import { answerTable, resultsTable, studyTable } from './tables.ts';
import { shortfallsOf } from './shortfalls.ts';
import { finalResults } from './text-tables.ts';
import { describeRun } from './words.ts';

const MEASURES_ACROSS_A_PAGE = 3;

const heading = (text: string): Block => ({ kind: 'heading', text });
const paragraphs = (texts: string[], kind: 'text' | 'warning' = 'text'): Block[] =>
  texts.filter((text) => text.trim() !== '').map((text) => ({ kind, text }));
const tableBlocks = (table: Table): Block[] => (table.rows.length > 0 ? [{ kind: 'table', table }] : []);
const section = (title: string, table: Table): Block[] =>
  table.rows.length > 0 ? [heading(title), ...tableBlocks(table)] : [];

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
  const level = report.confidence ? `Intervals are at ${formatNumber(100 * report.confidence, 6)}% confidence.` : '';
  const shown = finalResults(report, model.program !== undefined);
  return [
    heading('Results'),
    ...paragraphs(shortfallsOf(report), 'warning'),
    ...paragraphs([describeRun(report), level, ...report.notes]),
    ...tableBlocks(resultsTable(shown.map((result) => ({ ...result, derivatives: undefined })))),
    ...paragraphs(omissionsOf(report).map((line) => `Not given: ${line}`)),
    ...figureBlocks(model, report),
    ...section('Sensitivities', sensitivityTable(ownOrAll(shown), report.parameters)),
  ];
}

function studyBlocks(model: Model, result: StudyResult): Block[] {
  const { study, solution } = result;
  const answer = answerTable(result);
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
    ...tableBlocks({ header: ['phase', 'duration', 'net', 'values'], rows: plan }),
    ...figureBlocks(model, result),
    ...(answer ? [answer] : printableTables(result)).flatMap(tableBlocks),
  ];
}

/** The study's table, cut into ones that fit the width of a page. */
function printableTables({ study, points }: StudyResult): Table[] {
  const shown = points.flatMap(({ results }) => (study.measures.length > 0 ? results : ownOrAll(results)));
  const labels = [...new Set(shown.map(({ label }) => label))];
  return Array.from({ length: Math.max(1, Math.ceil(labels.length / MEASURES_ACROSS_A_PAGE)) }, (_, page) => {
    const across = labels.slice(page * MEASURES_ACROSS_A_PAGE, (page + 1) * MEASURES_ACROSS_A_PAGE);
    const cut = points.map((point) => ({
      ...point,
      results: point.results.filter(({ label }) => across.includes(label)),
    }));
    return studyTable({ study, points: cut });
  });
}
