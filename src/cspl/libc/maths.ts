import type { HostFunctions } from '../../lang/c/runtime/machine.ts';
import { MATH_FUNCTIONS } from '../../lang/expression/maths.ts';
import { erf, erfc, gamma, logGamma } from './special-functions.ts';

const round = MATH_FUNCTIONS.round.apply;
const roundToEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * round(x / 2) : round(x));
const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);
const skippingNaN =
  (pick: (x: number, y: number) => number) =>
  (x: number, y: number): number =>
    Number.isNaN(x) ? y : Number.isNaN(y) ? x : pick(x, y);

const UNARY: Record<string, (x: number) => number> = {
  acos: Math.acos,
  asin: Math.asin,
  atan: Math.atan,
  cos: Math.cos,
  sin: Math.sin,
  tan: Math.tan,
  acosh: Math.acosh,
  asinh: Math.asinh,
  atanh: Math.atanh,
  cosh: Math.cosh,
  sinh: Math.sinh,
  tanh: Math.tanh,
  exp: Math.exp,
  expm1: Math.expm1,
  exp2: (x) => 2 ** x,
  log: Math.log,
  log10: Math.log10,
  log1p: Math.log1p,
  log2: Math.log2,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  fabs: Math.abs,
  ceil: Math.ceil,
  floor: Math.floor,
  trunc: Math.trunc,
  round,
  rint: roundToEven,
  nearbyint: roundToEven,
  erf,
  erfc,
  tgamma: gamma,
  lgamma: logGamma,
  gamma: logGamma,
};

const BINARY: Record<string, (x: number, y: number) => number> = {
  // Unlike JavaScript, C gives 1 for any power of 1.
  pow: (x, y) => (x === 1 ? 1 : x ** y),
  atan2: Math.atan2,
  hypot: Math.hypot,
  fmod: (x, y) => x % y,
  remainder: (x, y) => x - y * roundToEven(x / y),
  fmin: skippingNaN(Math.min),
  fmax: skippingNaN(Math.max),
  fdim: (x, y) => Math.max(x - y, 0),
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
};

/** Each function comes for `double`, `float` and `long double`. */
const VARIANTS = Object.entries({ ...UNARY, ...BINARY }).flatMap(([name, apply]) =>
  ['', 'f', 'l'].map((suffix) => ({
    name: name + suffix,
    apply,
    type: suffix === 'f' ? 'float' : 'double',
    binary: name in BINARY,
  })),
);

export const MATHS_DECLARATIONS = VARIANTS.map(
  ({ name, type, binary }) => `${type} ${name}(${type} x${binary ? `, ${type} y` : ''});`,
).join('\n');

/** In two steps, since a power of two may overflow where the product does not. */
export const ldexp = (x: number, exponent: number): number =>
  x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
const absolute = (n: bigint): bigint => (n < 0n ? -n : n);

export const MATHS: HostFunctions = {
  ...Object.fromEntries(VARIANTS.map(({ name, apply }) => [name, apply])),
  min: Math.min,
  max: Math.max,
  abs: Math.abs,
  labs: absolute,
  llabs: absolute,
  lround: round,
  llround: round,
  lrint: roundToEven,
  llrint: roundToEven,
  isnan: Number.isNaN,
  isfinite: Number.isFinite,
  finite: Number.isFinite,
  signbit: isNegative,
  isinf: (x: number) => (Math.abs(x) === Infinity ? Math.sign(x) : 0),
  ldexp,
  scalbn: ldexp,
  fma: (x: number, y: number, z: number) => x * y + z,
};
