import fc from 'fast-check';

const PLACES = ['a', 'b', 'c'];
const CAPACITY = 3;

/** Each quantity is a pair: its expression, and the same in plain JavaScript over a marking and the parameter k. */
const place = fc.constantFrom(...PLACES);
const fixed = (values) => fc.constantFrom(...values).map((value) => [String(value), () => value]);
const count = fc.oneof(
  { weight: 4, arbitrary: fixed([1, 1, 2]) },
  place.map((p) => [`#${p}`, (m) => m[p]]),
);
const amount = fc.oneof(
  fixed([0.5, 1, 3]),
  place.map((p) => [`k * (1 + #${p})`, (m, k) => k * (1 + m[p])]),
  fc.constant(['k * k', (_, k) => k * k]),
);
const arcs = (maxKeys) => fc.dictionary(place, count, { maxKeys, noNullPrototype: true });

const transition = fc.record({
  immediate: fc.constantFrom(true, false, false),
  value: amount,
  priority: fc.oneof(
    { weight: 6, arbitrary: fixed([0, 0, 0, 1]) },
    place.map((p) => [`#${p}`, (m) => m[p]]),
  ),
  guard: fc.oneof(
    { weight: 3, arbitrary: fixed([1]) },
    fc.tuple(place, place).map(([p, q]) => [`#${p} <= #${q}`, (m) => m[p] <= m[q]]),
  ),
  in: arcs(2),
  out: arcs(2),
  not: arcs(1),
});

export const plainNets = fc.record({
  initial: fc.record({ a: fc.nat(2), b: fc.nat(2), c: fc.nat(1) }, { noNullPrototype: true }),
  transitions: fc.array(transition, { minLength: 3, maxLength: 7 }),
});

/** The net for `sketch`. It halts when a place passes its capacity, which keeps it finite. */
export function specOf({ initial, transitions }, k) {
  const texts = (bag) => Object.fromEntries(Object.entries(bag).map(([p, [text]]) => [p, text]));
  const entries = transitions.map((t, index) => [
    `t${index}`,
    {
      [t.immediate ? 'weight' : 'rate']: t.value[0],
      priority: t.priority[0],
      guard: t.guard[0],
      in: texts(t.in),
      out: texts(t.out),
      not: texts(t.not),
    },
  ]);
  return {
    parameters: { k },
    places: initial,
    transitions: Object.fromEntries(entries),
    haltWhen: `max(#a, #b, #c) > ${CAPACITY}`,
  };
}

export const keyOf = (marking) => PLACES.map((p) => marking[p]).join();

/** The reachability graph by the textbook, sharing nothing with the engine. */
export function plainGraph({ initial, transitions }, k) {
  const graph = new Map();
  for (const queue = [initial]; queue.length > 0;) {
    const m = queue.shift();
    if (graph.has(keyOf(m))) continue;
    const allowed = (t) =>
      Math.max(...Object.values(m)) <= CAPACITY &&
      t.guard[1](m) &&
      Object.entries(t.in).every(([p, n]) => m[p] >= n[1](m)) &&
      Object.entries(t.not).every(([p, n]) => n[1](m) === 0 || m[p] < n[1](m));
    const rank = (t) => (t.immediate ? 1000 : 0) + t.priority[1](m);
    const highest = Math.max(...transitions.filter(allowed).map(rank));
    const firings = transitions.flatMap((t, index) => {
      if (!allowed(t) || rank(t) < highest) return [];
      const next = Object.fromEntries(PLACES.map((p) => [p, m[p] - (t.in[p]?.[1](m) ?? 0) + (t.out[p]?.[1](m) ?? 0)]));
      queue.push(next);
      return [{ transition: index, value: t.value[1](m, k), to: keyOf(next) }];
    });
    graph.set(keyOf(m), { vanishing: highest >= 1000, firings });
  }
  return graph;
}

export function hasTimelessTrap(graph) {
  const escapes = new Set([...graph.keys()].filter((key) => !graph.get(key).vanishing));
  for (const key of escapes)
    for (const [from, { firings }] of graph) if (firings.some(({ to }) => to === key)) escapes.add(from);
  return escapes.size < graph.size;
}

/** Pushes mass through the vanishing markings until none is left. Gives where it ends, and the firings on the way. */
export function settle(graph, entries) {
  const ends = new Map();
  const fired = [];
  const add = (map, key, mass) => map.set(key, (map.get(key) ?? 0) + mass);
  for (let moving = entries; moving.length > 0;) {
    const next = new Map();
    for (const [key, mass] of moving) {
      const { vanishing, firings } = graph.get(key);
      if (!vanishing) add(ends, key, mass);
      if (!vanishing || mass < 1e-18) continue;
      const total = firings.reduce((sum, { value }) => sum + value, 0);
      for (const { transition, value, to } of firings) {
        add(next, to, (mass * value) / total);
        fired[transition] = (fired[transition] ?? 0) + (mass * value) / total;
      }
    }
    moving = [...next];
  }
  return { ends, fired };
}
