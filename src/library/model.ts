import { READINGS } from '../formats/conversion.ts';
import { describeError, ModelError } from '../lang/model-error.ts';
import { LISTS } from '../model/edits/elements.ts';
import { dismissImportWarnings } from '../model/import-warnings.ts';
import {
  colourClassSchema,
  colourVariableSchema,
  createModel,
  measureSchema,
  modelSchema,
  parameterSchema,
  placeSchema,
  subnetSchema,
  type Model as Document,
} from '../model/schema.ts';
import { dependabilityMeasures, queueMeasures, type UsualMeasure } from '../model/usual-measures.ts';
import { mergeSettings } from '../solvers/settings.ts';
import type { RunRequest } from '../study/run/request.ts';
import { findStudy } from '../study/saved-studies.ts';
import {
  checked,
  checkOptionNames,
  connect,
  field,
  numberOf,
  overridesOf,
  transitionOf,
  withSubnetIds,
  type AddedTransition,
} from './document.ts';
import type { Check, CutSets, Elements, Importance, Reachability, SearchOutcome, Structure } from './net-types.ts';
import { solutionOf } from './solution.ts';
import { describeStudy, studySolutionOf } from './studies.ts';
import { perform } from './tasks.ts';
import type {
  CallOptions,
  Expression,
  MeasureOptions,
  ModelOptions,
  NetOptions,
  OpenOptions,
  ParameterOptions,
  PlaceOptions,
  ReachOptions,
  RunOptions,
  SavedStudy,
  Solution,
  StudyOptions,
  StudySolution,
  SubnetOptions,
  TransitionOptions,
} from './types.ts';

const NET_OPTIONS = ['set', 'inputs', 'onOutput', 'onProgress', 'signal'];
const REACH_OPTIONS = [...NET_OPTIONS, 'numeric'];
const STUDY_OPTIONS = ['set', 'inputs', 'engine', 'numeric', 'simulation', 'onProgress', 'signal'];

/**
 * A stochastic Petri net with its parameters and measures, or a CSPL program. Elements may be added in any order, and
 * are checked against one another when the model is run. Whatever is wrong with a model is thrown as a `ModelError`.
 *
 * @example
 * ```ts
 * const unit = new Model()
 *   .parameter('mu', 3)
 *   .place('up', 1)
 *   .place('down')
 *   .transition('fail', { rate: 1, inputs: ['up'], outputs: ['down'] })
 *   .transition('repair', { rate: 'mu', inputs: ['down'], outputs: ['up'] })
 *   .measure('available', '#up');
 * (await unit.solve()).value('available'); // 0.75
 * ```
 */
export class Model {
  #document: Document;
  readonly #added: AddedTransition[] = [];
  #ids = new Set<string>();
  /** Until the model is complete, these elements name their subnet where a document has its id. */
  readonly #addedIds = new Set<string>();
  #count = 0;
  #needsLayout = false;

  constructor({ analysis = {}, haltWhen, assertion, resampleWhen, ...rest }: ModelOptions = {}) {
    const fields = { haltWhen: field(haltWhen), assertion: field(assertion), resampleWhen: resampleWhen?.map(field) };
    this.#document = checked('The model', modelSchema, { ...rest, ...fields });
    this.#document.analysis = mergeSettings(this.#document.analysis, overridesOf(analysis));
  }

