import * as z from 'zod';
import './zod-config.ts';
import { LIMITS, pastLimit } from '../lang/limits.ts';

export const text = z.string().default('');
export const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).default(() => []);
export const stepCount = z
  .int()
  .min(1)
  .max(LIMITS.steps.most, { error: ({ input }) => pastLimit('steps', Number(input)).slice(0, -1) });

/** Gives the parameter `name` the value of an expression over the parameters of the model that holds this. */
const bindingSchema = z.strictObject({ name: z.string(), value: z.string() });

/**
 * A parameter that takes its value from a measure: of the submodel `model`, or of its own model if that is absent.
 * The value is the steady-state one if there is one, and otherwise that at the source's last time.
 */
export const parameterSourceSchema = z.strictObject({
  model: z.string().optional(),
  /** A measure's label, or a standard one such as `throughput(t)`. */
  measure: z.string(),
  /** Parameters of the submodel that are given values before it is solved. */
  set: z.array(bindingSchema).optional(),
});

/** What a study varies. A program's inputs are numbered from 1, in the order in which it asks for them. */
const variableSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('parameter'), name: z.string() }),
  z.strictObject({ kind: z.literal('time') }),
  z.strictObject({ kind: z.literal('input'), position: z.int().min(1) }),
]);

const valuesSchema = z.discriminatedUnion('scale', [
  z.strictObject({ scale: z.enum(['linear', 'logarithmic']), from: z.number(), to: z.number(), count: z.int().min(1) }),
  z.strictObject({ scale: z.literal('listed'), list: z.array(z.number()) }),
]);

const axisSchema = z.strictObject({ variable: variableSchema, values: valuesSchema });

const parameterDistributionSchema = z.discriminatedUnion('law', [
  z.strictObject({ law: z.enum(['uniform', 'logUniform']), low: z.number(), high: z.number() }),
  z.strictObject({ law: z.literal('triangular'), low: z.number(), mode: z.number(), high: z.number() }),
  z.strictObject({ law: z.literal('normal'), mean: z.number(), deviation: z.number() }),
  /** The error factor is the ratio of the 95th percentile to the median. */
  z.strictObject({ law: z.literal('lognormal'), median: z.number(), errorFactor: z.number() }),
]);

const study = {
  id: z.string(),
  title: text,
  /** Labels, standard ones included. Empty is every measure. */
  measures: list(z.string()),
};

const pointStudy = {
  ...study,
  /** `model` leaves the choice to the model's analysis settings. */
  engine: z.enum(['model', 'numeric', 'simulation']).default('model'),
  /** An expression: when the measures are taken. Blank is the steady state and horizon of the analysis settings. */
  time: text,
};

/** Every combination of the axes' values. The first axis changes fastest, and is a plot's x axis. */
const sweepSchema = z.strictObject({ ...pointStudy, kind: z.literal('sweep'), axes: list(axisSchema) });

/** Finds the value of `variable` between `from` and `to` at which the first of `measures` equals `target`. */
const targetSchema = z.strictObject({
  ...pointStudy,
  kind: z.literal('target'),
  variable: variableSchema,
  from: z.number(),
  to: z.number(),
  target: z.number(),
});

/** Draws a Latin hypercube of independent variables, and reports percentiles of the measures. */
const uncertaintySchema = z.strictObject({
  ...pointStudy,
  kind: z.literal('uncertainty'),
  variables: list(z.strictObject({ variable: variableSchema, distribution: parameterDistributionSchema })),
  samples: z.int().min(2).default(200),
  seed: z.int().default(1),
  percentiles: z.array(z.number().min(0).max(100)).default(() => [5, 50, 95]),
});

/** Ranks the variables by their effect. In a tornado, one that is not being varied is at `base`, or else as in the model. */
const influenceSchema = z.strictObject({
  ...pointStudy,
  kind: z.literal('influence'),
  design: z.enum(['tornado', 'factorial']).default('tornado'),
  axes: list(axisSchema.extend({ base: z.number().optional() })),
});

const limitSchema = z.strictObject({ measure: z.string(), relation: z.enum(['<=', '>=']), bound: z.number() });

/** Finds the best value of the measure `objective` within `limits`: on the grid of the axes, and then between its points. */
const optimumSchema = z.strictObject({
  ...pointStudy,
  kind: z.literal('optimum'),
  axes: list(axisSchema),
  goal: z.enum(['least', 'greatest']).default('least'),
  objective: z.string(),
  limits: list(limitSchema),
  /** How often the grid's step is halved around the best value of a range. */
  halvings: z.int().min(0).max(40).default(10),
});

