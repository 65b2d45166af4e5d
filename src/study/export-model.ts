import { EXPORT_FORMATS, exportFormatOf } from '../formats/export-formats.ts';
import { writeModel, type Exported } from '../formats/index.ts';
import type { Model } from '../model/schema.ts';

/**
 * As `writeModel`. For a format that needs the values of parameters that have a source, it first runs the model.
 * With `unfolded`, even a format that has subnets or colours gets the ordinary net.
 */
export async function exportModel(name: string, drawn: Model, unfolded = false): Promise<Exported> {
  const model = unfolded ? (await import('../formats/unfolded.ts')).unfoldedModel(drawn) : drawn;
  const format = exportFormatOf(name);
  const needsValues =
    format && EXPORT_FORMATS[format].needsValues && !model.program && model.parameters.some(({ source }) => source);
  const set = needsValues ? (await (await import('./run/run.ts')).run({ model })).parameters : undefined;
  return writeModel(name, model, { set });
}
