import { closeSync, existsSync, openSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { RAISE_BUDGET } from '../engine/reach/budget.ts';
import { ModelError } from '../lang/model-error.ts';
import type { MarkingIndex } from '../debugger/marking-index.ts';
import { GRAPH_FORMATS, graphFileText, type GraphFormat } from '../debugger/graph-file.ts';
import { summaryLines } from '../debugger/graph-findings.ts';
import type { LoadedNet } from '../debugger/loaded-net.ts';
import { ReachabilityAnalyzer, type Overview } from '../debugger/reachability-analyzer.ts';
import { counted, markingText } from '../debugger/text.ts';
import type { SearchOutcome } from '../library/net-types.ts';
import { completeFindings, findMarking, loadNet } from '../library/reachability.ts';
import { clearProgress, printJson, printNotes, progressPrinter, UsageError } from './common.ts';
import { block, boundLines, labelled, printBlocks, structureBlocks } from './findings-text.ts';
import type { ReachFlags } from './reach-options.ts';
import { loadSource } from './net-source.ts';

export async function reachCommand(file: string, options: ReachFlags): Promise<number> {
  const outputs = (options.out ?? []).map((name) => ({ name, format: formatOf(name) }));
  if (options.find !== undefined && outputs.length > 0)
    throw new UsageError('--find writes no graph, so it cannot go with --out.');
  const { source, host } = await loadSource(file, options);
  const loaded = await loadNet(source, host);
  try {
    if (options.find !== undefined)
      return printSearch(loaded, await findMarking(loaded, options.find, progressPrinter()), options);
    const analyzer = new ReachabilityAnalyzer(loaded);
    const overview = await analyzer.analyse({ onProgress: progressPrinter() });
    clearProgress();
    report(loaded, analyzer, overview, options);
    if (outputs.length > 0 && !overview.graph)
      throw new ModelError(`No graph is written, since its markings pass the budget. To list them, ${RAISE_BUDGET}.`, {
        code: 'limit-exceeded',
      });
    for (const { name, format } of outputs) write(name, analyzer.index, format);
    return 0;
  } finally {
    clearProgress();
  }
}

function formatOf(name: string): GraphFormat {
  const format = GRAPH_FORMATS.find((candidate) => extname(name).toLowerCase() === `.${candidate}`);
  if (!format) throw new UsageError(`--out ${name}: end the name in .rg or .dot.`);
  if (!existsSync(dirname(name))) throw new UsageError(`--out ${name}: there is no folder ${dirname(name)}.`);
  return format;
}

function report(loaded: LoadedNet, analyzer: ReachabilityAnalyzer, overview: Overview, { json }: ReachFlags): void {
  const { structure, unbounded, fault } = overview;
  if (json && !overview.graph && !overview.symbolic) printJson({ unbounded, fault, structure });
  const findings = completeFindings(loaded, analyzer, overview);
  const { deadlock, mayBeLonger } = findings;
  printNotes(findings.notes);
  if (json) return printJson({ ...findings, structure });
  const reached = findings.mostTokens.map(({ place, tokens }) => ({ place, bound: tokens }));
  printBlocks([
    labelled(summaryLines(overview.graph ?? findings, structure?.copies)).join('\n'),
    ...block(
      mayBeLonger ? 'A way to a deadlock, perhaps not the shortest' : 'Shortest way to a deadlock',
      deadlock ? [sequenceLine(deadlock)] : [],
    ),
    ...block('Most tokens', boundLines(reached, 'up to', structure?.copies)),
    ...(structure ? structureBlocks(structure) : []),
  ]);
}

function printSearch({ net }: LoadedNet, outcome: SearchOutcome, { json }: ReachFlags): number {
  clearProgress();
  if (!outcome.found && json) printJson(outcome);
  else if (!outcome.found) printBlocks([`Not reachable: ${counted(outcome.markings, 'marking')} searched in all.`]);
  else if (json)
    printJson({ found: true, trace: outcome.trace, mayBeLonger: outcome.mayBeLonger, marking: outcome.tokens });
  else {
    const { trace, tokens, mayBeLonger } = outcome;
    const places = net.definition.places.map(({ name }) => name);
    const marking = places.map((name) => tokens[name]);
    const lines = [sequenceLine(trace), `{${markingText(places, marking)}}`];
    printBlocks(
      block(`Reachable in ${counted(trace.length, 'firing')}${mayBeLonger ? ', or perhaps fewer' : ''}`, lines),
    );
  }
  return 0;
}

function sequenceLine(trace: string[]): string {
  return trace.join(' → ') || 'the initial marking';
}

function write(name: string, index: MarkingIndex, format: GraphFormat): void {
  let descriptor: number | undefined;
  try {
    for (const text of graphFileText(index, format)) writeFileSync((descriptor ??= openSync(name, 'w')), text);
  } catch (error) {
    if (error instanceof ModelError) throw error;
    throw new ModelError(`Cannot write ${name}: ${(error as Error).message}.`, { code: 'cannot-export' });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
