import { expect, test } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { findFirefox } from '../scripts/browsers.mjs';
import { linkTo } from './helpers.ts';
import { LARGE } from './large-net.ts';

// Playwright needs a Firefox of its own making. Puppeteer drives a stock one, over WebDriver BiDi.
test('Firefox loads within the policy, solves, keeps an edit and opens the debugger', async ({ baseURL }) => {
  const executablePath = findFirefox();
  const missing = 'No Firefox is on the PATH, and SPN_FIREFOX names none.';
  test.skip(!executablePath && !process.env.CI, missing);
  expect(executablePath, missing).toBeDefined();
  const browser = await launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: { width: 1440, height: 900 },
    timeout: 90_000,
  });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.evaluateOnNewDocument(() =>
      addEventListener('securitypolicyviolation', ({ blockedURI }) => console.error(`Blocked: ${blockedURI}`)),
    );
    const shown = expect.poll(() => page.evaluate(() => document.body.innerText));
    await page.goto(baseURL!);
    await shown.toContain('4.47756');

    await page.type('.app-title', 'Mine: ');
    await page.reload();
    await expect.poll(() => page.title()).toContain('Mine: ');
    await page.click('::-p-text(Debugger)');
    await shown.toMatch(/M0\s+tangible/);

    await page.evaluate((link) => location.assign(link), linkTo(LARGE));
    await shown.toContain('No results yet');
    await page.click('.run-button');
    await shown.toMatch(/^up0\s+0\.75/m);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
