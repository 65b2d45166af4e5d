import type { SimulationProblem } from '../engine/simulate/problem.ts';
import { compileProgram, sourceOf } from './compile-program.ts';
import { completeHost } from './host.ts';
import { LinkedProgram } from './linked-program.ts';
import { problemOf, type ProgramSimulation } from './solve/simulation-batch.ts';

export type { ProgramSimulation } from './solve/simulation-batch.ts';

/** The same problem on another thread. None of the program is run again: its memory is put back as it was. */
export function rebuildSimulation(batch: ProgramSimulation): SimulationProblem {
  return problemOf(new LinkedProgram(compileProgram(sourceOf(batch)), completeHost()), batch);
}
