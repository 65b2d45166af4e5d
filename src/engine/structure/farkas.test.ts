import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flowBasis, minimalSemiflows } from './farkas.ts';

const sparse = (rows) => rows.map((row) => new Map(row.flatMap((value, at) => (value ? [[at, BigInt(value)]] : []))));
const cancels = (rows, weights) =>
  rows[0].every((_, column) => rows.reduce((sum, row, at) => sum + row[column] * weights[at], 0) === 0);

test('it finds the semiflows that a search of all small vectors finds, and each is minimal', () => {
  const matrices = fc.array(fc.array(fc.constantFrom(-2, -1, -1, 0, 0, 1, 1, 2), { minLength: 3, maxLength: 3 }), {
    minLength: 6,
    maxLength: 6,
  });
  let found = 0;
  fc.assert(
    fc.property(matrices, (rows) => {
      const { vectors, complete } = minimalSemiflows(sparse(rows));
      expect(complete).toBe(true);
      found += vectors.length;
      for (const vector of vectors) {
        const weights = rows.map((_, at) => Number(vector.get(at) ?? 0n));
        expect(cancels(rows, weights)).toBe(true);
        expect([2, 3, 5, 7].some((factor) => weights.every((weight) => weight % factor === 0))).toBe(false);
        expect(vectors.filter((other) => [...other.keys()].every((at) => vector.has(at)))).toEqual([vector]);
      }
      for (let code = 1; code < 4 ** rows.length; code++) {
        const weights = rows.map((_, at) => (code >> (2 * at)) & 3);
        if (!cancels(rows, weights)) continue;
        const within = vectors.filter((vector) => [...vector.keys()].every((at) => weights[at] > 0));
        expect(new Set(within.flatMap((vector) => [...vector.keys()])).size).toBe(weights.filter(Boolean).length);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(found).toBeGreaterThan(100);
});

test('weights beyond 2^53 are exact', () => {
  const chain = Array.from({ length: 51 }, (_, at) =>
    Array.from({ length: 50 }, (_, column) => (column === at ? -3 : column === at - 1 ? 1 : 0)),
  );
  const [vector] = minimalSemiflows(sparse(chain)).vectors;
  expect([vector.get(0), vector.get(50)]).toEqual([1n, 3n ** 50n]);
});

/** A ring of forks and joins has a semiflow for each choice of one branch at every stage. */
const ring = (stages) =>
  Array.from({ length: 2 * stages }, (_, row) =>
    Array.from({ length: stages }, (_, column) =>
      column === row >> 1 ? 1 : column === ((row >> 1) + 1) % stages ? -1 : 0,
    ),
  );

test('it lists exponentially many semiflows while it can, and then says that it stopped', () => {
  expect(minimalSemiflows(sparse(ring(8))).vectors).toHaveLength(2 ** 8);
  const isolated = Array.from({ length: 40 }, () => 0);
  expect(minimalSemiflows(sparse([...ring(40), isolated]), 1e6)).toEqual({
    complete: false,
    vectors: [new Map([[80, 1n]])],
  });
});

/** By Gaussian elimination in floating point. */
function rank(rows) {
  const [first, ...rest] = rows.filter((row) => row.some((value) => Math.abs(value) > 1e-9));
  if (!first) return 0;
  const pivot = first.findIndex((value) => Math.abs(value) > 1e-9);
  return 1 + rank(rest.map((row) => row.map((value, at) => value - (first[at] * row[pivot]) / first[pivot])));
}

test('the signed basis is independent, and as large as the rank of the matrix leaves room for', () => {
  const row = fc.array(fc.constantFrom(-2, -1, 0, 0, 0, 1, 3), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 8 }), (rows) => {
      const basis = flowBasis(sparse(rows)).vectors.map((vector) => rows.map((_, at) => Number(vector.get(at) ?? 0)));
      expect(basis.every((weights) => cancels(rows, weights) && weights.find(Boolean) > 0)).toBe(true);
      expect([basis.length, rank(basis)]).toEqual(Array(2).fill(rows.length - rank(rows)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a long cycle has its one invariant found well within the work limit', () => {
  const length = 5000;
  const cycle = Array.from(
    { length },
    (_, at) =>
      new Map([
        [at, -1n],
        [(at + 1) % length, 1n],
      ]),
  );
  for (const find of [minimalSemiflows, flowBasis]) {
    const { vectors, complete } = find(cycle, 1e7);
    expect([complete, vectors.map((vector) => [...vector.values()].join())]).toEqual([
      true,
      [Array(length).fill(1).join()],
    ]);
  }
});
