import { applicabilityOf } from '../../engine/markov/applicability.ts';
import { analyseStructure } from '../../engine/structure/structure.ts';
import { describeFault, Fault, type FaultReport } from '../../lang/fault.ts';
import type { Evidence, OnProgress } from '../../model/report.ts';
import { Atlas, type MarkingRow } from './atlas.ts';
import type { GraphFindings } from './graph-findings.ts';
import {
  structureFindings,
  unboundednessOf,
  type StructureFindings,
  type Unboundedness,
} from './structure-findings.ts';
import type { Subject } from './subject.ts';
import { survey, type SurveyOptions } from './survey.ts';

/** All that is known of a net as a whole. */
export interface Overview {
  /** Absent for a graph from a file. */
  structure?: StructureFindings;
  /** How many markings have been explored. */
  explored: number;
  /** Present when that is all of them. */
  graph?: GraphFindings;
  /** The nearest marking of each of `graph.nearestClasses`. */
  classes: MarkingRow[];
  unbounded?: Unboundedness;
  fault?: FaultReport;
  /** Whether its markings may have steady-state probabilities. */
  solvable: boolean;
}

/** How the probabilities were found, or why there are none. */
export interface Solved {
  evidence?: Evidence;
  fault?: FaultReport;
}

export interface OverviewOptions extends Pick<SurveyOptions, 'glance' | 'onProgress'> {
  /** Where the assertion fails, notes the fault and explores on. */
  pastAssertion?: boolean;
}

/** Answers questions about the whole of a net, any of which may take long. */
export class Surveyor {
  private readonly subject: Subject;
  private explored?: Atlas;

  constructor(subject: Subject) {
    this.subject = subject;
  }

  get atlas(): Atlas {
    if (!this.explored) throw new Error('The net has not been surveyed.');
    return this.explored;
  }

  async survey({ glance, onProgress, pastAssertion }: OverviewOptions = {}): Promise<Overview> {
    const { net, recorded } = this.subject;
    if (recorded) return { ...this.chart(new Atlas(recorded.graph, recorded.numbers)), solvable: false };
    const { definition } = net;
    const found = analyseStructure(definition);
    const structure = structureFindings(definition, found);
    if (definition.places.some(({ fluid }) => fluid)) return { structure, explored: 0, classes: [], solvable: false };

    const { maxMarkings, maxMegabytes } = this.subject.settings;
    const options = { maxMarkings, maxMegabytes, glance, onProgress };
    const first = await survey(net, found.bounds, options);
    const again = pastAssertion && first.fault?.details.trace && definition.assertion;
    const { graph, witness } = again ? await survey(net, found.bounds, { ...options, skipAssertion: true }) : first;
    onProgress?.({ stage: 'Exploring', detail: 'recurrent classes and liveness' });
    return {
      structure,
      ...this.chart(new Atlas(graph)),
      unbounded: witness && unboundednessOf(definition, witness),
      fault: first.fault && describeFault(first.fault),
      solvable: !first.fault && !witness && !applicabilityOf(definition).noSteadyState,
    };
  }

  /** Gives each marking of a complete survey its long-run probability, if the solution converges. */
  async solve(onProgress?: OnProgress): Promise<Solved> {
    const { analyse } = await import('../../engine/markov/analysis.ts');
    const { markings } = this.atlas.graph;
    try {
      const analysis = analyse(this.subject.net, { settings: this.subject.settings, onProgress });
      const solution = analysis.at(Infinity);
      const { values } = solution.vector();
      const { space } = analysis;
      const probabilities = new Float64Array(markings.size);
      values.forEach((probability, state) => {
        space.load(state);
        probabilities[markings.find(space.net.tokens)] = probability;
      });
      if (solution.evidence.status !== 'converged') return { fault: { message: 'The steady state did not converge.' } };
      this.atlas.setProbabilities(probabilities);
      return { evidence: solution.evidence };
    } catch (error) {
      if (error instanceof Fault) return { fault: describeFault(error) };
      throw error;
    }
  }

  private chart(atlas: Atlas): Pick<Overview, 'explored' | 'graph' | 'classes'> {
    this.explored = atlas;
    const graph = atlas.findings();
    const classes = graph?.nearestClasses.map(({ first }) => atlas.rowAt(first)) ?? [];
    return { explored: atlas.graph.expanded, graph, classes };
  }
}
