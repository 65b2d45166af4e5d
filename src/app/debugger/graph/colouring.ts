import { brief } from '../../../debugger/text.ts';

/** In print, from the least probable to the most. */
export const SHADE_COLOURS = {
  'shade-1': '#fff6d9',
  'shade-2': '#ffe6a3',
  'shade-3': '#ffd072',
  'shade-4': '#ffb255',
  'shade-5': '#fb9048',
};
export type Shade = keyof typeof SHADE_COLOURS;
const SHADES = Object.keys(SHADE_COLOURS) as Shade[];

export interface LegendEntry {
  shade?: Shade | 'path';
  text: string;
}

/** One marking or several. */
export interface Tally {
  size: number;
  /** In how many the condition holds. */
  holding: number;
  probability?: number;
}

export interface ColourScale {
  shadeOf: (tally: Tally) => Shade | undefined;
  legend: LegendEntry[];
}

export const NO_COLOURS: ColourScale = { shadeOf: () => undefined, legend: [] };

/** Equal steps of the logarithm. The legend gives the least probability of each shade, rounded as it is compared. */
export function probabilityScale([least, most]: [number, number]): ColourScale {
  const steps = SHADES.map((shade, at) => ({
    shade,
    from: roundedDown(least ** (1 - at / SHADES.length) * most ** (at / SHADES.length)),
  })).filter(({ from }, at, all) => from !== all[at + 1]?.from);
  return {
    shadeOf: ({ probability }) =>
      probability ? (steps.findLast(({ from }) => probability >= from) ?? steps[0]).shade : undefined,
    legend: [{ text: 'Probability from' }, ...steps.map(({ shade, from }) => ({ shade, text: probabilityText(from) }))],
  };
}

/** To two figures. A rounding error in the last digits does not count. */
function roundedDown(value: number): number {
  return Number(value.toExponential(9).replace(/(\.\d)\d+/, '$1'));
}

/** `ofClasses` adds the shade of a class in which only some markings meet the condition. */
export function conditionScale(condition: string, ofClasses: boolean): ColourScale {
  const partly: LegendEntry[] = ofClasses ? [{ shade: 'shade-2', text: 'in some markings' }] : [];
  return {
    shadeOf: ({ size, holding }) => (holding === 0 ? undefined : holding === size ? 'shade-4' : 'shade-2'),
    legend: [{ shade: 'shade-4', text: `${condition} holds` }, ...partly],
  };
}

/** To three figures, but never 1 for a probability that rounding alone would make so. */
export function probabilityText(probability: number): string {
  if (probability > 0 && probability < 1e-3) return probability.toExponential(1);
  return probability >= 0.9995 && probability < 1 - 1e-12 ? '>0.999' : brief(Number(probability.toPrecision(3)));
}
