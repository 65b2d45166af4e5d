import type { Imported, ReadOptions, SourceFile } from '../src/formats/conversion.ts';
import { NetChoiceError } from '../src/formats/foreign/choose-net.ts';
import { readModel } from '../src/formats/index.ts';
import { packModel, unpackModel } from '../src/formats/link/index.ts';
import { AmbiguityError, type ColumnOptions, type Question } from '../src/formats/measured-times/options.ts';
import { readProgram } from '../src/formats/program.ts';
import type { Model } from '../src/model/schema.ts';
import { exportModel } from '../src/study/export-model.ts';
import type { FittedTimes } from '../src/study/fit-times.ts';
import { keepMessagesFromElk } from './browser.ts';
import { serve } from './serve.ts';

keepMessagesFromElk();

/** A larger unfolded net is not drawn, or is left as copies of the drawing side by side. */
const UNFOLDED = { nodes: 1000, arcs: 4000, arcsLaidOut: 300 };

const service = {
  /** A refusal that offers the file's other nets is returned and not thrown, since an error's details cannot hold them. */
  async read(
    { name, bytes }: SourceFile,
    options: ReadOptions,
  ): Promise<Imported | { refusal: string; nets: string[] }> {
    try {
      return await readModel(name, bytes, options);
    } catch (error) {
      if (error instanceof NetChoiceError && error.nets.length > 0) return { refusal: error.message, nets: error.nets };
      throw error;
    }
  },
  readProgram,
  write: exportModel,
  layOut: async (model: Model): Promise<Model> => (await import('../src/formats/layout/index.ts')).layOut(model),
  async unfold(
    model: Model,
    set: Record<string, number>,
  ): Promise<{ places: number; transitions: number; drawing?: Model }> {
    const { netWithoutCode, unfoldedModel } = await import('../src/formats/unfolded.ts');
    const net = netWithoutCode(model, set);
    const [places, transitions] = [net.definition.places.length, net.definition.transitions.length];
    if (places + transitions > UNFOLDED.nodes) return { places, transitions };
    const flat = { ...unfoldedModel(model, net), annotations: [] };
    flat.arcs = flat.arcs.filter(
      ({ kind, multiplicity, slope }) => kind === 'inhibitor' || multiplicity !== '0' || slope !== '',
    );
    if (flat.arcs.length > UNFOLDED.arcs) return { places, transitions };
    return {
      places,
      transitions,
      drawing: flat.arcs.length > UNFOLDED.arcsLaidOut ? flat : await service.layOut(flat),
    };
  },
  /** A question is returned and not thrown, for the same reason. */
  async fit(table: string, options?: ColumnOptions): Promise<FittedTimes | { question: Question }> {
    const { fitTimes } = await import('../src/study/fit-times.ts');
    try {
      return fitTimes(table, options);
    } catch (error) {
      if (error instanceof AmbiguityError) return { question: error.question };
      throw error;
    }
  },
  packModel,
  unpackModel,
};

export type FileService = typeof service;

serve(() => service);
