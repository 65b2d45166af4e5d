import type { Page } from '@playwright/test';
import type { Model, ModelInput } from '../src/model/schema.ts';
import { canvas, centre, node } from './drawing.ts';
import { expect, openApp, openModel } from './helpers.ts';

const at = (x: number, y: number) => ({ position: { x, y } });

export const QUEUE: ModelInput = {
  parameters: [{ id: 'lambda', name: 'lambda', value: '2' }],
  places: [
    { id: 'queue', name: 'queue', ...at(140, 0) },
    { id: 'spare', name: 'spare', initial: '1', ...at(140, 160) },
  ],
  transitions: [
    { id: 'arrive', name: 'arrive', arguments: { rate: 'lambda' }, guard: '#queue < 4', ...at(0, 0) },
    { id: 'serve', name: 'serve', arguments: { rate: '3' }, ...at(280, 0) },
  ],
  arcs: [
    { id: 'in', kind: 'output', place: 'queue', transition: 'arrive' },
    { id: 'out', kind: 'input', place: 'queue', transition: 'serve' },
  ],
};

/** At actual size, so that a pixel of the window is one of the drawing. */
export async function openQueue(page: Page, more: ModelInput = {}) {
  await openApp(page);
  await openModel(page, { ...QUEUE, ...more });
  await expect(node(page, 'spare')).toBeVisible();
  await canvas(page).press('Shift+0');
  await expect(page.getByRole('button', { name: /^Zoom: 100%/ })).toBeVisible();
}

export async function beside(page: Page, name: string, dx: number, dy: number) {
  const { x, y } = await centre(page, name);
  return { x: x + dx, y: y + dy };
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

export function arcsOf({ places, transitions, arcs }: Model) {
  const names = new Map([...places, ...transitions].map(({ id, name }) => [id, name]));
  return arcs.map(
    ({ kind, place, transition }) =>
      `${names.get(place)} ${{ input: '>', output: '<', inhibitor: 'o' }[kind]} ${names.get(transition)}`,
  );
}

export const positionsOf = ({ places, transitions }: Model) =>
  Object.fromEntries([...places, ...transitions].map(({ name, position: { x, y } }) => [name, [x, y]]));
