import { expect, test } from 'vitest';
import { probabilityScale, probabilityText } from './colouring.ts';

test('a probability has the last shade whose bound in the legend it reaches', () => {
  const { legend, shadeOf } = probabilityScale([1e-5, 1]);
  expect(legend.slice(1).map(({ text }) => Number(text))).toEqual([1e-5, 1e-4, 1e-3, 0.01, 0.1]);
  const shades = [0, 1e-5, 0.00099, 0.001, 1].map((probability) => shadeOf({ probability }));
  expect(shades).toEqual([undefined, 'shade-1', 'shade-2', 'shade-3', 'shade-5']);
  expect(probabilityScale([2 / 3, 2 / 3]).legend.slice(1)).toEqual([{ shade: 'shade-5', text: '0.66' }]);
});

test('a probability short of 1 does not read as 1', () => {
  expect([0.99999, 1, 0.4497].map(probabilityText)).toEqual(['>0.999', '1', '0.45']);
});
