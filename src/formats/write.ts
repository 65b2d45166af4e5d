import { serializeModel } from '../model/file.ts';
import type { Model } from '../model/schema.ts';
import type { Exported, WriteOptions } from './conversion.ts';
import type { ExportFormat } from './export-formats.ts';

const whole = (text: string): Exported => ({ text, notes: [] });

const WRITERS: Record<string, (model: Model) => Promise<Exported>> = {
  model: async (model) => whole(serializeModel(model)),
  pnml: async (model) => (await import('./pnml/write.ts')).writePnml(model),
  pnpro: async (model) => (await import('./pnpro/write.ts')).writePnpro(model),
  tikz: async (model) => whole((await import('./tikz/index.ts')).modelToTikz(model)),
  svg: async (model) => whole((await import('./svg/index.ts')).modelToSvg(model)),
};

export async function writeAs(format: ExportFormat, model: Model, _options: WriteOptions): Promise<Exported> {
  return WRITERS[format](model);
}
