import { serializeModel } from '../model/file.ts';
import type { Model, Program } from '../model/schema.ts';
import type { Exported, WriteOptions } from './conversion.ts';
import { holdsPrograms, type ExportFormat } from './export-formats.ts';

const whole = (text: string): Exported => ({ text, notes: [] });

const WRITERS: Record<ExportFormat, (model: Model, options: WriteOptions) => Promise<Exported>> = {
  model: async (model) => whole(serializeModel(model)),
  cspl: async (model, { set }) =>
    model.program ? mainFile(model.program) : (await import('./cspl/write.ts')).writeCspl(model, { set }),
  typescript: async (model) => (await import('./typescript/write.ts')).writeTypeScript(model),
  pnml: async (model) => (await import('./pnml/write.ts')).writePnml(model),
  pnpro: async (model) => (await import('./pnpro/write.ts')).writePnpro(model),
  svg: async (model) => whole((await import('./svg/index.ts')).modelToSvg(model)),
  tikz: async (model) => whole((await import('./tikz/index.ts')).modelToTikz(model)),
};

function mainFile({ main, files }: Program): Exported {
  const others = files.filter(({ name }) => name !== main).map(({ name }) => name);
  const notes = others.length > 0 ? [`The program's other files are not in this one: ${others.join(', ')}.`] : [];
  return { text: files.find(({ name }) => name === main)?.text ?? '', notes };
}

/** For a format that cannot hold a program, the program is run as far as its net, and drawn. */
export async function writeAs(format: ExportFormat, model: Model, options: WriteOptions): Promise<Exported> {
  if (!model.program || holdsPrograms(format)) return WRITERS[format](model, options);
  const drawn = await (await import('./cspl/read.ts')).programToDrawing(model);
  const { text, notes } = await WRITERS[format](drawn.model, options);
  return { text, notes: [...drawn.notes, ...notes] };
}
