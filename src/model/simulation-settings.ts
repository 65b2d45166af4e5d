import * as z from 'zod';

export const simulationSettingsSchema = z.strictObject({
  method: z
    .enum([
      'replications',
      'batches',
      'regenerative',
      'restart',
      'splitting',
      'importance',
      'regenerativeImportance',
      'thinning',
      'thinningBatches',
      'thinningImportance',
    ])
    .default('replications'),
  /** The length of a replication or a batch, as an expression. Blank takes the analysis's time. */
  length: z.string().default(''),
  /** 0 runs until `relativeError` is met. */
  runs: z.int().nonnegative().default(0),
  relativeError: z.number().positive().default(0.01),
  confidence: z.number().gt(0).lt(1).default(0.95),
  seed: z.int().default(52836),
});

export type SimulationSettings = z.infer<typeof simulationSettingsSchema>;
