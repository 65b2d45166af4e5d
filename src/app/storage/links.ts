/** What follows `#` in a link, before the packed model: it opens in the editor, or in the reading view. */
export const LINK_PREFIXES = { edit: '#model=', read: '#read=' };

export type LinkKind = keyof typeof LINK_PREFIXES;

/** The packed model in the page's address, if that is a link of this kind. */
export function packedInAddress(kind: LinkKind): string | undefined {
  const prefix = LINK_PREFIXES[kind];
  return location.hash.startsWith(prefix) ? location.hash.slice(prefix.length) : undefined;
}

export function linkTo(kind: LinkKind, packed: string): string {
  return location.href.replace(/#.*/, '') + LINK_PREFIXES[kind] + packed;
}
