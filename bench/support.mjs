import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '..');
export const SCRATCH = mkdtempSync(join(tmpdir(), 'spn-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs `round` several times and takes the median of each figure, so that all of them meet the same noise. */
export async function medians(rounds, round) {
  const all = [];
  while (all.length < rounds) all.push(await round());
  return Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((figures) => figures[key]))]));
}

export function compileBaseline() {
  const binary = join(SCRATCH, 'baseline');
  execFileSync('gcc', ['-O3', join(ROOT, 'bench/kanban_baseline.c'), '-lm', '-o', binary]);
  return binary;
}

/** The wall time of a whole process. */
export function timed(command, args) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

/** Runs `spn COMMAND` on a copy of a model, since a program writes files beside itself. */
export function timedSpn(spn, command, model, ...flags) {
  const copy = join(SCRATCH, basename(model));
  copyFileSync(resolve(ROOT, model), copy);
  const { seconds, stdout, stderr } = timed(process.execPath, [
    '--import',
    REPORT_PEAK,
    spn,
    command,
    copy,
    '--json',
    ...flags,
  ]);
  return {
    seconds,
    megabytes: (Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)[1]) * 1024) / 1e6,
    report: JSON.parse(stdout),
  };
}

/** A fast wrong answer is no result. */
export function checkClose(what, value, expected, tolerance = 1e-6) {
  if (!(Math.abs(value / expected - 1) <= tolerance)) throw new Error(`${what} is ${value}, not ${expected}.`);
}

/** Opens a file, given as text or as a model, through File > Import. */
export async function importFile(page, name, content) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('menubar').getByRole('menuitem', { name: 'File' }).click();
  await page.getByRole('menuitem', { name: /^Import/ }).click();
  const buffer = Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  await (await chooser).setFiles({ name, mimeType: '', buffer });
}
