import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatNumber } from './number.ts';
import { createScale } from './scale.ts';
import { figureToSvg } from './svg.ts';

it.each([
  [0.4497294860231, 12, '0.449729486023'],
  [1.23456e-7, 3, '1.23e-7'],
  [123456, 3, '123000'],
  [1.5e13, 12, '1.5e13'],
  [-Infinity, 3, '−∞'],
])('writes %d to %d digits as %s', (value, digits, text) => expect(formatNumber(value, digits)).toBe(text));

it('widens an axis to round ticks', () => {
  const linear = createScale([0.03, 0.97], false, [0, 100]);
  expect(linear.ticks.map((tick) => formatNumber(tick))).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
  expect(linear.position(0.5)).toBeCloseTo(50);
  const log = createScale([0, 0.002, 7], true, [0, 100]);
  expect(log.ticks.map((tick) => formatNumber(tick))).toEqual(['0.001', '0.01', '0.1', '1', '10']);
  expect([log.position(0.1), log.position(0)]).toEqual([50, NaN]);
});

it('draws any numbers and labels as well-formed SVG', () => {
  const number = fc.oneof(fc.constantFrom(0, 1, 1 + 1e-15), fc.double({ min: -1e100, max: 1e100, noNaN: true }));
  const label = fc.string({ unit: 'binary' });
  const curve = fc
    .tuple(label, fc.array(fc.tuple(number, fc.option(number))), fc.constantFrom('line', 'points', 'steps', 'bars'))
    .map(([name, points, style]) => ({ name, style, x: points.map(([x]) => x), y: points.map(([, y]) => y) }));
  const axis = fc.record({ label, log: fc.boolean() });
  fc.assert(
    fc.property(fc.record({ title: label, x: axis, y: axis, series: fc.array(curve, { maxLength: 3 }) }), (figure) => {
      const svg = figureToSvg(figure);
      expect(parseXml(svg).root.name).toBe('svg');
      expect(svg).not.toMatch(/="[^"]*(NaN|Infinity)/);
    }),
    { seed: 1, numRuns: 300 },
  );
});
