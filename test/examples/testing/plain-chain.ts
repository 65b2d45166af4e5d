/**
 * A Markov chain written out by hand, to check the examples with nothing of the engine. `moves(state)` lists pairs of
 * a rate and the next state; a pair whose rate is 0 is ignored.
 */
export function plainChain(initial, moves) {
  const states = [];
  const indices = new Map();
  const indexOf = (state) => {
    const key = JSON.stringify(state);
    if (!indices.has(key)) indices.set(key, states.push(state) - 1);
    return indices.get(key);
  };
  const start = initial.map(([probability, state]) => [probability, indexOf(state)]);
  const arcs = [];
  for (let from = 0; from < states.length; from++)
    for (const [rate, next] of moves(states[from])) if (rate > 0) arcs.push({ from, to: indexOf(next), rate });
  const exits = new Float64Array(states.length);
  for (const { from, rate } of arcs) exits[from] += rate;
  const pairs = (vector) => states.map((state, index) => [vector[index], state]);

  /** State reduction on a dense matrix. The chain must be irreducible. */
  const stationary = (allArcs) => {
    const q = states.map(() => new Float64Array(states.length));
    for (const { from, to, rate } of allArcs) q[from][to] += rate;
    for (let k = states.length - 1; k > 0; k--) {
      const down = q[k].subarray(0, k).reduce((sum, rate) => sum + rate, 0);
      for (let i = 0; i < k; i++) if ((q[i][k] /= down) > 0) for (let j = 0; j < k; j++) q[i][j] += q[i][k] * q[k][j];
    }
    const x = [1];
    for (let k = 1; k < states.length; k++) x[k] = x.reduce((sum, weight, i) => sum + weight * q[i][k], 0);
    const total = x.reduce((sum, weight) => sum + weight);
    return x.map((weight) => weight / total);
  };

  return {
    steady: () => pairs(stationary(arcs)),

    /** From the steady state of the chain that starts again one unit of time after it is absorbed. */
    timeToAbsorption() {
      const dead = [...states.keys()].filter((index) => exits[index] === 0);
      const x = stationary([...arcs, ...dead.map((from) => ({ from, to: 0, rate: 1 }))]);
      return 1 / dead.reduce((sum, index) => sum + x[index], 0) - 1;
    },

    /** Taylor's series of the matrix exponential, in steps short enough for it to converge without cancellation. */
    at(time) {
      let x = new Float64Array(states.length);
      for (const [probability, index] of start) x[index] += probability;
      const steps = Math.ceil(time * Math.max(...exits));
      for (let step = 0; step < steps; step++)
        for (let order = 1, term = x; order < 22; order++) {
          const next = new Float64Array(x.length);
          for (const { from, to, rate } of arcs) {
            const flow = (term[from] * rate * time) / steps / order;
            next[to] += flow;
            next[from] -= flow;
          }
          term = next;
          x = x.map((value, index) => value + next[index]);
        }
      return pairs(x);
    },
  };
}

export const mean = (distribution, reward) =>
  distribution.reduce((sum, [probability, state]) => sum + probability * reward(state), 0);
