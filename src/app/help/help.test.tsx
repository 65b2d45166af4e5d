import { readdirSync, readFileSync } from 'node:fs';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { Markdown } from './Markdown.tsx';
import { PAGES, parsePage, topicOfLink } from './pages.ts';
import { createSearch } from './search.ts';

const topics = new Set(
  PAGES.flatMap(({ name, sections }) => [name, ...sections.map(({ anchor }) => `${name}#${anchor}`)]),
);

test('markup and script in a page stay text', () => {
  const { sections } = parsePage('a', '<img src=x onerror=alert(1)>\n\n[go](javascript:alert(1)) `a < b` & **c**');
  const html = renderToStaticMarkup(<Markdown tokens={sections[0].tokens} page="a" />);
  expect(html).toBe('&lt;img src=x onerror=alert(1)&gt;<p>go <code>a &lt; b</code> &amp; <strong>c</strong></p>');
});

test('search finds beginnings, parts of names and near misses, headings first', () => {
  const search = createSearch([
    parsePage('a', '# A\n\n## Runs\n\nSet `IOP_SIM_RUNS` for uniformization.\n\n## Uniformization\n\nA method.'),
  ]);
  const found = (query: string) => search(query).map(({ topic }) => topic);
  expect(found('uniformisation')).toEqual(['a#uniformization', 'a#runs']);
  expect([found('iop_sim'), found('sim'), found('fluid')]).toEqual([['a#runs'], ['a#runs'], []]);
});

test('every link between pages leads somewhere', () => {
  const links = PAGES.flatMap(({ name }) => {
    const hrefs = [
      ...readFileSync(`docs/${name}.md`, 'utf8')
        .replace(/```[^]*?```|`[^`]*`/g, '')
        .matchAll(/\]\(([^)]+)\)/g),
    ];
    return hrefs.flatMap(([, href]) => topicOfLink(href, name) ?? []);
  });
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((topic) => !topics.has(topic))).toEqual([]);
});

test('every topic that the app names for F1 exists', () => {
  const files = readdirSync('src/app', { recursive: true, encoding: 'utf8' }).filter((name) =>
    /(?<!test)\.tsx?$/.test(name),
  );
  const named = files.flatMap((name) =>
    [...readFileSync(`src/app/${name}`, 'utf8').matchAll(/(?:help=|help: |openHelp\()["']([\w#-]+)["']/g)].map(
      ([, topic]) => topic,
    ),
  );
  expect(named.length).toBeGreaterThan(10);
  expect([...new Set(named)].filter((topic) => !topics.has(topic))).toEqual([]);
});
