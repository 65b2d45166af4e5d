import { applicabilityOf } from '../engine/markov/applicability.ts';
import { BudgetError } from '../engine/reach/budget.ts';
import { analyseStructure } from '../engine/structure/structure.ts';
import { unboundednessOf, type Unboundedness } from '../engine/structure/unbounded.ts';
import type { SizeForecast } from '../engine/symbolic/forecast.ts';
import { Declined } from '../engine/symbolic/meter.ts';
import { describeError, ModelError, type ErrorReport } from '../lang/model-error.ts';
import type { Evidence, OnProgress } from '../model/report.ts';
import { MarkingIndex, type MarkingRow } from './marking-index.ts';
import type { GraphFindings } from './graph-findings.ts';
import { structureFindings, type StructureFindings } from './structure-findings.ts';
import type { LoadedNet } from './loaded-net.ts';
import { exploreUnlessUnbounded } from './exploration.ts';
import { setFindings, type SetOutcome, type SymbolicFindings } from './set-findings.ts';
import { exploreSymbolically, FEW_STEPS, stepsFor, whyNoDiagram } from './symbolic-search.ts';

/** All that is known of a net as a whole. */
export interface Overview {
  /** Absent for a graph from a file. */
  structure?: StructureFindings;
  /** How many markings have been explored. */
  explored: number;
  /** Present when that is all of them. */
  graph?: GraphFindings;
  /** In place of `graph`, where the markings were too many to list but a decision diagram has counted them. */
  symbolic?: SymbolicFindings;
  /** Whether exploring them all is known to be in vain. */
  isPastBudget?: boolean;
  /** The nearest marking of each of `graph.nearestClasses`. */
  classes: MarkingRow[];
  unbounded?: Unboundedness;
  fault?: ErrorReport;
  /** Whether its markings may have steady-state probabilities. */
  solvable: boolean;
}

/** How the probabilities were found, or why there are none. */
export interface ProbabilityStatus {
  evidence?: Evidence;
  fault?: ErrorReport;
}

export interface OverviewOptions {
  onProgress?: OnProgress;
  /** Explores the first markings only, and builds no decision diagram. */
  firstOnly?: boolean;
  /** Where the assertion fails, notes the error and explores on. */
  pastAssertion?: boolean;
}

/** Answers questions about the whole of a net, any of which may take long. */
export class ReachabilityAnalyzer {
  private readonly loaded: LoadedNet;
  private explored?: MarkingIndex;

  constructor(loaded: LoadedNet) {
    this.loaded = loaded;
  }

  get index(): MarkingIndex {
    if (!this.explored) throw new Error('The net has not been explored.');
    return this.explored;
  }

  async analyse({ firstOnly, onProgress, pastAssertion }: OverviewOptions = {}): Promise<Overview> {
    const { net, recorded } = this.loaded;
    if (recorded) return { ...this.keep(new MarkingIndex(recorded.graph, recorded.numbers)), solvable: false };
    const { definition } = net;
    const found = analyseStructure(definition);
    const structure = structureFindings(definition, found);
    if (definition.places.some(({ fluid }) => fluid)) return { structure, explored: 0, classes: [], solvable: false };

    const { maxMarkings, maxMegabytes } = this.loaded.settings;
    const options = { maxMarkings, maxMegabytes, firstOnly, onProgress };
    let last = await exploreUnlessUnbounded(net, found.bounds, options);
    let { error } = last;
    if (pastAssertion && error?.details.trace && definition.assertion)
      last = await exploreUnlessUnbounded(net, found.bounds, { ...options, skipAssertion: true });
    const { witness, forecast } = last;
    let symbolic: SymbolicFindings | undefined;
    if (last.error instanceof BudgetError && !firstOnly && (!witness || witness.doubt)) {
      const overrun = last.error;
      // The markings so far may fill the memory that the diagram needs.
      last = await exploreUnlessUnbounded(net, [], { ...options, firstOnly: true, skipAssertion: true });
      this.keep(new MarkingIndex(last.graph));
      try {
        const outcome = await this.count(
          witness ? FEW_STEPS : stepsFor(found.bounds),
          { onProgress, pastAssertion },
          forecast,
        );
        [symbolic, error] = [outcome.symbolic, error === overrun ? outcome.error : error];
      } catch (reason) {
        if (!(reason instanceof Declined)) throw reason;
        overrun.message += ` ${whyNoDiagram(reason)}`;
      }
    }
    if (last.graph.complete) onProgress?.({ stage: 'Exploring', detail: 'recurrent classes and liveness' });
    return {
      structure,
      ...this.keep(new MarkingIndex(last.graph)),
      symbolic,
      isPastBudget: symbolic !== undefined,
      unbounded: witness && !symbolic ? unboundednessOf(definition, witness) : undefined,
      fault: error && describeError(error),
      solvable: !error && !witness && !symbolic && !applicabilityOf(definition).obstacle,
    };
  }

  /** What a decision diagram shows, if it is quickly built and no marking has an error. */
  async countQuickly(): Promise<SymbolicFindings | undefined> {
    try {
      return (await this.count(FEW_STEPS, { pastAssertion: false })).symbolic;
    } catch (reason) {
      if (reason instanceof Declined) return undefined;
      throw reason;
    }
  }

  /** Gives each marking of a complete graph its long-run probability, if the solution converges. */
  async solve(onProgress?: OnProgress): Promise<ProbabilityStatus> {
    const { analyse } = await import('../engine/markov/analysis.ts');
    const { markings } = this.index.graph;
    try {
      const analysis = analyse(this.loaded.net, { settings: this.loaded.settings, onProgress });
      const solution = analysis.at(Infinity);
      const { values } = solution.vector();
      const { space } = analysis;
      const probabilities = new Float64Array(markings.size);
      values.forEach((probability, state) => {
        space.load(state);
        probabilities[markings.find(space.net.tokens)] = probability;
      });
      if (solution.evidence.status !== 'converged')
        return { fault: { code: 'not-converged', message: 'The steady state did not converge.' } };
      this.index.setProbabilities(probabilities);
      return { evidence: solution.evidence };
    } catch (error) {
      if (error instanceof ModelError) return { fault: describeError(error) };
      throw error;
    }
  }

  private async count(steps: number, options: OverviewOptions, forecast?: SizeForecast): Promise<SetOutcome> {
    const { net, settings } = this.loaded;
    const { onProgress, pastAssertion } = options;
    const set = await exploreSymbolically(net, { ...settings, onProgress }, steps, forecast);
    return setFindings(net, set, steps, { shortest: this.explored?.wayToDeadlock(), pastAssertion });
  }

  private keep(index: MarkingIndex): Pick<Overview, 'explored' | 'graph' | 'classes'> {
    this.explored = index;
    const graph = index.findings();
    const classes = graph?.nearestClasses.map(({ first }) => index.rowAt(first)) ?? [];
    return { explored: index.graph.expanded, graph, classes };
  }
}
