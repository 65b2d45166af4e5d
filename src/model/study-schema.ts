import * as z from 'zod';

export const studySchema = z.strictObject({ id: z.string(), title: z.string().default('') });
export const plotSchema = z.strictObject({ id: z.string(), title: z.string().default('') });

/** A parameter that takes its value from a measure: of the submodel `model`, or of its own model if that is absent. */
export const parameterSourceSchema = z.strictObject({ model: z.string().optional(), measure: z.string() });

export type Study = z.infer<typeof studySchema>;
export type Plot = z.infer<typeof plotSchema>;
