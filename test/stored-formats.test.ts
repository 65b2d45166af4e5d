import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseModel } from '../src/model/file.ts';
import { FORMAT_VERSION } from '../src/model/schema.ts';

// These files stand for what users have saved. Never edit one: add a file with each new format, and a migration.
const FILES = readdirSync('test/stored');

test('there is a stored file of every format version', () => {
  const versions = new Set(FILES.map((name) => Number(/^format-(\d+)/.exec(name)[1])));
  expect(versions).toEqual(new Set(Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1)));
});

test.each(FILES)('%s opens with nothing lost', (name) => {
  const text = readFileSync(`test/stored/${name}`, 'utf8');
  const { format: _format, formatVersion: _version, ...content } = JSON.parse(text);
  expect(parseModel(text)).toMatchObject(content);
});
