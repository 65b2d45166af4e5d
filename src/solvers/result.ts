import { kindOf, type Query, type StandardQuery } from '../engine/query.ts';
import { APPROXIMATE_ERROR, type Result } from '../model/report.ts';
import type { Answer } from './solver.ts';

/** An answer as a report holds it, but for its label. */
export function resultOf(query: Query<unknown>, { distribution: _, ...answer }: Answer): Omit<Result, 'label'> {
  return {
    kind: kindOf(query),
    time: query.time < Infinity ? query.time : null,
    ...(query.kind === 'standard' && { standard: standardOf(query) }),
    ...answer,
  };
}

function standardOf({ measure, name, drawn, count, copy, colours }: StandardQuery): Result['standard'] {
  return {
    measure,
    element: name,
    ...(drawn !== undefined && { copies: count }),
    ...(copy && { copy }),
    ...(colours && { colours }),
  };
}

/** Programs rely on an interval for every result of a run that may simulate. That of a numeric one spans its error. */
export function withErrorBound<Found extends Answer>(found: Found): Found {
  const { value, error = 0, absoluteError = 0 } = found;
  const half = Number.isFinite(value) ? Math.max(Math.abs(value * error) || 0, absoluteError) : 0;
  return { ...found, interval: [value - half, value + half], isErrorBound: true };
}

/** A value that is worked out from results and keeps this many digits has converged, even if they had more. */
export const LEAST_PRECISION = 1e-6;

/** A difference of close numbers has a larger relative error than they have. Past `allowed`, it has not converged. */
export function judgeCancellation<Found extends Answer>(found: Found, allowed: number): Found {
  const { status, error = 0, value, isApproximate } = found;
  // An approximation may lose a digit, unless the error that it began with was negligible beside a larger value.
  const isLost = status === 'converged' && (!isApproximate || (error > 10 * APPROXIMATE_ERROR && !found.note));
  if (!isLost || !(error > allowed)) return found;
  const left =
    error >= 1 ? 'None of its digits is known' : `It is right to within ${Math.abs(value * error).toExponential(0)}`;
  const note = `Close numbers cancel in it. ${left}. Ask for the small quantity itself, as the reward of a measure.`;
  return { ...found, status: 'notConverged', note };
}
