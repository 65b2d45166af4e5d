import { sketch } from '../../../src/engine/net/testing/sketch.ts';
import { run } from '../../../src/study/run/run.ts';

/** As `sketch`. A coloured place is `[domain, initial]`, and `inside` lists the nodes of a subnet `s` of `copies`. */
export function coloured({ classes, variables = {}, places, measures = {}, copies, inside = [], ...rest }) {
  const declared = (entries, key) =>
    Object.entries(entries).map(([name, text]) => ({ id: `:${name}`, name, [key]: text }));
  const model = sketch({
    places: Object.fromEntries(
      Object.entries(places).map(([name, one]) => [name, Array.isArray(one) ? (one[1] ?? 0) : one]),
    ),
    colourClasses: declared(classes, 'definition'),
    colourVariables: declared(variables, 'domain'),
    measures: Object.entries(measures).map(([label, reward]) => ({ id: label, label, reward })),
    subnets: copies === undefined ? [] : [{ id: 's', name: 's', count: String(copies) }],
    ...rest,
  });
  for (const place of model.places) if (Array.isArray(places[place.name])) place.domain = places[place.name][0];
  for (const node of [...model.places, ...model.transitions]) if (inside.includes(node.name)) node.subnet = 's';
  return model;
}

export async function valuesOf(model, overrides = {}, set = {}) {
  const { results } = await run({ model, overrides, set });
  return Object.fromEntries(results.map(({ label, value }) => [label, value]));
}

export const move = (from, to, rate, tuple = '<x>', more = {}) => ({
  rate,
  in: { [from]: tuple },
  out: { [to]: tuple },
  ...more,
});

/** A closed network of a delay station and a processor-sharing one, with two classes of customers. */
export const twoClasses = (more = {}) =>
  coloured({
    parameters: { muA: 3, muB: 5 },
    classes: { Kind: '{a, b}' },
    variables: { x: 'Kind' },
    places: { think: ['Kind', '3<a> + 2<b>'], queue: ['Kind'] },
    transitions: {
      submit: move('think', 'queue', 'x == a ? 1 : 2', '<x>', { servers: 'INFINITY' }),
      serve: move('queue', 'think', '(x == a ? muA : muB) * #queue[x] / #queue'),
    },
    measures: { ofA: '#queue[a]', flowOfB: 'X{"serve[x=b]"}' },
    ...more,
  });

/** The BCMP product form of `twoClasses`: the mean of a function of the two queue lengths. */
export function productForm(reward, muA = 3, muB = 5) {
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
  let [total, sum] = [0, 0];
  for (let a = 0; a <= 3; a++)
    for (let b = 0; b <= 2; b++) {
      const thinking = 1 / factorial(3 - a) / (2 ** (2 - b) * factorial(2 - b));
      const weight = (thinking * factorial(a + b)) / (factorial(a) * factorial(b) * muA ** a * muB ** b);
      [total, sum] = [total + weight, sum + weight * reward(a, b)];
    }
  return sum / total;
}

/** Units of `N` colours, each of which fails at its number and is repaired at the rate 4. */
export const units = (more = {}) =>
  coloured({
    parameters: { N: 3, mu: 4 },
    classes: { C: 'circular c{1..N}' },
    variables: { x: 'C' },
    places: { up: ['C', '<All>'], down: ['C'] },
    transitions: { fail: move('up', 'down', 'CN[x]'), mend: move('down', 'up', 'mu') },
    ...more,
  });

export const meanUp = (count) => Array.from({ length: count }, (_, at) => 4 / (5 + at)).reduce((a, b) => a + b, 0);
