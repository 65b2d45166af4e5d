import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { unit } from './results.ts';

const SPN = resolve(process.env.SPN_DIST ?? 'dist', 'node/spn.js');

function folderWithModel() {
  const cwd = test.info().outputDir;
  mkdirSync(cwd, { recursive: true });
  const target = { id: 't', kind: 'target', title: 'Four nines', variable: { kind: 'parameter', name: 'mend' } };
  const studies = [{ ...target, from: 1, to: 1e6, measures: ['available'], target: 0.9999 }];
  const model = { format: 'spn-studio', formatVersion: 1, ...unit(), studies };
  writeFileSync(resolve(cwd, 'unit.spn.json'), JSON.stringify(model));
  const spn = (line: string, ...more: string[]) =>
    spawnSync(process.execPath, [SPN, ...line.split(' '), ...more], { cwd, encoding: 'utf8' });
  return { cwd, spn, read: (name: string) => readFileSync(resolve(cwd, name), 'utf8') };
}

test('a sharded sweep, with one shard killed and resumed, merges to the numbers of a single run', async () => {
  const { cwd, spn, read } = folderWithModel();
  const sweep = 'sweep unit.spn.json --vary fail=0.1:10:60:log --vary mend=1:8:15 --only available';
  const file = 'unit.shard-1-of-2.jsonl';
  const lines = () => (existsSync(resolve(cwd, file)) ? read(file).split('\n').length : 0);

  const shard = spawn(process.execPath, [SPN, ...`${sweep} --shard 1/2 --workers 1`.split(' ')], { cwd });
  await expect.poll(lines, { intervals: [5] }).toBeGreaterThan(3);
  shard.kill('SIGKILL');
  await once(shard, 'exit');
  appendFileSync(resolve(cwd, file), '{"unit":8,"poi');
  expect(spn(`${sweep} --shard 2/2`).stdout).toBe('unit.shard-2-of-2.jsonl\n');

  const merge = `merge unit.shard-2-of-2.jsonl ${file}`;
  expect(spn(merge)).toMatchObject({ status: 1, stderr: expect.stringContaining('unfinished: 1/2') });
  expect(spn(`${sweep} --set fail=2 --shard 1/2`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('other work'),
  });
  expect(spn(`${sweep} --shard 1/2`)).toMatchObject({ status: 0, stderr: expect.stringContaining('Resuming') });
  const merged = spn(merge);
  expect(merged.stdout.split('\n')).toHaveLength(902);
  expect(merged).toMatchObject({ status: 0, stdout: spn(sweep).stdout });
  expect(JSON.parse(read('unit.results.json')).study.points).toHaveLength(900);
});

test('spn sweep runs a saved study, writes its files and refuses wrong usage', () => {
  const { spn, read } = folderWithModel();
  const found = spn('sweep unit.spn.json --json --out a.html --out a.svg --study', 'Four nines');
  expect(JSON.parse(found.stdout).solution.value).toBeCloseTo(9999, 3);
  expect(read('a.html')).toContain(
    read('a.svg')
      .match(/>[^<>]+<\/text>/g)!
      .at(-1),
  );

  const { status, stdout } = spn('sweep unit.spn.json --vary mend=3,-1 --only available');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^mend,available,.*\n3,0\.75\d*,.*\n-1,,.*failed: /)]);
  for (const flags of ['', ' --vary mend=x', ' --vary mend=1 --shard 0/2', ' --vary mend=1 --out unit.spn.json'])
    expect(spn(`sweep unit.spn.json${flags}`).status).toBe(2);
});
