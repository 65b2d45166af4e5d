import { EXPORT_FORMATS, exportFormatOf } from '../formats/export-formats.ts';
import { writeModel, type Exported } from '../formats/index.ts';
import type { Model } from '../model/schema.ts';

const UNFOLDED = 'The net is unfolded for the present values of the parameters, and its shape no longer follows them.';

/**
 * As `writeModel`. For a format that needs the values of parameters that have a source, it first runs the model.
 * With `unfolded`, even a format that has subnets or colours gets the ordinary net.
 */
export async function exportModel(name: string, model: Model, unfolded = false): Promise<Exported> {
  const format = exportFormatOf(name);
  const unfolds = unfolded && model.subnets.length + model.colourClasses.length > 0;
  const needsValues =
    format &&
    (unfolds || EXPORT_FORMATS[format].needsValues) &&
    !model.program &&
    model.parameters.some(({ source }) => source);
  const set = needsValues ? (await (await import('./run/run.ts')).run({ model })).parameters : undefined;
  if (!unfolds) return writeModel(name, model, { set });
  const { netWithoutCode, unfoldedModel } = await import('../formats/unfolded.ts');
  const written = await writeModel(name, unfoldedModel(model, netWithoutCode(model, set)), { set, isUnfolded: true });
  return { ...written, notes: [UNFOLDED, ...written.notes] };
}
