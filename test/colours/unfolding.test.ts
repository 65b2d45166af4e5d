import { expect, test } from 'vitest';
import { compileNet } from '../../src/engine/net/compile.ts';
import { definePlainNet } from '../../src/engine/net/plain-net.ts';
import { coloured, move } from './testing/models.ts';

const namesOf = (nodes) => nodes.map(({ name }) => name);

// A multiset or a guard is made twice over: as text, and as a function of the binding and the marking.
function randomNet(seed) {
  let state = seed * 7919;
  const below = (n) => (state = (state * 48271) % 2147483647) % n;
  const oneOf = (...choices) => choices[below(choices.length)]();
  const variable = () => ((name) => [name, (b) => b[name]])('xyz'[below(3)]);
  const shifted = (signs, by) => (([text, at]) => [text + signs, (b) => (at(b) + by) % 3])(variable());
  const named = () => ((at) => [`c${at}`, () => at])(below(3));
  const colour = () =>
    oneOf(
      variable,
      variable,
      variable,
      named,
      () => shifted('++', 1),
      () => shifted('--', 2),
    );
  const single = () => (([text, at]) => [text, (b, c) => +(at(b) === c)])(colour());
  const pair = (make, combine) => combine(make(), make());
  const component = () =>
    oneOf(
      ...Array(6).fill(single),
      () => ['Low', (_, c) => +(c < 2)],
      () => (([text, has]) => [`All - ${text}`, (b, c) => 1 - has(b, c)])(single()),
      () => pair(single, ([s, f], [t, g]) => [`${s} + ${t}`, (b, c) => f(b, c) + g(b, c)]),
      () => (([text, at]) => [`Subclass[${text}]`, (b, c) => +(at(b) < 2 === c < 2)])(colour()),
    );
  const test = () =>
    oneOf(
      () => pair(colour, ([s, f], [t, g]) => [`${s} != ${t}`, (b) => f(b) !== g(b)]),
      () => pair(colour, ([s, f], [t, g]) => [`${s} == ${t}`, (b) => f(b) === g(b)]),
      () => pair(colour, ([s, f], [t, g]) => [`${s} <= ${t}`, (b) => f(b) <= g(b)]),
      () => pair(colour, ([s, f], [t, g]) => [`${s} in Subclass[${t}]`, (b) => f(b) < 2 === g(b) < 2]),
      () => (([text, at]) => [`${text} !in Low`, (b) => at(b) === 2])(colour()),
      () => (([text, at]) => [`#p[${text}] < 2`, (b, m) => (m[`p[c${at(b)}]`] ?? 0) < 2])(colour()),
    );
  const arity = { p: 1, q: 2, r: 1 };
  const term = (place) => {
    const parts = Array.from({ length: arity[place] }, component);
    const [count, [guard, holds]] = [below(5) ? 1 : 2, below(5) ? ['', () => true] : test()];
    const isFiltered = place === 'q' && below(6) === 0;
    const text = `${count}${guard && `[${guard}]`}<${parts.map(([part]) => part)}>${isFiltered ? '[@[0] != @[1]]' : ''}`;
    const of = (b, m, tuple) =>
      parts.reduce(
        (n, [, has], at) => n * has(b, tuple[at]),
        count * holds(b, m) * !(isFiltered && tuple[0] === tuple[1]),
      );
    return [text, of];
  };
  const multiset = (place) =>
    oneOf(
      ...Array(4).fill(() => term(place)),
      () =>
        pair(
          () => term(place),
          ([s, f], [t, g]) => [`${s} + ${t}`, (...at) => f(...at) + g(...at)],
        ),
      () =>
        pair(
          () => term(place),
          ([s, f], [t, g]) => [`${s} - ${t}`, (...at) => Math.max(0, f(...at) - g(...at))],
        ),
    );
  const arcs = (count) => Array.from({ length: count }, () => 'pqr'[below(3)]).map((place) => [place, multiset(place)]);
  return Array.from({ length: 4 }, () => ({
    guard: oneOf(
      () => ['1', () => true],
      test,
      () => pair(test, ([s, f], [t, g]) => [`${s} && ${t}`, (...at) => f(...at) && g(...at)]),
    ),
    in: Object.fromEntries(arcs(1 + below(2))),
    out: Object.fromEntries(arcs(1 + below(2))),
    not: Object.fromEntries(arcs(+(below(3) === 0))),
  }));
}

/** By the name of each enabled binding, the marking that it leads to. It tries every binding, and every tuple. */
function naiveSuccessors(transitions, marking) {
  const tuplesOf = (length) =>
    length ? tuplesOf(length - 1).flatMap((rest) => [0, 1, 2].map((c) => [...rest, c])) : [[]];
  const successors = {};
  transitions.forEach((transition, t) => {
    const texts = [transition.guard, ...['in', 'out', 'not'].flatMap((kind) => Object.values(transition[kind]))].map(
      ([text]) => text,
    );
    const variables = [...'xyz'].filter((name) => new RegExp(`\\b${name}\\b`).test(texts.join(' ')));
    for (const colours of tuplesOf(variables.length)) {
      const binding = Object.fromEntries(variables.map((name, at) => [name, colours[at]]));
      const amounts = (kind) =>
        Object.entries(transition[kind]).flatMap(([place, [, of]]) =>
          tuplesOf(place === 'q' ? 2 : 1).map((tuple) => [
            `${place}[${tuple.map((c) => `c${c}`)}]`,
            of(binding, marking, tuple),
          ]),
        );
      const held = (place) => marking[place] ?? 0;
      if (!transition.guard[1](binding, marking) || amounts('in').some(([place, n]) => held(place) < n)) continue;
      if (amounts('not').some(([place, n]) => n > 0 && held(place) >= n)) continue;
      const next = { ...marking };
      for (const [kind, sign] of [
        ['in', -1],
        ['out', 1],
      ])
        for (const [place, n] of amounts(kind)) next[place] = (next[place] ?? 0) + sign * n;
      const suffix = variables.length > 0 ? `[${variables.map((name) => `${name}=c${binding[name]}`)}]` : '';
      successors[`t${t}${suffix}`] = Object.fromEntries(Object.entries(next).filter(([, n]) => n > 0));
    }
  });
  return successors;
}