const phaseSchema = z.strictObject({
  name: text,
  /** An expression over the parameters. */
  duration: z.string().default('1'),
  /** The submodel whose net runs in this phase. Absent, the model's own does. */
  model: z.string().optional(),
  set: list(bindingSchema),
});

/** Each phase starts from the distribution in which the last one ended, with places matched by name. */
const missionSchema = z.strictObject({
  ...study,
  kind: z.literal('mission'),
  phases: list(phaseSchema),
  /** Equal steps within each phase at which measures are reported. */
  steps: stepCount.default(20),
});

export const studySchema = z.discriminatedUnion('kind', [
  sweepSchema,
  targetSchema,
  uncertaintySchema,
  influenceSchema,
  optimumSchema,
  missionSchema,
]);

/** Null is a gap. */
const series = z.array(z.number().nullable());

const curveSchema = z.strictObject({
  name: z.string(),
  x: z.array(z.number()),
  y: series,
  /** The confidence band. */
  low: series.optional(),
  high: series.optional(),
});

const axisEnd = z.number().optional();

const otherAxisSchema = z.strictObject({
  label: z.string().optional(),
  log: z.boolean().optional(),
  min: axisEnd,
  max: axisEnd,
});

/** In points. */
export const FONT_SIZES = { min: 4, max: 48 };

export const FIGURE_SIZE_NAMES = ['one-column', 'two-columns', 'slide'] as const;

export const plotSchema = z.strictObject({
  id: z.string(),
  title: text,
  /** The id of the study whose results are drawn. Absent, they are those of a plain run. */
  study: z.string().optional(),
  /**
   * A `heatmap` needs a sweep of two axes. Of a plain run, `tokens` is the token distribution of places, and
   * `convergence` the history of a fixed-point iteration.
   */
  kind: z.enum(['curves', 'heatmap', 'tokens', 'convergence']).default('curves'),
  /** Labels of measures; for `tokens`, names of places. Empty chooses the first few. */
  measures: list(z.string()),
  /** Blank labels are made from the names and units. */
  xLabel: text,
  yLabel: text,
  /** Absent, an axis is logarithmic if its values are. */
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  /** An end that is absent follows the values. */
  xMin: axisEnd,
  xMax: axisEnd,
  yMin: axisEnd,
  yMax: axisEnd,
  /** Measures of different scales get y axes of their own, unless this is true. */
  oneAxis: z.boolean().optional(),
  /** The settings of the y axes after the first. */
  otherAxes: z.array(otherAxisSchema).optional(),
  /** These three are for exports. Absent, a figure is two columns wide and in colour, with the font of its size. */
  size: z.enum(FIGURE_SIZE_NAMES).optional(),
  fontSize: z.number().min(FONT_SIZES.min).max(FONT_SIZES.max).optional(),
  blackAndWhite: z.boolean().optional(),
  grid: z.boolean().default(true),
  legend: z.boolean().default(true),
  crosshair: z.boolean().default(true),
  /** Curves kept from earlier runs and other models. */
  pinned: list(curveSchema),
});

export type Study = z.infer<typeof studySchema>;
export type Sweep = z.infer<typeof sweepSchema>;
export type TargetSearch = z.infer<typeof targetSchema>;
export type Uncertainty = z.infer<typeof uncertaintySchema>;
export type Influence = z.infer<typeof influenceSchema>;
export type Optimum = z.infer<typeof optimumSchema>;
export type Limit = z.infer<typeof limitSchema>;
/** A study whose points are known beforehand, and so can be shared out. An optimum goes on from them. */
export type PlannedStudy = Sweep | Uncertainty | Influence | Optimum;
export type Mission = z.infer<typeof missionSchema>;
export type Phase = z.infer<typeof phaseSchema>;
export type Variable = z.infer<typeof variableSchema>;
export type Values = z.infer<typeof valuesSchema>;
export type Axis = z.infer<typeof axisSchema>;
export type ParameterDistribution = z.infer<typeof parameterDistributionSchema>;
export type Binding = z.infer<typeof bindingSchema>;
export type ParameterSource = z.infer<typeof parameterSourceSchema>;
export type PinnedCurve = z.infer<typeof curveSchema>;
export type Plot = z.infer<typeof plotSchema>;
