import fc from 'fast-check';
import { replicated } from '../../simulate/copies/testing/replicated.ts';

const PLACES = ['a', 'b', 'c', 'd', 'e'];
const CODE = `
int spare() { return mark("a") + mark("b") < 4; }
int half(double n) { return (int) n / 2; }
int share() { return 2 / mark("b"); }
int idle() { return !enabled("t0"); }`;

/** Linking C code takes longer than exploring one of these nets, so most have expressions in its place. */
const withoutCode = (text) =>
  text
    .replaceAll('spare()', '(#a + #b < 4)')
    .replaceAll('half(', 'floor(0.5 * ')
    .replaceAll('share()', '(2 / #b)')
    .replaceAll('idle()', '!#a');

const place = fc.constantFrom(...PLACES);
const mostly = (usual, ...others) => fc.oneof({ weight: 3 * others.length, arbitrary: usual }, ...others);
const rarely = (usual, other) => fc.oneof({ weight: 25, arbitrary: usual }, other);
/** P and Q in a text stand for places. */
const texts = (...list) =>
  fc
    .tuple(fc.constantFrom(...list), place, place)
    .map(([text, p, q]) => text.replaceAll('#P', `#${p}`).replaceAll('#Q', `#${q}`));

const count = rarely(
  mostly(fc.constantFrom(1, 1, 1, 2), texts('#P', '#P', '#P > 1', 'min(#P, #Q)', 'half(#P)', 'max(0, 2 - #P)')),
  texts('#P - 1', '#P / 2', 'share()'),
);
const ONE_KEY = { minKeys: 1, maxKeys: 1, noNullPrototype: true };
const arcs = (minKeys, maxKeys) => fc.dictionary(place, count, { minKeys, maxKeys, noNullPrototype: true });
const conditions = ['#P <= #Q', '#P + #Q != 2', '#P == 0 || #Q > 1', '!(#P && #Q)', 'spare()', '#b > 0 && share()'];

export const randomConditions = texts(
  ...conditions,
  'enabled("t1")',
  'rate("t2") > 1',
  '#P * 0.1 + #Q * 0.2 > 0.3',
).map(withoutCode);

const transition = fc.record({
  immediate: fc.constantFrom(true, false, false, false, false),
  value: rarely(
    mostly(fc.constant(1), texts('0.5 * #P', '1 + #P', '2 / (1 + #P)', '#P != #Q', 'half(#P + 1)')),
    texts('0', '1 - #P', '1 / #P', 'rate("t0")'),
  ),
  servers: mostly(fc.constant(1), texts('INFINITY', '2')),
  priority: rarely(fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 1), texts('#P', '#P - #Q', '#P / #Q')),
  guard: rarely(mostly(fc.constant(1), texts(...conditions)), texts('share()', '!enabled("t0")', 'idle()')),
  inRing: fc.constantFrom(true, true, true, false),
  in: arcs(1, 2),
  out: arcs(1, 2),
  not: mostly(fc.constant({}), fc.dictionary(place, mostly(fc.constantFrom(1, 2, 3), count), ONE_KEY)),
});

/** Small models with every feature of the firing rule, and now and then an error in some marking. All are bounded. */
export const randomModels = fc
  .record({
    places: fc.record(Object.fromEntries(PLACES.map((name) => [name, fc.constantFrom(0, 1, 1, 1, 1, 2)]))),
    transitions: fc.array(transition, { minLength: 5, maxLength: 8 }),
    copies: fc.constantFrom(0, 0, 2),
    halts: fc.boolean(),
    hasCode: fc.constantFrom(true, false, false, false),
    assertion: rarely(fc.constant(''), randomConditions),
  })
  .map(({ places, transitions, copies, halts, hasCode, assertion }) => {
    const total = PLACES.map((name) => `#${name}`).join(' + ');
    const entries = transitions.map(({ immediate, value, servers, inRing, ...rest }, at) => [
      `t${at}`,
      {
        ...(immediate && at !== 0 && at !== 2 ? { weight: value } : { rate: value, servers }),
        ...rest,
        // Most of the first few pass a token round a ring, or else nearly every net would soon be dead.
        ...(at < PLACES.length &&
          inRing && { in: { [PLACES[at]]: 1 }, out: { [PLACES[(at + 1) % PLACES.length]]: 1 } }),
        guard: halts ? rest.guard : `(${rest.guard}) && ${total} < 9`,
      },
    ]);
    const spec = {
      places: { ...places },
      transitions: Object.fromEntries(entries),
      subnets: copies ? { part: [copies, 'd e t3 t4'] } : {},
      haltWhen: halts ? `${total} > 8` : '',
      assertion,
    };
    return replicated(hasCode ? { ...spec, code: CODE } : JSON.parse(withoutCode(JSON.stringify(spec))));
  });
