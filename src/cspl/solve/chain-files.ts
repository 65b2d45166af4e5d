import type { MarkovAnalysis, MarkovSolution } from '../../engine/markov/analysis.ts';
import type { Graph } from '../../engine/reach/graph.ts';
import type { StateSpace } from '../../engine/reach/state-space.ts';
import { jumpMatrix, mcRequestText, mcText, rateMatrix } from '../files/mc-text.ts';
import { prbHeadText, prbText } from '../files/prb-text.ts';
import { numberMarkings, rgText, type RgLayout } from '../files/rg-text.ts';
import { TextWriter } from '../files/text-writer.ts';
import type { ProgramContext } from '../program-context.ts';
import type { ProgramOptions } from '../program-options.ts';

const ORDERS: Record<string, RgLayout['order'] | undefined> = { VAL_LEXICAL: 'lexical', VAL_MATRIX: 'matrix' };

/** The graph, with its tangible markings numbered as the states of the `.mc` and `.prb` files. */
export function numberedGraph(space: StateSpace): { graph: Graph; numbers: Int32Array } {
  const graph = space.graph();
  return { graph, numbers: numberMarkings(graph, (tokens) => space.find(tokens)) };
}

export function rgLayout(options: ProgramOptions): RgLayout {
  const set = options.choice('IOP_PR_RSET');
  return {
    set: set === 'VAL_YES' ? 'all' : set === 'VAL_TAN' ? 'tangible' : 'none',
    arcs: options.isYes('IOP_PR_RGRAPH'),
    order: ORDERS[options.choice('IOP_PR_MARK_ORDER') ?? ''] ?? 'canonic',
    merged: !options.isNo('IOP_PR_MERG_MARK'),
    full: options.isYes('IOP_PR_FULL_MARK'),
    names: options.isYes('IOP_USENAME'),
  };
}

export function wantsGraph(options: ProgramOptions): boolean {
  const { set, arcs } = rgLayout(options);
  return set !== 'none' || arcs;
}

const CHAIN_OPTIONS = ['IOP_PR_MC', 'IOP_PR_DERMC', 'IOP_PR_PROB', 'IOP_PR_PROBDTMC', 'IOP_DEBUG'] as const;

/** Whether the program asks for output that lists states. */
export const wantsChainFiles = (options: ProgramOptions): boolean =>
  wantsGraph(options) || CHAIN_OPTIONS.some((name) => options.isYes(name));

const nonzero = (values: Float64Array): [number, number][] => [...values.entries()].filter(([, value]) => value !== 0);

/** The `.rg`, `.mc`, `.prb` and `.prbdtmc` files of one chain. Those of the next chain replace them. */
export class ChainFiles {
  private readonly context: ProgramContext;
  private readonly analysis: MarkovAnalysis;
  private mc?: TextWriter;
  private prb?: TextWriter;
  private hasEmbedded = false;

  constructor(context: ProgramContext, analysis: MarkovAnalysis) {
    this.context = context;
    this.analysis = analysis;
  }

  writeStructure(): void {
    const { options } = this.context;
    const { space } = this.analysis;
    if (wantsGraph(options)) {
      const { graph, numbers } = numberedGraph(space);
      this.open('.rg').writeAll(rgText(graph, rgLayout(options), numbers));
    }
    if ((options.isYes('IOP_PR_MC') || options.isYes('IOP_PR_DERMC')) && this.isMarkovian('.mc')) this.writeChain();
  }

  writeSolution(solution: MarkovSolution): void {
    const { options } = this.context;
    this.mc?.writeAll([mcRequestText(options.settings().numeric, solution.time)]);
    if (options.isYes('IOP_PR_PROB')) {
      const cumulative = solution.time < Infinity && !options.isNo('IOP_CUMULATIVE');
      this.prb ??= this.open('.prb').writeAll([prbHeadText(0, this.analysis.space.chain.size)]);
      this.prb.writeAll(
        prbText(solution, 0, solution.vector(), cumulative ? solution.vector('cumulative') : undefined),
      );
    }
    if (options.isYes('IOP_PR_PROBDTMC') && solution.time === Infinity && !this.hasEmbedded) this.writeEmbedded();
  }

  /** If not, a note says that the file is left out. */
  private isMarkovian(extension: string): boolean {
    const { transitions } = this.analysis.space.net.definition;
    if (transitions.every(({ distribution }) => distribution === 'exponential' || distribution === 'immediate'))
      return true;
    this.context.log.note(`No ${extension} file is written, since not every timed transition is exponential.`);
    return false;
  }

  private writeChain(): void {
    const { options } = this.context;
    const { space } = this.analysis;
    const byColumns = options.choice('IOP_PR_MC_ORDER') === 'VAL_TOFROM';
    if (options.isYes('IOP_PR_MC') && options.usesEmbeddedChain()) {
      const { graph, numbers } = numberedGraph(space);
      this.mc = this.open('.mc').writeAll(mcText(jumpMatrix(graph, numbers), byColumns, [[numbers[0], 1]]));
    } else if (options.isYes('IOP_PR_MC'))
      this.mc = this.open('.mc').writeAll(mcText(rateMatrix(space.chain), byColumns, nonzero(space.initial)));
    if (!options.isYes('IOP_PR_DERMC')) return;
    space.net.definition.parameters.forEach(({ name }, index) => {
      const { chain, initial } = space.derivative(index);
      this.open(`-${name}.mc`).writeAll(mcText(rateMatrix(chain), byColumns, nonzero(initial)));
    });
  }

  private writeEmbedded(): void {
    if (!this.isMarkovian('.prbdtmc')) return;
    const { numbers } = numberedGraph(this.analysis.space);
    const { evidence, probabilities } = this.analysis.embedded();
    const first = this.analysis.space.chain.size - numbers.length;
    const values = new Float64Array(numbers.length);
    numbers.forEach((number, marking) => (values[number - first] = probabilities[marking]));
    this.open('.prbdtmc')
      .writeAll([prbHeadText(first, values.length)])
      .writeAll(prbText({ evidence, time: Infinity }, first, { values, derivatives: [] }));
    this.hasEmbedded = true;
  }

  private open(suffix: string): TextWriter {
    return new TextWriter(this.context.host.folder, this.context.name + suffix);
  }
}
