import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { layOutFigure } from './layout.ts';
import { formatNumber, formatReadable, formatRounded, shortenNumbers } from './number.ts';
import { figureToPdf } from './pdf.ts';
import { figureToPgfplots } from './pgfplots.ts';
import { createScale } from './scale.ts';
import { figureToSvg } from './svg.ts';
import { tickLabels, typeset } from './typeset.ts';

it.each([
  [0.4497294860231, 12, '0.449729486023'],
  [1.23456e-7, 3, '1.23e-7'],
  [123456, 3, '123000'],
  [1.5e13, 12, '1.5e13'],
  [-Infinity, 3, '−∞'],
])('writes %d to %d digits as %s', (value, digits, text) => expect(formatNumber(value, digits)).toBe(text));

it('gives an availability three digits of its distance from 1, and never rounds it to a bare 1', () => {
  expect([0.99999871234, 0.9876543, 99.9999871234, 1 - 2e-16].map((value) => formatReadable(value))).toEqual([
    '0.99999871',
    '0.987654',
    '99.9999871',
    '1',
  ]);
  expect(formatRounded(0.99999871, 4)).toBe('≈1');
});

it.each([
  ['1.874478521e-8', 11, '1.874479e-8'],
  ['1.874478521e-8', 4, '2e-8'],
  ['1.874478521e-8', 3, '…'],
  ['0.869', 4, '0.87'],
  ['0.0004166666666666667', 6, '4.2e-4'],
  ['1234567', 5, '1.2e6'],
  ['0.9999987', 6, '≈1'],
  ['11, 12, 13, 14', 10, '11, 12, …'],
])('shortens %s to %d characters as %s', (text, room, short) => expect(shortenNumbers(text, room)).toBe(short));

const written = (runs) =>
  runs.map(({ text, script }) => (script ? `${{ sub: '_', sup: '^' }[script]}{${text}}` : text)).join('');
const ticksOf = (values, axis) =>
  tickLabels(createScale(values, axis, 6))
    .map(written)
    .join(' ');

it('widens an axis to round ticks, but for the ends that are set', () => {
  expect(ticksOf([0.03, 0.97], {})).toBe('0 0.2 0.4 0.6 0.8 1');
  expect(ticksOf([0.03, 0.97], { min: 0.5 })).toBe('0.5 0.6 0.7 0.8 0.9 1');
  expect(ticksOf([0.999995, 1], {})).toBe('0.999995 0.999996 0.999997 0.999998 0.999999 1');
  expect(ticksOf([0.9999999956, 1], {})).toMatch(/^0\.999999995 .* 0\.999999999 1$/);
  const log = createScale([0, 0.002, 7], { log: true }, 6);
  expect([log.share(0.1), log.share(0)]).toEqual([0.5, NaN]);
});

it('labels a logarithmic axis at powers of ten alone', () => {
  expect(ticksOf([0.2, 7], { log: true })).toBe('0.1 1 10');
  expect(ticksOf([2e-9, 0.7], { log: true })).toBe('10^{−8} 10^{−6} 10^{−4} 10^{−2} 10^{0}');
});

it.each([
  ['lambda (1/h)', 'λ (1/h)'],
  ['beta testers, gamma-ray dose (psi)', 'beta testers, gamma-ray dose (psi)'],
  ['lambda and mu at t=1 (μA)', 'λ and μ at t=1 (μA)'],
  ['mu_disk = 2, lambda1', 'μ_{disk} = 2, λ_{1}'],
  ['λ_f × muRepair', 'λ_{f} × μ_{Repair}'],
  ['mutex, number, my_mu, Beta test', 'mutex, number, my_mu, Beta test'],
])('typesets %s as %s', (label, expected) => expect(written(typeset(label))).toBe(expected));

const curve = (name, y, rest = {}) => ({ name, x: [0, 1, 2], y, ...rest });
const figureOf = (series, rest = {}) => ({
  title: '',
  x: { label: 'lambda' },
  y: { label: 'a_b & 5%' },
  series,
  ...rest,
});

it('tells eight curves apart without colour', () => {
  const series = Array.from({ length: 8 }, (_, at) => curve(`c${at}`, [0, at, 1], { dashed: at % 4 === 0 }));
  const { legend } = layOutFigure(figureOf(series, { blackAndWhite: true }));
  expect(new Set(legend.map(({ look }) => look.colour)).size).toBe(1);
  expect(new Set(legend.map(({ look }) => String(look.dash))).size).toBe(8);
});

it('keeps the slope of a line that leaves the range, and refuses a range that cannot be', () => {
  const figure = figureOf([curve('a', [0, 1000, 2000])], { y: { label: 'y', min: 0, max: 1 } });
  expect(layOutFigure(figure).panels[0].curves[0].lines).toEqual([
    [
      [0, 0],
      [expect.closeTo(0.001, 12), 2],
    ],
  ]);
  expect(() => layOutFigure({ ...figure, y: { label: 'y', log: true, min: 0 } })).toThrow('must stay above 0');
});

it('writes pgfplots with the values themselves, or less an offset that keeps their digits', () => {
  const series = [curve('a', [0.25, 0.5, 4]), curve('b', [1, 0.999999, 0.9999975], { axis: 1 })];
  const tex = figureToPgfplots(figureOf(series, { otherAxes: [{ label: 'b', min: 0.999997 }] })).replace(/\s+/g, ' ');
  for (const part of [
    '(0,0.25) (1,0.5) (2,4)',
    'less 0.999997,',
    '(1,0.000002) (2,5e-7)',
    '$\\lambda$',
    'a\\_b \\& 5\\%',
  ])
    expect(tex).toContain(part);
});

it('writes a PDF of one column with its font embedded, and names a letter that the font lacks', async () => {
  const pdf = await figureToPdf(figureOf([curve('μ Ж', [1, 2, 3])], { size: 'one-column' }));
  const text = Buffer.from(pdf).toString('latin1');
  expect(text).toContain('/MediaBox [ 0 0 252 180 ]');
  expect(text).toContain('/FontFile2');
  await expect(figureToPdf(figureOf([curve('語', [1, 2, 3])]))).rejects.toThrow('no "語"');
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
