import { modelToSvg, type Palette } from '../../formats/svg/index.ts';
import { parseModel } from '../../model/file.ts';
import type { Model } from '../../model/schema.ts';
import { CATALOG, type CatalogEntry } from './catalog.ts';

export interface Example extends CatalogEntry {
  model: Model;
  /** The first paragraph of its notes. */
  summary: string;
  /** SVG markup. */
  picture: string;
}

const FILES = import.meta.glob<string>('../../../examples/*.spn.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const THEMED: Palette = {
  ink: 'var(--ink)',
  paper: 'var(--paper)',
  grey: 'var(--border-strong)',
  muted: 'var(--text-muted)',
  note: 'var(--paper)',
};

export const EXAMPLES: Example[] = CATALOG.map((entry) => {
  const model = parseModel(FILES[`../../../examples/${entry.name}.spn.json`]);
  return {
    ...entry,
    model,
    summary: model.notes.split('\n')[0],
    picture: modelToSvg(model, { palette: THEMED, bare: true }),
  };
});

/** Whether every word of the query is somewhere in the example's description. */
export function matches({ model, field, techniques }: Example, query: string): boolean {
  const text = [model.title, model.notes, model.reference, field, ...techniques].join(' ').toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}
