import type { Model } from '../model/schema.ts';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

/** The tools that write the same timing label in PNML and mean different things by it. */
export const READINGS = { prom: 'ProM', pm4py: 'PM4Py' } as const;
export type Reading = keyof typeof READINGS;

export interface ReadOptions {
  /** Whose meaning to give to a `StochasticPetriNet` label. The default is the tool that seems to have written it. */
  reading?: Reading;
  /** Of a file that holds several nets, the name of the one to read. The default is the first. */
  net?: string;
  /** The `.def` file that belongs to a `.net` file of GreatSPN. */
  def?: Uint8Array;
  /** False skips all work on the drawing, for a model that is only to be analysed. */
  layout?: boolean;
}

export interface WriteOptions {
  /** Values for the parameters that have a source, as a run found them. See `Format.needsValues`. */
  set?: Record<string, number>;
  /** Of the file, without its folders. Any files beside it are named after it. */
  name?: string;
  /** The model is what another unfolds to, so brackets in its names hold copies and colours. */
  isUnfolded?: boolean;
}

export interface Imported {
  model: Model;
  /** All that the conversion dropped or assumed. */
  notes: string[];
  /** The names of the nets in the file, when it holds several. */
  nets?: string[];
  /** The one that was taken, if the file can be read in two ways. */
  reading?: Reading;
}

export interface Exported {
  text: string;
  /** Of a format that takes several files: by name, the texts of those that go beside this one. */
  files?: Record<string, string>;
  /** All that the conversion dropped or assumed. */
  notes: string[];
}

/** A file's name without its folders and its extension. */
export function stemOf(name: string): string {
  return name.replace(/^.*[/\\]/, '').replace(/(\.spn)?\.\w+$/i, '');
}