  /**
   * Reads a file in any format that the app opens. `notes` lists what the conversion dropped or assumed.
   *
   * @example
   * ```ts
   * const { text } = await unit.export('unit.pnml');
   * const { model } = await Model.open('unit.pnml', text);
   * (await model.solve()).value('mean(up)'); // 0.75
   * ```
   */
  static async open(
    fileName: string,
    content: string | Uint8Array,
    options: OpenOptions = {},
  ): Promise<{ model: Model; notes: string[] }> {
    checkOptionNames(options, ['net', 'reading', 'def', 'signal']);
    const { net, reading } = options;
    if (reading !== undefined && !Object.hasOwn(READINGS, reading))
      throw new ModelError(`The option "reading" is "${reading}", and must be "prom" or "pm4py".`);
    const encode = (file: string | Uint8Array): Uint8Array =>
      typeof file === 'string' ? new TextEncoder().encode(file) : file;
    const [bytes, def] = [encode(content), options.def === undefined ? undefined : encode(options.def)];
    const { model, notes } = await perform('open', { fileName, bytes, net, reading, def }, options);
    return { model: Model.#of(model), notes };
  }

  /**
   * A CSPL program. `files` holds its headers and data, by name; `name` is its `modelname`. Settings in `analysis` that
   * differ from the defaults replace the program's options.
   *
   * @example
   * ```ts
   * const program = Model.fromCspl(`
   *   void net() { place("up"); init("up", 1); rateval("fail", finput("rate")); iarc("fail", "up"); }
   *   void ac_final() { solve(INFINITY); pr_mtta("lifetime"); }`);
   * (await program.run({ inputs: [4] })).value('lifetime'); // 0.25
   * ```
   */
  static fromCspl(
    source: string,
    {
      name = 'model',
      files = {},
      analysis,
    }: { name?: string; files?: Record<string, string> } & Pick<ModelOptions, 'analysis'> = {},
  ): Model {
    const main = `${name}.c`;
    const others = Object.entries(files).map(([fileName, text]) => ({ name: fileName, text }));
    const program = { main, files: [{ name: main, text: source }, ...others] };
    return Model.#of(createModel({ ...new Model({ title: name, analysis }).#document, program }));
  }

  static #of(document: Document): Model {
    const model = new Model();
    model.#document = document;
    model.#ids = new Set(LISTS.flatMap((list) => document[list].map(({ id }) => id)));
    return model;
  }

