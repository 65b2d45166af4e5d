import * as z from 'zod';
import './zod-config.ts';
import { annotationSchema, displaySchema, pointSchema } from './drawing-schema.ts';
import { DISTRIBUTION_NAMES } from './distributions.ts';
import { STORED_KINDS } from './measure-kinds.ts';
import { simulationSettingsSchema } from './simulation-settings.ts';
import { list, parameterSourceSchema, plotSchema, stepCount, studySchema, text } from './study-schema.ts';

export const FORMAT = 'spn-studio';
export const FORMAT_VERSION = 2;

/** Where exploration stops, unless the settings say otherwise. */
export const DEFAULT_BUDGET = { maxMarkings: 20_000_000, maxMegabytes: 2000 };

const expression = (initial = ''): z.ZodDefault<z.ZodString> => z.string().default(initial);
const distributionArguments = z.record(z.string(), z.string()).default(() => ({}));
const policy = z.enum(['prd', 'prs', 'pri']);

const node = {
  id: z.string(),
  /** Any text. Places, transitions and subnets share one name space. */
  name: z.string(),
  /** The id of the innermost subnet that holds it. */
  subnet: z.string().optional(),
  description: text,
  /** The centre. */
  position: pointSchema.default(() => ({ x: 0, y: 0 })),
  /** From the centre to the label's centre. Absent, the label is placed automatically. */
  labelOffset: pointSchema.optional(),
};

export const parameterSchema = z.strictObject({
  id: z.string(),
  name: z.string(),
  /** With a `source`, the starting value of the iteration. */
  value: expression('1'),
  /** C code sees an `int`, and sliders and sweeps take whole steps. */
  integer: z.boolean().default(false),
  unit: text,
  description: text,
  slider: z.strictObject({ min: z.number(), max: z.number(), logarithmic: z.boolean().default(false) }).optional(),
  source: parameterSourceSchema.optional(),
});

/** A frame with a count. What is drawn inside exists once in each copy. */
export const subnetSchema = z.strictObject({
  id: z.string(),
  name: z.string(),
  /** The number of copies in each copy of the parent. */
  count: expression('1'),
  /** The id of the subnet around it. */
  parent: z.string().optional(),
  /** The frame's top left corner. Without a position and a size, the frame fits what it holds. */
  position: pointSchema.optional(),
  size: z.strictObject({ width: z.number().positive(), height: z.number().positive() }).optional(),
  collapsed: z.boolean().optional(),
});

/** Its definition lists colours, as in `circular p{1..N}`, or is a product of classes, as in `A * B`. */
export const colourClassSchema = z.strictObject({ id: z.string(), name: z.string(), definition: text });

/** Its domain is the name of a class that is no product. */
export const colourVariableSchema = z.strictObject({ id: z.string(), name: z.string(), domain: text });

export const placeSchema = z.strictObject({
  ...node,
  fluid: z.boolean().default(false),
  /** A class of colours, or a product of them. Then its initial tokens and its arcs are multisets. Blank is as absent. */
  domain: z.string().optional(),
  initial: expression('0'),
  /** Of a fluid place. Blank is no bound. */
  bound: expression(),
  thresholds: list(z.string()),
});

export const transitionSchema = z.strictObject({
  ...node,
  /** Degrees clockwise. At 0 the bar is upright. */
  rotation: z.number().default(0),
  /** The firing-time distribution, under the name that files store. */
  law: z.enum(['immediate', 'flow', ...DISTRIBUTION_NAMES]).default('exponential'),
  /** By the names in `DISTRIBUTIONS`. */
  arguments: distributionArguments,
  /** Of a timed transition: `1`, any count, or `INFINITY`. */
  servers: expression('1'),
  /** Chooses among immediate transitions, and among timed ones that are due at the same instant. */
  weight: expression('1'),
  priority: expression('0'),
  guard: expression(),
  policy: policy.default('prd'),
  /** What becomes of this transition's clock when another one, given by its id, fires and leaves it enabled. */
  affected: list(z.strictObject({ by: z.string(), policy })),
  /** What importance sampling draws from instead: another distribution, or for an immediate transition a weight. */
  sampling: z
    .strictObject({
      law: z.enum(['immediate', ...DISTRIBUTION_NAMES]),
      arguments: distributionArguments,
      weight: expression('1'),
    })
    .optional(),
});

export const arcSchema = z.strictObject({
  id: z.string(),
  kind: z.enum(['input', 'output', 'inhibitor']),
  place: z.string(),
  transition: z.string(),
  /** Tokens. At a fluid place: the flow, the impulse or the inhibiting level. */
  multiplicity: expression('1'),
  /** The one copy of the place's subnet that it reaches, counted from 0. Blank is as absent. */
  index: z.string().optional(),
  /** At a fluid place: moves its fluid at the firing, not while the transition is enabled. */
  impulse: z.boolean().default(false),
  /** Of a flow, which is `slope * level + multiplicity`. Blank is 0. */
  slope: expression(),
  /** Bend points, from the arc's tail to its head. */
  points: list(pointSchema),
  smooth: z.boolean().default(false),
  labelOffset: pointSchema.optional(),
});

