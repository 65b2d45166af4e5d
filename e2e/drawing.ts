import type { Page } from '@playwright/test';
import { chooseMenu, expect } from './helpers.ts';

/** In pixels of the window. */
export type Spot = { x: number; y: number };
/** A node by its name, or a spot. */
export type Target = string | Spot;

const TOOL_KEYS = { place: 'p', fluid: 'l', timed: 't', immediate: 'i' };

export const canvas = (page: Page) => page.getByRole('application', { name: 'Canvas' });
export const inspector = (page: Page) => page.locator('.inspector');
export const field = (page: Page, label: string) => inspector(page).getByLabel(label, { exact: true });

export function node(page: Page, name: string) {
  const named = (kind: string) => canvas(page).getByRole('img', { name: `${kind} ${name}`, exact: true });
  return named('Place').or(named('Transition'));
}

export async function newNet(page: Page) {
  await chooseMenu(page, 'File', 'New net');
  await expect(page.getByText('Double-click to add a place', { exact: true })).toBeVisible();
}

/** A spot by its distance from the middle of the canvas. */
export async function spot(page: Page, dx: number, dy: number): Promise<Spot> {
  const box = (await canvas(page).boundingBox())!;
  return { x: box.x + box.width / 2 + dx, y: box.y + box.height / 2 + dy };
}

export async function centre(page: Page, target: Target): Promise<Spot> {
  if (typeof target !== 'string') return target;
  // The view follows a change of the panels in the next frame.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const box = (await node(page, target).boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** A spot on the band around a node, from which an arc is drawn. It is to the node's right. */
export async function rim(page: Page, name: string): Promise<Spot> {
  const box = (await node(page, name).boundingBox())!;
  return { x: box.x + box.width / 2 + Math.max(box.width / 2, 7) + 3, y: box.y + box.height / 2 };
}

export async function midway(page: Page, from: Target, to: Target): Promise<Spot> {
  const [a, b] = [await centre(page, from), await centre(page, to)];
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

export async function click(page: Page, target: Target, options?: Parameters<Page['mouse']['click']>[2]) {
  const { x, y } = await centre(page, target);
  await page.mouse.click(x, y, options);
}

/** `during` runs before the button is released. */
export async function drag(page: Page, from: Target, to: Target, during?: () => Promise<unknown>) {
  const [start, end] = [await centre(page, from), await centre(page, to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 3 });
  await during?.();
  await page.mouse.up();
}

async function withTool(page: Page, key: string, draw: () => Promise<void>) {
  await canvas(page).focus();
  await page.keyboard.press(key);
  await draw();
  await page.keyboard.press('v');
}

/** Types into the field that is open on the canvas, and closes it. */
export async function typeInPlace(page: Page, text: string) {
  const editor = page.locator('.canvas-editor').getByRole('textbox');
  await expect(editor).toBeFocused();
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
  await expect(editor).toBeHidden();
}

/** Adds a node with its tool, at a distance from the middle of the canvas. It is left selected. */
export async function addNode(page: Page, kind: keyof typeof TOOL_KEYS, name: string, dx: number, dy: number) {
  await withTool(page, TOOL_KEYS[kind], async () => click(page, await spot(page, dx, dy)));
  await page.keyboard.press('F2');
  await typeInPlace(page, name);
  await expect(node(page, name)).toBeVisible();
}

/** Draws an arc with its tool. It is left selected. */
export async function addArc(page: Page, from: string, to: string, kind: 'arc' | 'inhibitor' = 'arc') {
  await withTool(page, kind === 'arc' ? 'a' : 'o', () => drag(page, from, to));
}

/** Sets a place's tokens or level, or a transition's rate, by a double click on it. */
export async function setValue(page: Page, name: string, text: string) {
  await click(page, name, { clickCount: 2 });
  await typeInPlace(page, text);
}
