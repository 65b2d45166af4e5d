import * as z from 'zod';
import { ModelError } from '../../lang/model-error.ts';
import type { Report, Result } from '../../model/report.ts';
import { restoreModel } from '../../model/file.ts';
import { measureSchema, type Model } from '../../model/schema.ts';
import { studySchema } from '../../model/study-schema.ts';
import type { SolvedPoint, StudyResult } from '../study-result.ts';

/** JSON has no infinity and no NaN, so they are written as strings. */
export function writeJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? String(item) : item,
  );
}

const number = z.union([z.number(), z.enum(['Infinity', '-Infinity', 'NaN']).transform(Number)]);
const numbers = z.record(z.string(), number);
const notes = z.array(z.string());

const resultSchema: z.ZodType<Result> = z.object({
  label: z.string(),
  kind: measureSchema.shape.kind,
  time: number.nullable(),
  value: number,
  method: z.string(),
  status: z.enum(['converged', 'notConverged', 'stopped', 'unobserved', 'infinite']),
  isApproximate: z.literal(true).optional(),
  iterations: number.optional(),
  error: number.optional(),
  absoluteError: number.optional(),
  note: z.string().optional(),
  standard: z
    .object({
      measure: z.enum(['mean', 'nonempty', 'enabled', 'throughput']),
      element: z.string(),
      copies: z.int().optional(),
      copy: z.array(z.int()).optional(),
      colours: z.array(z.string()).optional(),
    })
    .optional(),
  interval: z.tuple([number, number]).optional(),
  isErrorBound: z.literal(true).optional(),
  derivatives: numbers.optional(),
  unit: z.string().optional(),
});

export const pointSchema: z.ZodType<SolvedPoint> = z.object({
  index: z.int().nonnegative(),
  values: z.array(z.number()),
  phase: z.string().optional(),
  results: z.array(resultSchema),
  notes,
  fault: z.object({ message: z.string(), element: z.string().optional() }).optional(),
});

export const studyResultSchema: z.ZodType<StudyResult> = z.object({
  study: studySchema,
  points: z.array(pointSchema),
  total: z.int().optional(),
  solution: z.object({ value: z.number().optional(), message: z.string(), caution: z.string().optional() }).optional(),
});

export const reportSchema: z.ZodType<Report> = z.object({
  engine: z.enum(['numeric', 'simulation']),
  tangible: number.optional(),
  lumped: z.object({ subnets: notes, markings: z.union([z.number(), z.string()]) }).optional(),
  parts: z.object({ count: number, leastStates: number, mostStates: number }).optional(),
  vanishing: number.optional(),
  confidence: number.optional(),
  events: number.optional(),
  parameters: numbers,
  results: z.array(resultSchema),
  distributions: z.array(z.object({ place: z.string(), time: number.nullable(), probabilities: z.array(number) })),
  fixedPoints: z
    .array(
      z.object({
        parameters: notes,
        values: z.array(z.array(number)),
        changes: z.array(number),
        converged: z.boolean(),
      }),
    )
    .optional(),
  notes,
  seconds: number,
});

export function unreadable(message: string): ModelError {
  return new ModelError(message, { code: 'unreadable-file' });
}

export function modelIn(name: string, stored: unknown): Model {
  try {
    return restoreModel(stored);
  } catch (error) {
    throw error instanceof ModelError ? unreadable(`The model in ${name} cannot be read. ${error.message}`) : error;
  }
}

interface StoredKind {
  format: string;
  formatVersion: number;
}

/** Reads versioned JSON, or says what is wrong with the file `name`. Without `kind`, the text is a later line of it. */
export function readJson<Value>(
  name: string,
  text: string,
  schema: z.ZodType<Value>,
  kind?: StoredKind & { what: string },
): Value {
  let stored: Partial<StoredKind> | null;
  try {
    stored = JSON.parse(text);
  } catch {
    const ours = !kind || text.includes(kind.format);
    throw unreadable(ours ? `${name} is damaged: it is not valid JSON.` : `${name} is not ${kind.what}.`);
  }
  if (kind && stored?.format !== kind.format) throw unreadable(`${name} is not ${kind.what}.`);
  if (kind && stored!.formatVersion! > kind.formatVersion)
    throw unreadable(`${name} was written by a newer SPN Studio. Update SPN Studio to read it.`);
  const parsed = schema.safeParse(stored);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw unreadable(`${name} is damaged: at ${path.join('.') || 'the top'}, ${message}.`);
}
