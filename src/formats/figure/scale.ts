export interface Scale {
  /** NaN for a value that has no place on the axis. */
  position(value: number): number;
  ticks: number[];
}

/** Maps the values' range, widened to round ticks unless it is to be `exact`, onto the span from `start` to `end`. */
export function createScale(values: number[], log: boolean, [start, end]: [number, number], exact = false): Scale {
  const warp = (value: number): number => (log ? (value > 0 ? Math.log10(value) : NaN) : value);
  let [low, high] = extent(values.map(warp));
  if (high - low <= 1e-12 * Math.abs(high)) {
    const margin = log ? 0.5 : Math.abs(high) / 10 || 1;
    [low, high] = [low - margin, high + margin];
  }
  const step = log ? Math.ceil((high - low) / 8) : roundStep((high - low) / 6);
  if (!exact) [low, high] = [Math.floor(low / step + 1e-9) * step, Math.ceil(high / step - 1e-9) * step];
  const multiples = (size: number, from: number, to: number): number[] => {
    const first = Math.ceil(from / size - 1e-9);
    return Array.from({ length: Math.floor(to / size + 1e-9) - first + 1 }, (_, index) => (first + index) * size);
  };
  const logTicks = (): number[] =>
    high - low > 2
      ? multiples(step, low, high).map((power) => 10 ** power)
      : multiples(1, low - 1, high).flatMap((power) =>
          (high - low > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8]).map((digit) => digit * 10 ** power),
        );
  const ticks = log
    ? logTicks().filter((tick) => warp(tick) > low - 1e-9 && warp(tick) < high + 1e-9)
    : multiples(step, low, high);
  return { position: (value) => start + ((warp(value) - low) / (high - low)) * (end - start), ticks };
}

/** The least and greatest of the finite values. */
export function extent(values: (number | null)[]): [number, number] {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((digit) => digit * power >= rough * (1 - 1e-9))!;
}
