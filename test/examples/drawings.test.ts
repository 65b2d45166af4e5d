import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CATALOG } from '../../src/app/gallery/catalog.ts';
import { checkModel } from '../../src/cspl/model-net.ts';
import { serializeModel } from '../../src/model/file.ts';
import { collisionsOf } from '../../src/model/geometry/collisions.ts';
import { buildScene } from '../../src/model/geometry/scene.ts';
import { diagnoseSources } from '../../src/study/compose/diagnose.ts';
import { checkStudy } from '../../src/study/variables.ts';
import { example } from './testing/run-example.ts';

const names = CATALOG.map(({ name }) => name);

test('the gallery lists every example', () => {
  expect(names.map((name) => `${name}.spn.json`).sort()).toEqual(readdirSync('examples').sort());
});

test.each(names)('%s is described, sound, tidy and saved as the app saves it', (name) => {
  const model = example(name);
  expect(model.reference).not.toBe('');
  // What the system is; what to try, and what the answer shows; what is assumed.
  expect(model.notes).toMatch(/^.+\n\n.+\n\nAssumptions: .+$/);
  expect(serializeModel(model)).not.toMatch(/\.\d{10}/);
  expect([...checkModel(model), ...diagnoseSources(model)]).toEqual([]);
  for (const study of model.studies) expect(() => checkStudy({ model, study })).not.toThrow();
  expect(collisionsOf(buildScene(model))).toEqual([]);
  expect(serializeModel(model)).toBe(readFileSync(`examples/${name}.spn.json`, 'utf8'));
});
