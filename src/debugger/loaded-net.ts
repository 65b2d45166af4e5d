import type { ProgramSource } from '../cspl/compile-program.ts';
import { MemoryFolder, type ProgramHost } from '../cspl/host.ts';
import { compileNet } from '../engine/net/compile.ts';
import type { CompiledNet, NetDefinition } from '../engine/net/definition.ts';
import { asksEnabling } from '../engine/net/reads.ts';
import { nameTable, resolveExpression } from '../engine/net/resolve.ts';
import type { Term } from '../engine/net/term.ts';
import type { RecordedGraph } from '../formats/rg/index.ts';
import { parseExpression } from '../lang/expression/parse.ts';
import { ModelError } from '../lang/model-error.ts';
import { numericSettingsSchema, type Model, type NumericSettings, type Program } from '../model/schema.ts';
import type { RunRequest } from '../study/run/request.ts';
import { lazyGraphOfRecorded, lazyGraphOfNet, type LazyGraph } from './lazy-graph.ts';

/** An `.rg` file. */
export interface GraphFile {
  name: string;
  bytes: Uint8Array;
}

/** What to debug. Plain data, so that it can be sent to a worker. */
export type NetSource = RunRequest | { file: GraphFile };

/** A drawing, a program or a graph from a file, in the one form that the debugger works on. */
export interface LoadedNet {
  net: CompiledNet;
  graph: LazyGraph;
  /** Read outside all subnets, or in the copy of that number, and under the binding of a flat transition. */
  term(text: string, copy?: number, transition?: number): Term;
  /** The drawing that the net was unfolded from, if it has subnets or colours. */
  folded?: Model;
  settings: NumericSettings;
  /** Present for a file, whose net has names but no arcs. */
  recorded?: RecordedGraph;
}

export async function loadNetSource(source: NetSource, host?: Partial<ProgramHost>): Promise<LoadedNet> {
  if ('file' in source) {
    const recorded = (await import('../formats/rg/index.ts')).readRg(source.file.bytes);
    const { net } = recorded.graph;
    const settings = numericSettingsSchema.parse({});
    const term = (text: string): Term => markingTerm(net.definition, text);
    return { net, recorded, settings, graph: lazyGraphOfRecorded(recorded.graph), term };
  }
  const { model, set, inputs = [], name } = source;
  if (!model.program) {
    const { definition, term } = (await import('../cspl/model-net.ts')).defineModelNet(model, set);
    return { ...loadedNetOf(definition, model.analysis.numeric), term, folded: definition.unfolding && model };
  }
  const { loadNet } = await import('../cspl/load-net.ts');
  const definition = loadNet(await programSource(model.program, host), { host, set, name, inputs });
  return loadedNetOf(definition, model.analysis.numeric);
}

/** A program's includes come from the host's folder, if it has one. */
export async function programSource(program: Program, host?: Partial<ProgramHost>): Promise<ProgramSource> {
  const { sourceIn } = await import('../formats/program-source.ts');
  return sourceIn(program, host?.folder ?? new MemoryFolder(program.files));
}

function loadedNetOf(definition: NetDefinition, settings: NumericSettings): LoadedNet {
  const net = compileNet(definition);
  return { net, settings, graph: lazyGraphOfNet(net), term: (text) => parseTerm(definition, text) };
}

function parseTerm(definition: NetDefinition, text: string): Term {
  return resolveExpression(parseExpression(text), nameTable(definition));
}

function markingTerm(definition: NetDefinition, text: string): Term {
  const term = parseTerm(definition, text);
  if (asksEnabling(term))
    throw new ModelError('A graph from a file has no firing rule, so a condition can only count tokens.', {
      code: 'invalid-expression',
    });
  return term;
}
