import type { Evidence } from '../../model/report.ts';
import type { Estimate } from './results.ts';
import type { ScalarJet } from './vectors.ts';

/** `floor` is a size below which the solution has only an absolute accuracy. */
export function estimate([value, ...derivatives]: ScalarJet, evidence: Evidence, floor = 0): Estimate {
  const result: Estimate = { value, ...evidence, ...(derivatives.length > 0 && { derivatives }) };
  if (Math.abs(value) >= floor || !Number.isFinite(value)) return result;
  const bound = floor * (evidence.error ?? 0);
  const note = `A value this small is right to within ${bound.toExponential(0)}, not to a share of itself.`;
  return { ...result, note: evidence.note ? `${evidence.note} ${note}` : note };
}

export function infinite(sign: number, note: string): Estimate {
  return { value: sign * Infinity, method: 'graph analysis', status: 'infinite', note };
}
