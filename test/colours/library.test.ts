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

test('a queue whose transitions have no variables has all its measures, whatever else has colours', async () => {
  const queues = () =>
    new Model()
      .colourClass('Kind', '{a, b}')
      .colourVariable('x', 'Kind')
      .place('jobs')
      .transition('arrive', { rate: 2, outputs: ['jobs'], inhibitors: { jobs: 2 } })
      .transition('serve', { rate: 1, servers: 2, inputs: ['jobs'] })
      .place('mixed', 0, { domain: 'Kind' })
      .transition('bring', { rate: 3, outputs: { mixed: '2<a>' }, inhibitors: { mixed: '<a>' } })
      .transition('take', { rate: 1, inputs: { mixed: '<x>' } });
  const valuesOf = (model) =>
    model.solve().then(({ value }) => ['utilisation', 'loss', 'response time'].map((label) => value(label)));
  const near = (...values) => values.map((value) => expect.closeTo(value, 9));
  // Erlang's loss system, with weights 1, 2 and 2; and a cycle of stays of 1/3, 1 and 1 with 0, 2 and 1 jobs.
  expect(await valuesOf(queues().queueMeasures('jobs', 'serve'))).toEqual(near(0.6, 0.4, 1));
  expect(await valuesOf(queues().queueMeasures('mixed', 'bring'))).toEqual(near(6 / 7, 6 / 7, 1.5));
});
