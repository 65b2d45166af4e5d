import MiniSearch from 'minisearch';
import type { Page } from './pages.ts';

const MAX_HITS = 30;
const EXCERPT = { before: 30, after: 90 };

export interface Hit {
  topic: string;
  page: string;
  heading: string;
  excerpt: string;
}

/** Finds sections by words, their beginnings or near misses. A word in a heading counts most. */
export function createSearch(pages: readonly Page[]): (query: string) => Hit[] {
  const sections = pages.flatMap(({ name, title, sections }) =>
    sections.map(({ anchor, heading, tokens }) => ({
      topic: anchor === '' ? name : `${name}#${anchor}`,
      page: title,
      heading: heading || title,
      text: tokens
        .map(({ type, raw }) => (type === 'heading' ? '' : raw))
        .join(' ')
        .replace(/\]\([^)]*\)|```\w*|-{3,}|\*\*|[`[]/g, '')
        .replace(/[\s|]+/g, ' '),
    })),
  );
  // A name such as IOP_SIM_RUNS is found whole and by its parts.
  const words = (text: string): string[] => text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const tokenize = (text: string): string[] => words(text).flatMap((word) => [...new Set([word, ...word.split('_')])]);
  const index = new MiniSearch({ fields: ['heading', 'text'], tokenize });

  const options = { prefix: true, fuzzy: 0.15, boost: { heading: 4 }, combineWith: 'AND', tokenize: words } as const;
  return (query) => {
    if (index.documentCount === 0) index.addAll(sections.map((section, id) => ({ ...section, id })));
    return index
      .search(query, options)
      .slice(0, MAX_HITS)
      .map(({ id, terms }) => {
        const { text, ...section } = sections[id as number];
        const at = text.toLowerCase().indexOf(terms[0]);
        const start = at > EXCERPT.before ? text.indexOf(' ', at - EXCERPT.before) + 1 : 0;
        return {
          ...section,
          excerpt: (start > 0 ? '…' : '') + text.slice(start, Math.max(at, 0) + EXCERPT.after).trim(),
        };
      });
  };
}
