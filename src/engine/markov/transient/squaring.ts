// The matrix exponential of a small CTMC by scaling and squaring. The first factor comes from uniformization, not from
// a Padé approximant: every term is positive, and rows are kept summing to 1, so each probability keeps its relative
// accuracy however stiff the chain is. Source: Al-Mohy and Higham (2009), as cited in SciPy's `linalg.expm`.

import type { Process } from '../process.ts';
import { addScaled, scale, sum, zeroDual, type DualVector } from '../vectors.ts';
import { withWorkspace } from '../workspace.ts';
import { continued, type TransientState } from './transient-state.ts';
import { uniformRate } from './jump-operator.ts';
import { uniformize } from './uniformization.ts';

const METHOD = 'scaling and squaring';
const TRUNCATION = 1e-17;
const MOST_NUMBERS = 2e7;
/** A dense multiplication takes this share of the time of one in a sparse pass. */
const DENSE_SPEED = 0.25;

/** Matrices by rows, with their derivatives: where each state leads after a time, and the time spent on the way. */
interface Power {
  point: DualVector;
  integral: DualVector;
}

/** What squaring up to so many uniform jumps costs, in the units of `passCost`. */
export function squaringCost({ chain: { size }, derivatives }: Process, jumps: number): number {
  const powers = Math.log2(2 + jumps) + 2;
  if (2 * powers * size ** 2 * (1 + derivatives.length) > MOST_NUMBERS) return Infinity;
  return (2 + 4 * derivatives.length) * (powers * DENSE_SPEED * size ** 3 + 5000 * size);
}

export class Squaring {
  private readonly process: Process;
  /** Power k is for `unit * 2^k`. */
  private readonly unit: number;
  private readonly powers: Power[];

  /** Steps of the typical duration will take a single power. */
  constructor(process: Process, typicalDuration: number) {
    this.process = process;
    this.unit = typicalDuration / 2 ** Math.ceil(Math.log2(uniformRate(process)) + Math.log2(typicalDuration));
    this.powers = [this.firstPower()];
  }

  advance(from: TransientState, time: number): TransientState {
    const { process, unit } = this;
    const { size } = process.chain;
    let { point } = from;
    const integral = zeroDual(size, point.length);
    let left = time - from.time;
    // Equal steps differ by the rounding of the times themselves, which is not worth another power.
    const slack = 2 * Number.EPSILON * time;
    let products = 0;
    for (let k = Math.ceil(Math.log2(left) - Math.log2(unit)); k >= 0; k--) {
      if (unit * 2 ** k > left + slack || left <= slack) continue;
      const power = this.power(k);
      addVectorProduct(integral, point, power.integral);
      point = addVectorProduct(zeroDual(size, point.length), point, power.point);
      left -= unit * 2 ** k;
      products++;
    }
    if (left > slack) {
      const rest = uniformize(process, point, left, { truncation: TRUNCATION });
      rest.integral.forEach((part, k) => addScaled(integral[k], part, 1));
      point = rest.point;
    }
    const error = Number.EPSILON * (this.powers.length + products) * Math.sqrt(size);
    const evidence = { method: METHOD, status: 'converged' as const, iterations: products, error };
    return continued(from, { time, point, integral, evidence });
  }

  private firstPower(): Power {
    const { process } = this;
    const { size } = process.chain;
    const parts = 1 + process.derivatives.length;
    const power = { point: zeroDual(size * size, parts), integral: zeroDual(size * size, parts) };
    for (let state = 0; state < size; state++) {
      const from = zeroDual(size, parts);
      from[0][state] = 1;
      const { point, integral } = uniformize(process, from, this.unit, { truncation: TRUNCATION });
      point.forEach((row, k) => power.point[k].set(row, state * size));
      integral.forEach((row, k) => power.integral[k].set(row, state * size));
    }
    return power;
  }

  private power(index: number): Power {
    const { powers } = this;
    const { size } = this.process.chain;
    while (powers.length <= index) {
      const { point, integral } = powers[powers.length - 1];
      powers.push({
        point: keepStochastic(multiply(point, point, size), size),
        integral: multiply(point, integral, size).map((part, k) => addScaled(part, integral[k], 1)),
      });
    }
    return powers[index];
  }
}

function multiply(left: DualVector, right: DualVector, size: number): DualVector {
  return withWorkspace(3 * size * size, [], (workspace) => {
    const [product, first, second] = [0, 1, 2].map(() => workspace.zeros(size * size));
    const addProduct = (one: Float64Array, other: Float64Array): void => {
      first.set(one);
      second.set(other);
      workspace.kernels.addProduct(product.byteOffset, first.byteOffset, second.byteOffset, size);
    };
    return left.map((part, k) => {
      product.fill(0);
      addProduct(part, right[0]);
      if (k > 0) addProduct(left[0], right[k]);
      return product.slice();
    });
  });
}

/** An error in a row's sum would double with each squaring. */
function keepStochastic(matrix: DualVector, size: number): DualVector {
  for (let first = 0; first < size * size; first += size) {
    const [row, ...derivatives] = matrix.map((part) => part.subarray(first, first + size));
    scale(row, 1 / sum(row));
    for (const derivative of derivatives) addScaled(derivative, row, -sum(derivative));
  }
  return matrix;
}

function addVectorProduct(into: DualVector, vector: DualVector, matrix: DualVector): DualVector {
  const size = vector[0].length;
  const add = (to: Float64Array, weights: Float64Array, rows: Float64Array): void => {
    for (let row = 0; row < size; row++)
      for (let column = 0; column < size; column++) to[column] += weights[row] * rows[row * size + column];
  };
  into.forEach((to, k) => {
    add(to, vector[k], matrix[0]);
    if (k > 0) add(to, vector[0], matrix[k]);
  });
  return into;
}