export const measureSchema = z.strictObject({
  id: z.string(),
  label: z.string(),
  kind: z.enum(STORED_KINDS).default('expected'),
  reward: expression('1'),
  until: expression(),
  level: expression(),
  unit: text,
});

export const numericSettingsSchema = z.strictObject({
  steadyMethod: z.enum(['auto', 'direct', 'sor', 'gaussSeidel', 'power']).default('auto'),
  transientMethod: z.enum(['auto', 'foxGlynn', 'uniformization']).default('auto'),
  steadyStateDetection: z.boolean().default(true),
  elimination: z.enum(['auto', 'onTheFly', 'afterGraph', 'never']).default('auto'),
  /** The relative error allowed in a measure. */
  precision: z.number().positive().default(1e-8),
  maxIterations: z.int().positive().optional(),
  /** The rate from each absorbing marking back to the initial one. */
  restartRate: z.number().nonnegative().default(0),
  maxMarkings: z.int().positive().default(DEFAULT_BUDGET.maxMarkings),
  maxMegabytes: z.number().positive().default(DEFAULT_BUDGET.maxMegabytes),
});

export const analysisSchema = z.strictObject({
  /** `auto` solves numerically where a method applies, and simulates otherwise. */
  engine: z.enum(['auto', 'numeric', 'simulation']).default('auto'),
  steadyState: z.boolean().default(true),
  /** The horizon of transient measures. Blank asks for none. */
  time: expression(),
  /** Equal steps from 0 to `time` at which measures are reported. 1 reports at `time` alone. */
  steps: stepCount.default(100),
  timeUnit: text,
  sensitivity: z.boolean().default(false),
  /** Also gives the standard measures of each copy of a subnet and each colour, at the last time and in steady state. */
  byCopy: z.boolean().optional(),
  /**
   * Starts transient and accumulated measures from a distribution in proportion to `weight`, times the steady-state
   * probability if `fromSteadyState`. A blank weight starts from the initial marking.
   */
  start: z.strictObject({ weight: expression(), fromSteadyState: z.boolean().default(false) }).prefault({}),
  numeric: numericSettingsSchema.prefault({}),
  simulation: simulationSettingsSchema.prefault({}),
});

const programSchema = z.strictObject({
  /** The name of the file that is run. */
  main: z.string(),
  files: z.array(z.strictObject({ name: z.string(), text: z.string() })),
  /** The answers last given to `input()` and `finput()`. */
  inputs: list(z.string()),
});

const submodelSchema = z.strictObject({
  title: z.string().default('Untitled net'),
  version: text,
  reference: text,
  notes: text,
  /** What an import changed or assumed that could affect the results. Each run repeats these until they are dismissed. */
  importWarnings: list(z.string()),
  parameters: list(parameterSchema),
  colourClasses: list(colourClassSchema),
  colourVariables: list(colourVariableSchema),
  subnets: list(subnetSchema),
  places: list(placeSchema),
  transitions: list(transitionSchema),
  arcs: list(arcSchema),
  /** A marking in which this holds is absorbing. */
  haltWhen: expression(),
  assertion: expression(),
  /** Importance sampling draws new firing times when one of these comes to hold. */
  resampleWhen: list(z.string()),
  /** C functions for expressions to call. They see the parameters as globals. */
  code: text,
  /** When present, the model is this CSPL program and not a drawing. */
  program: programSchema.optional(),
  measures: list(measureSchema),
  analysis: analysisSchema.prefault({}),
  studies: list(studySchema),
  plots: list(plotSchema),
  annotations: list(annotationSchema),
  display: displaySchema.prefault({}),
});

export const modelSchema = submodelSchema.extend({
  /** Models whose measures feed parameters, each under the name that a parameter's `source` gives. */
  submodels: list(z.strictObject({ name: z.string(), model: submodelSchema })),
});

export type Model = z.infer<typeof modelSchema>;
export type ModelInput = z.input<typeof modelSchema>;
export type Submodel = z.infer<typeof submodelSchema>;
export type Parameter = z.infer<typeof parameterSchema>;
export type ColourClass = z.infer<typeof colourClassSchema>;
export type ColourVariable = z.infer<typeof colourVariableSchema>;
export type Subnet = z.infer<typeof subnetSchema>;
export type Place = z.infer<typeof placeSchema>;
export type Transition = z.infer<typeof transitionSchema>;
export type Arc = z.infer<typeof arcSchema>;
export type StoredMeasure = z.infer<typeof measureSchema>;
export type AnalysisSettings = z.infer<typeof analysisSchema>;
export type NumericSettings = z.infer<typeof numericSettingsSchema>;
export type Program = z.infer<typeof programSchema>;
export type Policy = z.infer<typeof policy>;

/** Fills in every default. */
export function createModel(input: ModelInput = {}): Model {
  return modelSchema.parse(input);
}
