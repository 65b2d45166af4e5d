import { Lexer, type Token } from 'marked';

export interface Section {
  /** Blank for what comes before the first heading under the title. */
  anchor: string;
  heading: string;
  tokens: Token[];
}

export interface Page {
  name: string;
  title: string;
  sections: Section[];
}

/** From first steps to reference. A page that is not named here follows them. */
// prettier-ignore
const ORDER = [
  'tutorial', 'glossary', 'workspace', 'editor', 'expressions', 'subnets', 'colours', 'distributions', 'fluid', 'methods', 'results', 'diagrams', 'simulation', 'studies', 'debugger',
  'saving', 'exchange', 'model-checkers', 'from-spnp', 'conversions', 'c-language', 'command-line', 'scripts', 'clusters', 'library', 'file-format', 'limits',
];

/** As GitHub makes a heading's anchor, so that one link serves both there and here. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function parsePage(name: string, markdown: string): Page {
  const page: Page = { name, title: name, sections: [{ anchor: '', heading: '', tokens: [] }] };
  for (const token of new Lexer().lex(markdown)) {
    if (token.type === 'heading') {
      const heading = (token.text as string).replaceAll('`', '');
      if (token.depth === 1) page.title = heading;
      else page.sections.push({ anchor: anchorOf(heading), heading, tokens: [] });
    }
    page.sections.at(-1)!.tokens.push(token);
  }
  return page;
}

const sources = import.meta.glob<string>('../../../docs/*.md', { eager: true, query: '?raw', import: 'default' });
const rank = ({ name }: Page): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);

export const PAGES: Page[] = Object.entries(sources)
  .map(([path, markdown]) => parsePage(path.replace(/^.*\/|\.md$/g, ''), markdown))
  .sort((a, b) => rank(a) - rank(b));

/** The topic that a link in the page called `from` leads to, if it stays within the help. */
export function topicOfLink(href: string, from: string): string | undefined {
  const match = /^(?:(?:\.\/)?([\w-]+)\.md)?(#.*)?$/.exec(href);
  return match ? (match[1] ?? from) + (match[2] ?? '') : undefined;
}
