import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeTypeScript } from '../../src/formats/typescript/write.ts';
import { Model } from '../../src/library/model.ts';
import { serializeModel } from '../../src/model/file.ts';
import { productForm, twoClasses } from './testing/models.ts';

const AsyncFunction = (async () => {}).constructor;

test("the manual's example gives each colour its share", async () => {
  const code = /```ts\n(.*?)```/s.exec(readFileSync('docs/colours.md', 'utf8'))[1];
  const found = await new AsyncFunction('Model', `${code}\nreturn solution.copies('mean(queue)');`)(Model);
  // All five customers are alike, so this is the machine repairman's queue.
  const weights = [1, 5 / 4, 20 / 16, 60 / 64, 120 / 256, 120 / 1024];
  const mean = weights.reduce((sum, weight, jobs) => sum + weight * jobs, 0) / weights.reduce((a, b) => a + b);
  expect(found.map(({ standard, value }) => [standard.colours, value])).toEqual([
    [['gold'], expect.closeTo(0.6 * mean, 9)],
    [['silver'], expect.closeTo(0.4 * mean, 9)],
  ]);
});

test('the TypeScript export builds the coloured net, which can be written unfolded', async () => {
  const body = /function buildModel\(\): Model \{(.*?)\n\}/s.exec(writeTypeScript(twoClasses()).text)[1];
  const model = new Function('Model', body)(Model);
  expect((await model.elements()).colourClasses).toEqual([{ name: 'Kind', definition: '{a, b}' }]);
  const { text } = await model.export('flat.spn.json', { unfolded: true });
  expect(text).not.toContain('colourClasses');
  for (const one of [model, (await Model.open('flat.spn.json', text)).model])
    expect((await one.solve()).value('ofA')).toBeCloseTo(
      productForm((a) => a),
      9,
    );
});

test('a check names a transition without bindings, and a queue of colours has a response time', async () => {
  const { model } = await Model.open('queue.spn.json', serializeModel(twoClasses()));
  model.queueMeasures('queue', 'serve').transition('idle', { rate: 1, guard: 'CN[x] > 2', inputs: { think: '<x>' } });
  expect((await model.check()).diagnostics.map(({ element }) => element)).toEqual(['idle']);
  const [jobs, flow] = [productForm((a, b) => a + b), productForm((a, b) => 3 - a + 2 * (2 - b))];
  expect((await model.solve()).value('response time')).toBeCloseTo(jobs / flow, 9);
});
