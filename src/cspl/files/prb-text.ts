import type { StateVector } from '../../engine/markov/analysis.ts';
import type { Evidence } from '../../model/report.ts';
import { exactTime, general, scientific } from './numbers.ts';

// Programs read these files into buffers of 100 characters.
const ENTRIES_IN_A_LINE = 3;

export function prbHeadText(first: number, size: number): string {
  return `_firstindex = ${first};\n_nstates = ${size};\n`;
}

/** One solution in a `.prb` or `.prbdtmc` file. Its vectors start at the state `first`. */
export function* prbText(
  { evidence, time }: { evidence: Evidence; time: number },
  first: number,
  probabilities: StateVector,
  cumulative?: StateVector,
): Generator<string> {
  yield `_method = _${evidence.method.toUpperCase().replace(/[^A-Z0-9]+/g, '_')};\n`;
  yield `_precision = ${general(evidence.error ?? 0)};\n_iterations = ${evidence.iterations ?? 0};\n`;
  yield `_time = ${exactTime(time)};\n`;
  yield* vectorText('_probabilities', probabilities.values, first);
  for (const values of probabilities.derivatives) yield* vectorText('_derprobabilities', values, first);
  if (!cumulative) return;
  yield* vectorText('_cumprobabilities', cumulative.values, first);
  for (const values of cumulative.derivatives) yield* vectorText('_dercumprobabilities', values, first);
}

function* vectorText(keyword: string, values: Float64Array, first: number): Generator<string> {
  yield `${keyword} =`;
  for (let at = 0; at < values.length; at++)
    yield `${at % ENTRIES_IN_A_LINE === 0 ? '\n ' : ''} ${first + at}:${scientific(values[at])}`;
  yield ';\n';
}
