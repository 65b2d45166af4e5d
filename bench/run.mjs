// The benchmark of docs/performance.md: npm run bench [-- PART...]. It needs gcc, Linux and a quiet machine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { ensureInstalled, run } from '../scripts/shell.mjs';

const PARTS = [
  'solver',
  'shapes',
  'general',
  'colours',
  'symbolic',
  'structured',
  'simulation',
  'editor',
  'debugger',
  'slider',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const unknown = chosen.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${PARTS.join(', ')}.`);

ensureInstalled();
// SPN_DIST names a build to measure as it is.
if (!process.env.SPN_DIST) run('npm run build');
const { chromium } = await import('@playwright/test');
const { chromiumArguments, ensureChromium } = await import('../scripts/browsers.mjs');

const spn = resolve(process.env.SPN_DIST ?? 'dist', 'node/spn.js');
const server = spawn(process.execPath, [spn, 'ide', '--port', '0', '--no-open']);
process.on('exit', () => server.kill());
const [url] = /http\S+/.exec(String(await once(server.stdout, 'data')));
const browser = await chromium.launch({ executablePath: ensureChromium(), args: chromiumArguments });

async function newPage() {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
  page.setDefaultTimeout(300_000);
  return page;
}

console.log('| Work | Measured | Target |\n| --- | --- | --- |');
for (const part of chosen) {
  const page = await newPage();
  const { measure } = await import(`./${part}.mjs`);
  for (const { work, value, unit, target = '' } of await measure({ page, newPage, url, spn }))
    console.log(`| ${work} | ${Number(value.toPrecision(3))} ${unit} | ${target} |`);
  await page.close();
}
await browser.close();
server.kill();
