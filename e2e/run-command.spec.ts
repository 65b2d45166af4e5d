import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';

const SPN = resolve(process.env.SPN_DIST ?? 'dist', 'node/spn.js');
const QUEUE = 'examples/mmmb.spn.json';

const spn = (...args: string[]) => spawnSync(process.execPath, [SPN, ...args], { encoding: 'utf8' });
const resultsOf = (...args: string[]) => JSON.parse(spn('run', '--json', ...args).stdout).results;

function scratchFile(name: string, text: string) {
  mkdirSync(test.info().outputDir, { recursive: true });
  writeFileSync(test.info().outputPath(name), text);
  return test.info().outputPath(name);
}

test('run prints a table, or JSON with the flags applied', () => {
  expect(spn('run', 'examples/molloy.spn.json')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\n +mean\(p0\) +0\.44972948\d+\n/),
  });

  // One server and no waiting room: a two-state chain.
  const flags = ['--set', 'm=1', '--set', 'b=1', '--measure', 'idle=#jobs == 0'];
  const idle = (...more: string[]) => resultsOf(QUEUE, ...flags, ...more).filter(({ label }) => label === 'idle');
  const exact = (time: number) => expect.closeTo((0.8 + 2 * Math.exp(-2.8 * time)) / 2.8, 9);
  expect(idle().at(-1)).toMatchObject({ time: null, value: exact(Infinity), status: 'converged' });
  expect(idle('--time', '1', '--steps', '2')).toMatchObject([0, 0.5, 1].map((time) => ({ time, value: exact(time) })));
  expect(idle('--sensitivity').at(-1).derivatives.lambda).toBeCloseTo(-0.8 / 2.8 ** 2, 9);
});

test('a simulation gives the same numbers on one thread and on two', () => {
  const simulate = (workers: string) =>
    resultsOf(QUEUE, '--simulate', '--time', '100', '--runs', '30000', '--workers', workers);
  const [first] = simulate('1');
  expect(simulate('2')[0]).toEqual(first);
  expect(Math.abs(first.value - 4.47756)).toBeLessThan(first.interval[1] - first.interval[0]);
});

test('an error exits with 1 and wrong usage with 2, each with a cause and no stack trace', () => {
  const text = readFileSync(QUEUE, 'utf8');
  const cases: [string[], number, string][] = [
    [['run', 'missing.spn.json'], 1, 'there is no such file'],
    [['run', scratchFile('cut.spn.json', text.slice(0, 300))], 1, 'The file is damaged'],
    [['run', QUEUE, '--set', 'lamda=1'], 1, 'Did you mean "lambda"?'],
    [['run', QUEUE, '--set', 'mu=-1'], 1, 'Transition "serve", rate: This must not be negative'],
    [['run', QUEUE, '--measure', 'x=#job'], 1, 'Did you mean "jobs"?'],
    [['run', QUEUE, '--set', 'b=1e6', '--max-markings', '1000'], 1, '"jobs" (1,000 tokens so far) keeps growing'],
    [['run', QUEUE, '--set', 'lambda'], 2, 'NAME=VALUE'],
    [['run', QUEUE, '--time', 'soon'], 2, 'a time of 0 or more'],
    [['run'], 2, 'missing required argument'],
    [['solve', QUEUE], 2, 'unknown command'],
  ];
  for (const [args, status, cause] of cases) {
    const outcome = spn(...args);
    expect(outcome, args.join(' ')).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(cause) });
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
  }
});

test('ide says when its port is taken', ({ baseURL }) => {
  expect(spn('ide', '--no-open', '--port', new URL(baseURL!).port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
});

test('a large chain gives the same digits with a second thread as without', () => {
  for (const [flags, throughput] of [
    [[], 0.2758897531],
    [['--time', '20', '--steps', '1'], 0.295481844],
  ] as const) {
    const [alone, assisted] = ['1', '2'].map((workers) =>
      resultsOf('examples/kanban.spn.json', '--workers', workers, ...flags),
    );
    expect(assisted).toEqual(alone);
    expect(alone[0].value).toBeCloseTo(throughput, 8);
  }
});