  /** With a `source`, the value is where the iteration starts. */
  parameter(name: string, value: Expression, { source, ...rest }: ParameterOptions = {}): this {
    const set = source?.set && Object.entries(source.set).map(([bound, to]) => ({ name: bound, value: field(to) }));
    const fields = { ...rest, id: this.#newId('x'), name, value: field(value), source: source && { ...source, set } };
    this.#document.parameters.push(checked(`Parameter "${name}"`, parameterSchema, fields));
    return this;
  }

  /**
   * A frame whose places and transitions, which name it in their option `subnet`, exist once in each of `count` copies.
   *
   * @example
   * ```ts
   * const farm = new Model()
   *   .subnet('server', 8)
   *   .place('up', 1, { subnet: 'server' })
   *   .transition('fail', { subnet: 'server', rate: 1, inputs: ['up'] })
   *   .transition('repair', { subnet: 'server', rate: 3, inhibitors: ['up'], outputs: ['up'] });
   * (await farm.solve()).value('mean(up)'); // 6
   * ```
   */
  subnet(name: string, count: Expression, options: SubnetOptions = {}): this {
    const fields = { ...options, id: this.#newId('s'), name, count: field(count) };
    this.#document.subnets.push(checked(`Subnet "${name}"`, subnetSchema, fields));
    this.#needsLayout = true;
    return this;
  }

  /**
   * A class of colours: a list, a range, or a product of classes. A place names it in its option `domain`, and its
   * initial tokens and its arcs are then multisets.
   *
   * @example
   * ```ts
   * const pair = new Model()
   *   .colourClass('Unit', '{fast, slow}')
   *   .colourVariable('u', 'Unit')
   *   .place('up', '<All>', { domain: 'Unit' })
   *   .transition('fail', { rate: 1, inputs: { up: '<u>' } })
   *   .transition('repair', { rate: 'u == fast ? 9 : 3', inhibitors: { up: '<u>' }, outputs: { up: '<u>' } })
   *   .measure('slow is up', '#up[slow]');
   * (await pair.solve()).value('slow is up'); // 0.75
   * ```
   */
  colourClass(name: string, definition: string): this {
    const fields = { id: this.#newId('c'), name, definition };
    this.#document.colourClasses.push(checked(`Class "${name}"`, colourClassSchema, fields));
    return this;
  }

  /** A variable over a class of colours. Each binding of a transition's variables is a transition of its own. */
  colourVariable(name: string, domain: string): this {
    const fields = { id: this.#newId('v'), name, domain };
    this.#document.colourVariables.push(checked(`Variable "${name}"`, colourVariableSchema, fields));
    return this;
  }

  /** `initial` is its tokens at the start, or the level of a fluid place. */
  place(name: string, initial: Expression = 0, { bound, thresholds, ...rest }: PlaceOptions = {}): this {
    const fields = {
      ...rest,
      id: this.#newId('p'),
      name,
      initial: field(initial),
      bound: field(bound),
      thresholds: thresholds?.map(field),
    };
    this.#document.places.push(checked(`Place "${name}"`, placeSchema, fields));
    this.#needsLayout = true;
    return this;
  }

  transition(name: string, options: TransitionOptions): this {
    this.#added.push(transitionOf(this.#newId('t'), name, options));
    this.#needsLayout = true;
    return this;
  }

  measure(label: string, reward: Expression, { until, level, ...rest }: MeasureOptions = {}): this {
    const fields = {
      ...rest,
      id: this.#newId('m'),
      label,
      reward: field(reward),
      until: field(until),
      level: field(level),
    };
    this.#document.measures.push(checked(`Measure "${label}"`, measureSchema, fields));
    return this;
  }

  /**
   * From the condition that the system is up: availability, unavailability, nines, downtime a year, reliability, MTTF,
   * MTTR and failure frequency, under those labels.
   */
  dependabilityMeasures(up: Expression): this {
    return this.#addUsual(dependabilityMeasures(field(up) ?? ''));
  }

  /** Utilisation, loss and response time, of the jobs in a place and a transition that serves them or brings them. */
  queueMeasures(place: string, transition: string): this {
    return this.#addUsual(queueMeasures(this.#complete(), place, transition));
  }

  #addUsual(measures: UsualMeasure[]): this {
    for (const { label, reward, unit } of measures) this.measure(label, reward, { unit });
    return this;
  }

  /** Adds a copy of a model, as it is at this call, for a parameter's `source` to name. Its own submodels come with it. */
  submodel(name: string, model: Model): this {
    const { submodels, ...copy } = structuredClone(model.#complete());
    const own = this.#document.submodels;
    for (const added of [{ name, model: copy }, ...submodels]) {
      const earlier = own.find((other) => other.name === added.name);
      if (!earlier) own.push(added);
      else if (JSON.stringify(earlier) !== JSON.stringify(added))
        throw new ModelError(`There is already another submodel "${added.name}".`);
    }
    return this;
  }

  /** Stops runs from repeating, among their notes, what an import changed or assumed. */
  dismissImportWarnings(): this {
    dismissImportWarnings(this.#document);
    return this;
  }

  /**
   * Solves or simulates, as the model's analysis says.
   *
   * @example
   * ```ts
   * const solution = await unit.run({ set: { mu: 9 }, signal: AbortSignal.timeout(60_000) });
   * solution.value('available'); // 0.9
   * ```
   */
  async run(options: RunOptions = {}): Promise<Solution> {
    return solutionOf(await perform('run', this.#request(options), options));
  }

  /**
   * Solves numerically. Throws if no numeric method applies.
   *
   * @example
   * ```ts
   * const solution = await unit.solve({ times: [0.5, 1] });
   * solution.value('available', 0.5); // 0.7838
   * ```
   */
  async solve(options: Omit<RunOptions, 'engine'> = {}): Promise<Solution> {
    return this.run({ ...options, engine: 'numeric' });
  }

  /**
   * Simulates. Each result has a confidence interval.
   *
   * @example
   * ```ts
   * const solution = await unit.simulate({ times: [0.5], simulation: { runs: 100_000, seed: 1 } });
   * solution.value('available'); // 0.8
   * ```
   */
  async simulate(options: Omit<RunOptions, 'engine'> = {}): Promise<Solution> {
    return this.run({ ...options, engine: 'simulation' });
  }

  /**
   * Runs at every combination of the values. The first parameter changes fastest.
   *
   * @example
   * ```ts
   * const solutions = await unit.sweep({ mu: [1, 3, 9] });
   * solutions.map(({ value }) => value('available')); // [0.5, 0.75, 0.9]
   * ```
   */
  async sweep(vary: Record<string, readonly (number | string)[]>, options: RunOptions = {}): Promise<Solution[]> {
    const name = Object.keys(vary).find((one) => !Array.isArray(vary[one]));
    if (name) throw new ModelError(`The values of "${name}" must be an array.`, { code: 'invalid-option' });
    const lists = Object.entries(vary).map(([key, list]) => [key, list.map((value) => numberOf(`"${key}"`, value))]);
    return (await perform('sweep', { ...this.#request(options), vary: Object.fromEntries(lists) }, options)).map(
      solutionOf,
    );
  }

  /** The minimal cut sets of a measure `P{c}`, where c is that the system is up. The net is not solved. */
  async cutSets(measure: string, options: NetOptions = {}): Promise<CutSets> {
    const { leaves: _, ...found } = await perform(
      'cutSets',
      { ...this.#request(options, NET_OPTIONS), measure },
      options,
    );
    return found;
  }

  /** The cut sets, and the leaves of the condition with their Birnbaum, criticality and Fussell-Vesely importance. */
  async importance(measure: string, options: RunOptions = {}): Promise<Importance> {
    // None of its results is an until, the one kind that the library renames.
    return perform('importance', { ...this.#request(options), measure }, options) as Promise<Importance>;
  }

  /** The condition of a measure as a picture with its probabilities. The file's name ends in `.svg` or `.tex`. */
  async exportDiagram(
    fileName: string,
    measure: string,
    { faultTree, ...options }: RunOptions & { faultTree?: boolean } = {},
  ): Promise<{ text: string }> {
    const kind = faultTree ? 'faultTree' : 'blocks';
    return { text: await perform('diagram', { ...this.#request(options), measure, fileName, kind }, options) };
  }

  /** The studies that were saved with the model. */
  studies(): SavedStudy[] {
    return this.#document.studies.map(describeStudy);
  }

  /**
   * Runs a saved study, as `spn sweep --study` does. A point that fails holds its error, and the others go on.
   *
   * @example
   * ```ts
   * const { model } = await Model.open('unit.spn.json', savedText);
   * const [{ title }] = model.studies();
   * const { points } = await model.runStudy(title);
   * points.map(({ values, value }) => [values.mu, value('available')]); // [[1, 0.5], [3, 0.75]]
   * ```
   */
  async runStudy(title: string, options: StudyOptions = {}): Promise<StudySolution> {
    const request = this.#request(options, STUDY_OPTIONS);
    return studySolutionOf(await perform('study', { ...request, study: findStudy(request.model, title) }, options));
  }

  /**
   * Lists the parameters, colours, subnets, places, transitions and measures. A program is run as far as its net is declared.
   *
   * @example
   * ```ts
   * const { transitions } = await unit.elements();
   * transitions.map(({ name, inputs }) => [name, inputs[0].place]); // [['fail', 'up'], ['repair', 'down']]
   * ```
   */
  async elements(options: NetOptions = {}): Promise<Elements> {
    return perform('elements', this.#request(options, NET_OPTIONS), options);
  }

  /**
   * Lists errors and warnings without solving, as `spn check` does.
   *
   * @example
   * ```ts
   * const { diagnostics } = await unit.measure('broken', '#dwon').check();
   * diagnostics.map(({ severity, element }) => [severity, element]); // [['error', 'broken']]
   * ```
   */
  async check(options: NetOptions = {}): Promise<Check> {
    try {
      this.#complete();
    } catch (error) {
      return { errors: 1, warnings: 0, diagnostics: [{ severity: 'error', ...describeError(error) }], notes: [] };
    }
    return perform('check', this.#request(options, NET_OPTIONS), options);
  }

  /**
   * Finds invariants and structural bounds. It explores nothing, so the net may be unbounded.
   *
   * @example
   * ```ts
   * const { placeInvariants } = await unit.structure();
   * placeInvariants[0].terms.map(({ name }) => name); // ['up', 'down']
   * ```
   */
  async structure(options: NetOptions = {}): Promise<Structure> {
    return perform('structure', this.#request(options, NET_OPTIONS), options);
  }

  /**
   * Explores the whole reachability graph, as `spn reach` does, or counts it on a decision diagram if it is too large.
   * Throws if the net is unbounded, or too large for both.
   *
   * @example
   * ```ts
   * const { markings, dead, reversible } = await unit.reach();
   * [markings, dead, reversible]; // [2, 0, true]
   * ```
   */
  async reach(options: ReachOptions = {}): Promise<Reachability> {
    return perform('reach', this.#request(options, REACH_OPTIONS), options);
  }

  /**
   * Finds a firing sequence to a marking in which the condition holds, or to a `'deadlock'`. It is a shortest one
   * unless `mayBeLonger` is set.
   *
   * @example
   * ```ts
   * await unit.find('#up == 0'); // { found: true, trace: ['fail'], tokens: { up: 0, down: 1 } }
   * ```
   */
  async find(condition: string, options: ReachOptions = {}): Promise<SearchOutcome> {
    return perform('find', { ...this.#request(options, REACH_OPTIONS), condition }, options);
  }

  /**
   * The model in the format that the extension stands for. `notes` lists what the format cannot hold. For a format of
   * several files, such as PRISM's, `files` holds by name those that go beside `text`. With `unfolded`, any format
   * gets the ordinary net that the subnets and colours stand for.
   *
   * @example
   * ```ts
   * const { text } = await unit.export('unit.c');
   * text.includes('place("up")'); // true
   * ```
   */
  async export(
    fileName: string,
    { unfolded, ...options }: CallOptions & { unfolded?: boolean } = {},
  ): Promise<{ text: string; files?: Record<string, string>; notes: string[] }> {
    return perform('export', { fileName, model: this.#complete(), layOut: this.#needsLayout, unfolded }, options);
  }

  /** `known` names the options of a call that takes fewer than a run does. */
  #request(options: RunOptions, known?: string[]): RunRequest {
    if (known) checkOptionNames(options, known);
    const { set, times, inputs, onOutput: _output, onProgress: _progress, signal: _signal, ...analysis } = options;
    const model = this.#complete();
    const steadyState = analysis.steadyState ?? (times?.length ? false : undefined);
    const overrides = overridesOf({ ...analysis, steadyState });
    return {
      model,
      set: set && Object.fromEntries(Object.entries(set).map(([name, to]) => [name, numberOf(`"${name}"`, to)])),
      times: times?.map((time) => numberOf('A time', time)),
      overrides,
      inputs: inputs?.map(String) ?? model.program?.inputs,
    };
  }

  #complete(): Document {
    return withSubnetIds(connect(this.#document, this.#added), this.#addedIds);
  }

  #newId(prefix: string): string {
    if (this.#document.program)
      throw new ModelError('This model is a CSPL program, to which nothing can be added. Change its source.');
    const id = `${prefix}${++this.#count}`;
    if (this.#ids.has(id)) return this.#newId(prefix);
    this.#addedIds.add(id);
    return id;
  }
}
