import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const MINUTE = 60_000;
const scratch = mkdtempSync(join(tmpdir(), 'spn-package-'));
// What an outer npm or build set must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|SPN_DIST|NODE_ENV)/.test(name),
  ),
);

async function sh(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

const NPM_FLAGS = ['--prefer-offline', '--no-audit', '--no-fund'];

async function install(name: string, source: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await sh(folder, 'npm', 'install', source, ...NPM_FLAGS);
  return folder;
}

const folders: Record<string, string> = {};

beforeAll(async () => {
  // A repository of the files as they now are, committed or not.
  const repository = join(scratch, 'repository');
  const isSource = (name: string) => !['.git', 'node_modules', 'dist', 'test-results'].includes(name);
  for (const name of readdirSync('.').filter(isSource)) cpSync(name, join(repository, name), { recursive: true });
  await sh(repository, 'git', 'init');
  await sh(repository, 'git', 'add', '.');
  await sh(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '-m',
    'Test',
  );
  folders['a git URL'] = await install('git', `git+${pathToFileURL(repository)}`);

  // The build that the git install just made is packed, to save a second one.
  cpSync(join(folders['a git URL'], 'node_modules/spn-studio/dist'), join(repository, 'dist'), { recursive: true });
  await sh(repository, 'npm', 'pkg', 'delete', 'scripts.prepare');
  await sh(repository, 'npm', 'pack', '--pack-destination', scratch);
  folders['npm pack'] = await install(
    'pack',
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
    ),
  );
  rmSync(repository, { recursive: true });
}, 10 * MINUTE);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const USER_CODE = `
import { Model, type Solution } from 'spn-studio';

const model = new Model().place('up', 1).place('down');
model.transition('fail', { rate: 1, inputs: ['up'], outputs: ['down'] });
model.transition('repair', { rate: 3, inputs: ['down'], outputs: ['up'] });
const solution: Solution = await model.solve();
console.log(solution.value('mean(up)'));

// @ts-expect-error The types are real ones, and not any.
export const misuse = () => model.place(7);
`;

describe.each(['a git URL', 'npm pack'])('installed from %s', (source) => {
  const spn = () => join(folders[source], 'node_modules/.bin/spn');

  test('spn converts and solves, and simulates on threads', async () => {
    await sh(folders[source], spn(), 'convert', 'node_modules/spn-studio/examples/molloy.spn.json', 'molloy.pnml');
    const meanOfP0 = async (...flags: string[]) => {
      const { results } = JSON.parse(await sh(folders[source], spn(), 'run', 'molloy.pnml', '--json', ...flags));
      return results.findLast(({ label }: { label: string }) => label === 'mean(p0)').value;
    };
    expect(await meanOfP0()).toBeCloseTo(0.449729486023, 9);
    expect(await meanOfP0('--simulate', '--seed', '1', '--workers', '2')).toBeCloseTo(0.45, 1);
  });

  test('spn ide serves the app', async () => {
    const server = spawn(spn(), ['ide', '--port', '0', '--no-open'], { cwd: folders[source], env });
    try {
      const [line] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
      const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))![0];
      const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())![1];
      expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
    } finally {
      server.kill();
    }
  });

  test('the library type-checks and runs', async () => {
    writeFileSync(join(folders[source], 'use.ts'), USER_CODE);
    await sh(
      folders[source],
      resolve('node_modules/.bin/tsc'),
      'use.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
    );
    expect(Number(await sh(folders[source], process.execPath, 'use.js'))).toBeCloseTo(0.75, 12);
  });
});
