import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runC } from './testing/run-c.ts';

const folder = new URL('./testing/programs/', import.meta.url);
const read = (name: string) => readFileSync(new URL(name, folder), 'utf8');
const names = readdirSync(folder);
const headers = names.filter((name) => name.endsWith('.h')).map((name) => ({ name, text: read(name) }));

// testing/record.sh writes the .txt files.
test.each(names.filter((name) => name.endsWith('.c')))('%s prints what it does under gcc', (name) => {
  expect(runC(read(name), headers)).toBe(read(name.replace(/c$/, 'txt')));
});
