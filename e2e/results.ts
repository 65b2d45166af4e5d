import type { Page } from '@playwright/test';
import type { ModelInput } from '../src/model/schema.ts';
import { downloadOf, expect } from './helpers.ts';

/** A unit that fails at `fail` and is mended at `mend`, so that its availability is mend / (fail + mend). */
export function unit(rest: ModelInput = {}): ModelInput {
  const arcs = [
    ['input', 'up', 'fails'],
    ['output', 'down', 'fails'],
    ['input', 'down', 'mends'],
    ['output', 'up', 'mends'],
  ] as const;
  return {
    parameters: [
      { id: 'fail', name: 'fail', value: '1' },
      { id: 'mend', name: 'mend', value: '4' },
    ],
    places: [
      { id: 'up', name: 'up', initial: '1', position: { x: 0, y: 0 } },
      { id: 'down', name: 'down', position: { x: 240, y: 0 } },
    ],
    transitions: [
      { id: 'fails', name: 'fails', arguments: { rate: 'fail' }, position: { x: 120, y: -60 } },
      { id: 'mends', name: 'mends', arguments: { rate: 'mend' }, position: { x: 120, y: 60 } },
    ],
    arcs: arcs.map(([kind, place, transition], at) => ({ id: `arc${at}`, kind, place, transition })),
    measures: [{ id: 'available', label: 'available', reward: '#up' }],
    ...rest,
  };
}

/** Takes an offer of the Measures panel, and names the measure once its field has the focus. */
export async function addMeasure(page: Page, offer: string, label: string) {
  await page.getByRole('button', { name: 'Add measure', exact: true }).click();
  await page.getByRole('button', { name: new RegExp(`^${offer}`) }).click();
  await expect(page.locator('input:focus')).toHaveValue('measure');
  await page.keyboard.type(label);
  await page.keyboard.press('Enter');
}

/** A measure's value, in any of the tables of a run. */
export const resultValue = (page: Page, label: string) =>
  page.locator(`.result-tables button[name=${JSON.stringify(label)}]`);

/** The row of a measure or, if that is a standard one, of its place or transition. */
export function resultRow(page: Page, label: string) {
  return page.getByRole('row').filter({ has: page.locator(`button[name=${JSON.stringify(label)}]`) });
}

/** With all its digits, or rather the twelve that rounding leaves alone. */
export async function valueOf(page: Page, label: string) {
  return Number(Number(await resultValue(page, label).getAttribute('value')).toPrecision(12));
}

/** The evidence that is stated once for the results. */
export const evidenceOf = (page: Page) => page.locator('.evidence-line').first();

interface Trace {
  x: number[];
  y: number[];
  z?: number[][];
  fill?: string;
}

/** What plotly has been given to draw. */
export function curvesOf(page: Page): Promise<Trace[]> {
  return page.locator('.plot-canvas').evaluate((plot) => (plot as unknown as { data?: Trace[] }).data ?? []);
}

export function exportAs(page: Page, item: string) {
  return downloadOf(page, async () => {
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await page.getByRole('menuitem', { name: item }).click();
  });
}
