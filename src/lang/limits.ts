import { ModelError, type ErrorDetails } from './model-error.ts';

/**
 * The limits on what a user gives, for files, flags, the app and the library alike. Each lies about where the work
 * would otherwise fail. docs/limits.md has the same table, and a test compares the two.
 */
export const LIMITS = {
  fileMegabytes: { most: 64, of: 'megabytes in a file' },
  shardMegabytes: { most: 511, of: 'megabytes in a shard' },
  linkMegabytes: { most: 16, of: 'megabytes in an unpacked link' },
  xmlDepth: { most: 200, of: 'levels of XML' },
  tokens: { most: 2 ** 31 - 1, of: 'tokens in a place' },
  busyServers: { most: 100_000, of: 'busy servers that have clocks' },
  expressionDepth: { most: 1000, of: 'levels in an expression' },
  callArguments: { most: 65_000, of: 'arguments in a call' },
  densityPower: { most: 100, of: 'factors t in a term of a density' },
  densitySize: { most: 5000, of: 'symbols in a multiplied-out density' },
  measuredTimes: { most: 50_000, of: 'measured times' },
  tableColumns: { most: 1000, of: 'columns in a table of measured times' },
  steps: { most: 2_000_000, of: 'steps of time' },
  results: { most: 5_000_000, of: 'results in a run' },
  points: { most: 1_000_000, of: 'points in a study' },
  thresholds: { most: 1_000_000, of: 'splitting thresholds' },
  workers: { most: 1024, of: 'workers' },
  jsonMegabytes: { most: 511, of: 'megabytes of JSON output' },
  dotArcs: { most: 1_000_000, of: 'arcs in a DOT file' },
  declarations: { most: 500_000, of: "declarations in a program's net" },
  unfolded: { most: 2_000_000, of: 'places, transitions and arcs in an unfolded net' },
  colours: { most: 100_000, of: 'colours in a class' },
  bindings: { most: 500_000, of: 'bindings of transitions' },
  triedColours: { most: 20_000_000, of: 'colours tried in unfolding' },
  subnetDepth: { most: 32, of: 'levels of subnets' },
  summands: { most: 2_000_000, of: 'terms in sums over copies' },
  diagramLeaves: { most: 500, of: 'leaves for cut sets and importance' },
  cutSets: { most: 2000, of: 'listed cut sets' },
  nestedGuards: { most: 100_000, of: 'guards tested to decide one guard' },
  cDepth: { most: 500, of: 'levels of C code' },
  includeDepth: { most: 64, of: 'levels of #include' },
  includes: { most: 2000, of: 'uses of #include' },
  macroTokens: { most: 1_000_000, of: 'tokens that macros expand to' },
  programMegabytes: { most: 1024, of: "megabytes in a program's memory" },
  arrayMegabytes: { most: 512, of: 'megabytes in an array' },
  streamMegabytes: { most: 512, of: 'megabytes in a file that a program holds open' },
  folderMegabytes: { most: 256, of: "megabytes in a program's files in memory" },
  programResults: { most: 1_000_000, of: 'results that a program reports' },
  conversionPrints: { most: 2_000_000, of: 'prints while a program is converted' },
} as const;

export type LimitName = keyof typeof LIMITS;

export const MEGABYTE = 2 ** 20;

/** The sentence that refuses too much of something. The amount is left out where counting stopped at the limit, or is vast. */
export function pastLimit(name: LimitName, amount?: number): string {
  const { most, of } = LIMITS[name];
  const found = amount === undefined || amount > Number.MAX_SAFE_INTEGER ? '' : `${amount.toLocaleString('en')}, and `;
  return `Too many ${of}: ${found}the limit is ${most.toLocaleString('en')}.`;
}

export function checkLimit(name: LimitName, amount: number, details?: ErrorDetails): void {
  if (amount > LIMITS[name].most) throw new ModelError(pastLimit(name, amount), { code: 'limit-exceeded', ...details });
}

/** Engines report an exhausted call stack in different ways. There may be too little of it left to compile a pattern. */
export function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.name === 'InternalError' || (error instanceof RangeError && error.message.includes('call stack'));
}

/** How deep a model can nest depends on the engine's call stack, so running out of it is the model's error too. */
export function withDepthNamed(error: unknown): unknown {
  if (!isStackOverflow(error)) return error;
  const depths = `An expression can have ${LIMITS.expressionDepth.most.toLocaleString('en')} levels and C code ${LIMITS.cDepth.most}`;
  return new ModelError(
    `The model nests too deeply for the call stack. ${depths}, and derivatives and some exports also count the levels of the parameters that an expression reads.`,
    { code: 'limit-exceeded' },
  );
}
