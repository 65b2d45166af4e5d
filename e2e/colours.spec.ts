import { canvas, click, drag, field, inspector, newNet, node, spot, typeInPlace } from './drawing.ts';
import { press } from './editor-queue.ts';
import { chooseMenu, expect, openApp, run, showView, test } from './helpers.ts';
import { valueOf } from './results.ts';

/**
 * The product form of three gold and two silver customers, who think for a mean time of 1 and share one processor that
 * serves them at the rates 4 and 2: the mean numbers at the processor.
 */
function productForm(): number[] {
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  let [total, gold, silver] = [0, 0, 0];
  for (let g = 0; g <= 3; g++)
    for (let s = 0; s <= 2; s++) {
      const atProcessor = factorial(g + s) / (factorial(g) * 4 ** g * factorial(s) * 2 ** s);
      const weight = atProcessor / (factorial(3 - g) * factorial(2 - s));
      [total, gold, silver] = [total + weight, gold + g * weight, silver + s * weight];
    }
  return [gold / total, silver / total];
}

test('a queue with two classes of customers is drawn folded, and gives the product form', async ({ page }) => {
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await openApp(page);
  await newNet(page);
  const cycle = Object.entries({ think: [-140, 0], submit: [0, -80], queue: [140, 0], serve: [0, 80] });
  const spots = await Promise.all(cycle.map(([, [dx, dy]]) => spot(page, dx, dy)));
  await click(page, spots[0], { clickCount: 2 });
  await press(page, 'a');
  for (const [i, [name]] of cycle.entries()) {
    await press(page, 'F2');
    await typeInPlace(page, name);
    await drag(page, spots[i], spots[(i + 1) % spots.length]);
  }
  await press(page, 'v');
  await click(page, 'think');
  await expect(field(page, 'Tokens')).toBeVisible();
  await expect(field(page, 'Domain')).toBeHidden();

  await chooseMenu(page, 'Insert', 'Colour class');
  await expect(page.getByLabel('Name of C', { exact: true })).toBeFocused();
  await page.keyboard.type('Kind');
  await page.keyboard.press('Enter');
  await page.getByLabel('Colours of Kind').fill('{gold, silver}');
  for (const name of ['queue', 'think']) {
    await click(page, name);
    await expect(field(page, 'Name')).toHaveValue(name);
    await field(page, 'Domain').selectOption('Kind');
  }
  await expect(canvas(page).getByText('<x>', { exact: true })).toHaveCount(4);
  await field(page, 'Tokens').fill('3<gold> + 2<bronze>');
  await expect(inspector(page)).toContainText('There is no colour or variable "bronze"');
  await field(page, 'Tokens').fill('3<gold> + 2<s');
  await page.getByRole('option', { name: /^silver/ }).click();
  await page.keyboard.type('>');
  await expect(node(page, 'think')).toHaveText('GGGSS');
  await click(page, 'submit');
  await field(page, 'Servers').fill('INFINITY');
  await click(page, 'serve');
  await expect(field(page, 'Name')).toHaveValue('serve');
  await field(page, 'Rate').fill('(x == gold ? 4 : 2) * #queue[x] / #queue');

  const [gold, silver] = productForm();
  await run(page);
  await expect.poll(() => valueOf(page, 'mean(queue)')).toBeCloseTo(gold + silver, 7);
  await page.getByRole('table', { name: 'Places' }).getByRole('button', { name: 'queue', exact: true }).click();
  await button('Run again, colour by colour').click();
  await expect.poll(() => valueOf(page, 'mean(queue[gold])')).toBeCloseTo(gold, 7);
  expect(await valueOf(page, 'mean(queue[silver])')).toBeCloseTo(silver, 7);

  await chooseMenu(page, 'View', 'Unfolded net');
  await expect(page.getByRole('dialog').getByRole('img', { name: 'Transition serve[x=silver]' })).toBeVisible();
  await button('Close').click();

  await showView(page, 'Debugger');
  await page.getByRole('button', { name: 'Transition submit' }).click();
  await page.getByRole('menuitem', { name: 'x = silver' }).click();
  await expect(page.getByRole('status', { name: 'Marking' })).toContainText(
    'think: 3<gold> + <silver>, queue: <silver>',
  );
  await expect(page.getByRole('list', { name: 'Transitions' })).toContainText(
    '"queue" holds no token of colour <gold>.',
  );
});
