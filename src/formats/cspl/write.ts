import { checkModel } from '../../cspl/model-net.ts';
import { findNames } from '../../lang/c/index.ts';
import { ModelError } from '../../lang/model-error.ts';
import { hasColours } from '../../model/colours.ts';
import { CopyTree, hasIndex } from '../../model/copies.ts';
import { describeDiagnostic } from '../../model/diagnostics.ts';
import { importNotes } from '../../model/import-warnings.ts';
import { takesWholeSteps } from '../../model/parameters.ts';
import type { Model } from '../../model/schema.ts';
import { isWithin } from '../../model/subnets.ts';
import type { Exported, WriteOptions } from '../conversion.ts';
import { conditional, named } from '../expression-builders.ts';
import { netWithoutCode, UNFOLDED_COLOURS, unfoldedModel } from '../unfolded.ts';
import { writeCode } from './write/code.ts';
import { MeasureWriter } from './write/measures.ts';
import { NetWriter } from './write/net.ts';
import { numericOptions, planOf, simulationOptions } from './write/options.ts';
import { SensitivityParameters, writeParameters } from './write/parameters.ts';
import { definition, optional, ProgramWriter } from './write/program.ts';
import { comment, supportFor } from './write/support.ts';

/** A drawing as an ANSI C file for SPNP. The notes list what SPNP cannot express. It evaluates no code. */
export function writeCspl(drawn: Model, { set: found = {}, isUnfolded }: WriteOptions = {}): Exported {
  const sourced = drawn.parameters.filter(({ name, source }) => source && Object.hasOwn(found, name));
  const set = Object.fromEntries(sourced.map(({ name }) => [name, found[name]]));
  const error = checkModel(drawn, set).find(({ severity }) => severity === 'error');
  if (error) {
    const { element } = error;
    throw new ModelError(`The model has an error to mend first. ${describeDiagnostic(error)}`, { element });
  }

  const unfolded = netWithoutCode(drawn, set);
  const values = unfolded.parameters;
  const obstacle = hasColours(drawn) ? 'the net has colours.' : obstacleToLoops(drawn);
  const model = obstacle ? unfoldedModel(drawn, unfolded) : withWholeCounts(drawn);
  const { unfolding } = unfolded.definition;
  const writer = new ProgramWriter(model, obstacle ? undefined : unfolding, isUnfolded || unfolding !== undefined);
  if (hasColours(drawn)) writer.notes.add(`${UNFOLDED_COLOURS}.`);
  if (obstacle && drawn.subnets.length > 0)
    writer.notes.add(`The subnets are unfolded for the present counts, and not written as loops: ${obstacle}`);
  const plan = planOf(writer, unfolded.definition);
  const sensitivity = new SensitivityParameters(writer, !plan.simulates && model.analysis.sensitivity);
  const { globals, assignments } = writeParameters(writer, values, new Set(Object.keys(set)));
  const options = plan.simulates ? simulationOptions(writer, plan) : numericOptions(writer, sensitivity.isUsed);
  const net = new NetWriter(writer, sensitivity, new CopyTree(model, values)).write();
  const netFunctions = writer.takeFunctions();
  const final = new MeasureWriter(writer, plan).write();

  const rest = sections(
    globals,
    writeCode(writer),
    netFunctions,
    writer.copies.stock(),
    definition('void options(void)', assignments, options),
    net,
    assertion(writer),
    definition('void ac_init(void)', ['pr_net_info();']),
    definition('void ac_reach(void)', plan.simulates ? [] : ['pr_rg_info();']),
    writer.takeFunctions(),
    final,
  );
  const body = sections(...writer.copies.namingFunctions(), rest);
  for (const note of importNotes(model)) writer.notes.add(note);
  if (model.studies.length + model.plots.length > 0) writer.notes.add('Studies and plots are left out.');
  const heading = sections(model.title, model.notes.trim(), model.reference.trim());
  const caveats = [...writer.notes].join('\n');
  const text = sections(
    heading && comment(heading),
    ...supportFor(body),
    caveats && comment(`Where this differs from the drawing:\n${caveats}`),
    body,
  );
  return { text: `${text}\n`, notes: [...writer.notes] };
}

/** SPNP has no servers, and the enabling degree that stands in for them is written from a transition's own arcs. */
function obstacleToLoops(model: Model): string | undefined {
  const subnetOf = new Map(model.places.map(({ id, subnet }) => [id, subnet]));
  const found = model.transitions.find(
    ({ id, law, servers, subnet }) =>
      law === 'exponential' &&
      servers.trim() !== '1' &&
      model.arcs.some(
        (arc) =>
          arc.transition === id &&
          arc.kind === 'input' &&
          (hasIndex(arc) || !isWithin(model, subnet, subnetOf.get(arc.place))),
      ),
  );
  return found && `"${found.name}" has several servers, and takes tokens from other copies.`;
}

/** A parameter that is a count becomes an `int`, unless C code reads it and would then divide differently. */
function withWholeCounts(model: Model): Model {
  const inCode = new Set(findNames(model.code).map(({ name }) => name));
  const parameters = model.parameters.map((one) =>
    takesWholeSteps(one, model.subnets) && !inCode.has(one.name) ? { ...one, integer: true } : one,
  );
  return { ...model, parameters };
}

function assertion({ model, expressions }: ProgramWriter): string {
  const holds = optional(model.assertion);
  const result = holds ? conditional(holds, named('RES_NOERR'), named('RES_ERROR')) : named('RES_NOERR');
  return definition('int assert(void)', [`return ${expressions.write(result, false).text};`]);
}

const sections = (...parts: string[]): string => parts.filter((part) => part !== '').join('\n\n');