test('random nets fire as they do when every binding is tried', () => {
  let [firings, dropped] = [0, 0];
  for (let seed = 1; seed <= 60; seed++) {
    const transitions = randomNet(seed);
    const texts = (arcs) => Object.fromEntries(Object.entries(arcs).map(([place, [text]]) => [place, text]));
    const drawn = transitions.map((one, t) => [
      `t${t}`,
      { rate: 1, guard: one.guard[0], in: texts(one.in), out: texts(one.out), not: texts(one.not) },
    ]);
    const { definition } = definePlainNet(
      coloured({
        classes: { C: 'circular c{0..1} is Low + {c2} is High' },
        variables: { x: 'C', y: 'C', z: 'C' },
        places: { p: ['C', '2<c0> + <c1>'], q: ['C * C', '<c1, c1> + <c0, c2>'], r: ['C'] },
        transitions: Object.fromEntries(drawn),
      }),
    );
    dropped += 15 - definition.places.length;
    const net = compileNet(definition);
    const marking = () =>
      Object.fromEntries(definition.places.flatMap(({ name }, p) => (net.tokens[p] ? [[name, net.tokens[p]]] : [])));
    for (let step = 0; step < 8; step++) {
      const [before, expected] = [net.tokens.slice(), naiveSuccessors(transitions, marking())];
      const enabled = [...definition.transitions.keys()].filter((t) => net.isEnabled(t));
      const found = enabled.map((t) => {
        net.fire(t);
        const after = marking();
        net.tokens.set(before);
        return [definition.transitions[t].name, after];
      });
      expect([seed, found.length, Object.fromEntries(found)]).toEqual([seed, Object.keys(expected).length, expected]);
      firings += found.length;
      if (enabled.length > 0) net.fire(enabled[(seed + 5 * step) % enabled.length]);
    }
  }
  expect(firings).toBeGreaterThan(1000);
  expect(dropped).toBeGreaterThan(50);
});

const large = (transitions, places = { p: ['C * C * C', '<c1, c2, c3>'] }) =>
  coloured({ classes: { C: 'circular c{1..2000}' }, variables: { x: 'C', y: 'C', z: 'C' }, places, transitions });

test('it keeps the colours and bindings that can occur, out of billions', () => {
  const turn = { rate: 1, in: { p: '<x, y, z>' }, out: { p: '<y, z, x>' } };
  const { places, transitions, unfolding } = definePlainNet(large({ turn })).definition;
  expect(namesOf(places)).toEqual(['p[c1,c2,c3]', 'p[c2,c3,c1]', 'p[c3,c1,c2]']);
  expect(transitions[1].name).toBe('turn[x=c2,y=c3,z=c1]');
  expect(unfolding.transitions).toEqual([
    { name: 'turn', subnet: -1, first: 0, count: 3, colouredBy: ['x', 'y', 'z'] },
  ]);
  expect(unfolding.transitionOrigins[1]).toEqual({ drawn: 0, copy: 0, colours: ['c2', 'c3', 'c1'] });
  const make = { rate: 1, guard: 'y == x++ && y-- == z', out: { p: '<x, y, z>' } };
  expect(definePlainNet(large({ make })).definition.transitions).toHaveLength(2000);
});

test('past the limit it names the transition and its bindings', () => {
  const model = large(
    { small: move('q', 'q', 1), vast: { rate: 1, out: { p: '<x, y, y>' } } },
    { p: ['C * C * C'], q: ['C', '<All>'] },
  );
  expect(() => definePlainNet(model)).toThrow(
    'Transition "vast": Too many bindings of transitions: the limit is 500,000. It has 4,000,000 bindings of x, y,',
  );
  expect(() => definePlainNet(large({ t: { rate: 1, guard: 'CN[x] + CN[y] + CN[z] == 5' } }))).toThrow(
    /^Transition "t": Too many colours tried.* It has 8,000,000,000 bindings of x, y, z/,
  );
  expect(() => definePlainNet(large({}, { p: ['C * C * C', '<All, All, All>'] }))).toThrow(
    'Place "p": Too many colours tried',
  );
});

test('an arc may carry all that a place holds, and a bad count names its binding', () => {
  const spec = (count) =>
    coloured({
      classes: { C: '{a, b, c}' },
      variables: { x: 'C' },
      places: { p: ['C', '2<a> + <c>'], q: ['C'] },
      transitions: { flush: { rate: 1, in: { p: '#p' }, out: { q: `#p - ${count}` } } },
    });
  const net = compileNet(definePlainNet(spec('<a + b>')).definition);
  net.fire(0);
  expect(net.describeMarking()).toBe('{q[a]: 1, q[c]: 1}');
  expect(() => definePlainNet(spec('(2 - CN[x])<x>'))).toThrow(
    'Arc from "flush" to "q", x = c: A count must be a whole number',
  );
});
