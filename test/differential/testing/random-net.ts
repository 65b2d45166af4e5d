// Small random nets that mix clocks with everything that can disturb one. Tokens go round two rings of places and are
// never made or lost, so every net is bounded. Each expression is also valid C and valid JavaScript.
import { Random } from '../../../src/engine/simulate/random.ts';
import type { Sketch, TransitionSketch } from '../../simulation/testing/sketch.ts';

export interface RandomNet extends Sketch {
  /** What the measures are about. */
  reward: string;
  condition: string;
  /** Whether the product gets its guards and rewards as C functions. */
  inC: boolean;
  elimination: 'auto' | 'onTheFly';
}

const PHASE_TYPES = ['erlang', 'erlang', 'hypoexponential', 'hyperexponential', 'cox2'];

export function randomNet(seed: number): RandomNet {
  const random = new Random(seed);
  const chance = (p) => random.uniform() < p;
  const pick = (...options) => options[Math.floor(random.uniform() * options.length)];

  const rings = [['a0', 'a1', 'a2'].slice(0, pick(2, 3)), ['b0', 'b1', 'b2'].slice(0, pick(2, 3))];
  const names = rings.flat();
  const places = Object.fromEntries(names.map((name) => [name, { a0: pick(1, 2, 2, 3), b0: 1 }[name] ?? 0]));
  const moves = rings.flatMap((ring) => ring.map((from, at) => [from, ring[(at + 1) % ring.length]]));
  for (let extra = pick(0, 1, 2); extra > 0; extra--) {
    const ring = pick(...rings);
    moves.push([pick(...ring), pick(...ring)]);
  }

  // A third of the nets may use anything. The others keep to what a numeric method may take.
  const family = pick('phases', 'delay', 'delay', 'any', 'any', 'phases');
  const kinds = moves.map(([from, to]) => {
    if (from !== to && !from.endsWith('0') && chance(0.3)) return 'immediate';
    if (chance(0.45)) return 'exponential';
    return family === 'any' && chance(0.7) ? pick('deterministic', 'deterministic', 'uniform') : pick(...PHASE_TYPES);
  });
  if (family === 'delay')
    for (let left = pick(1, 1, 2); left > 0; left--) kinds[pick(...moves.keys())] = 'deterministic';

  const mark = () => `mark("${pick(...names)}")`;
  const aboutMarking = () => `${mark()} ${pick('== 0', '> 0', '< 2', '== 1')}`;
  const exponential = [...kinds.keys()].filter((t) => kinds[t] === 'exponential');
  /** A transition asks only about those before it, which makes circular definitions rare. */
  const test = (before = kinds.length) => {
    const asked = [...kinds.keys()].filter((t) => t < before && kinds[t] !== 'immediate');
    if (asked.length === 0 || chance(0.5)) return aboutMarking();
    const t = pick(...asked);
    return exponential.includes(t) && chance(0.4) ? `rate("t${t}") < 1.3` : `${pick('!', '!', '')}enabled("t${t}")`;
  };

  const transitions = moves.map(([from, to], t): TransitionSketch => {
    const value = (...options) => {
      const one = () => `${pick(...options)}${chance(0.25) ? ' * m' : ''}`;
      return chance(0.35) ? `(${test(t)}) ? ${one()} : ${one()}` : one();
    };
    const rate = () => value(0.5, 1, 2, 3);
    const law = {
      immediate: () => [value(1, 2, 4)],
      exponential: () => [rate()],
      deterministic: () => [chance(0.08) ? `(${aboutMarking()}) ? 0 : 1` : value(0.25, 0.5, 1, 1.5)],
      uniform: () => [0, value(1, 2)],
      erlang: () => [value(2, 3, 5), chance(0.2) ? `2 + ${mark()}` : pick(2, 3, 4)],
      hypoexponential: () => [pick(2, 3), value(2, 4), 3, 5],
      hyperexponential: () => [value(3, 5), 0.7, pick(0.3, 0.7)],
      cox2: () => [value(2, 4), rate(), 0.5],
    }[kinds[t]]();
    const isTimed = kinds[t] !== 'immediate';
    const policy = () =>
      family === 'any' ? pick('prd', 'prs', 'pri') : pick('prd', kinds[t] === 'deterministic' ? 'pri' : 'prs');
    const rule = () => ({ by: `t${pick(...moves.keys())}`, policy: chance(0.2) ? 'prs' : policy() });
    const count = chance(0.08) ? `mark("${from}") > 1 ? 2 : 1` : 1;
    const other = pick(...names.filter((name) => name[0] !== from[0]));
    const [reads, inhibited] = pick([false, false], [false, false], [false, false], [true, false], [false, true]);
    return {
      law: [kinds[t], ...law],
      takes: { [from]: count, ...(reads && from[0] === 'a' && { [other]: 1 }) },
      gives: { [to]: count, ...(reads && from[0] === 'a' && { [other]: 1 }) },
      unless: inhibited ? { [other]: from[0] === 'a' ? 1 : 2 } : {},
      guard: chance(0.25) ? test(t) : '',
      priority: chance(0.15) ? pick(1, 1, `${aboutMarking()} ? 1 : 0`) : 0,
      ...(kinds[t] === 'exponential' && { servers: pick(1, 1, 2) }),
      ...(kinds[t] === 'deterministic' && { weight: pick(1, 3) }),
      ...(isTimed && { policy: policy(), affected: Array.from({ length: pick(0, 0, 1, 2) }, rule) }),
    };
  });

  const rewardParts = [
    mark(),
    `2 * (${test()})`,
    ...(exponential.length > 0 ? [`rate("t${pick(...exponential)}")`] : []),
  ];
  return {
    places,
    transitions: Object.fromEntries(transitions.map((transition, t) => [`t${t}`, transition])),
    haltWhen: chance(0.25) ? `mark("${pick(...rings[0].slice(1))}") > 0 && ${test()} && mark("b0") == 0` : '',
    reward: rewardParts.join(' + '),
    condition: `mark("${pick(...names.filter((name) => !name.endsWith('0')))}") > 0 && (${test()})`,
    inC: chance(0.15),
    elimination: pick('auto', 'auto', 'onTheFly'),
  };
}

export const GENERAL_LAWS: TransitionSketch['law'][] = [
  ['deterministic', 'm'],
  ['uniform', 0.25, '1.5 * m'],
  ['uniform', 0, 'mark("b0") ? 1 : 2'],
  ['weibull', '1.5 * m', 2],
  ['weibull', 0.7, 'm'],
  ['geometric', '0.6 * m', 0.5],
  ['pareto', 0.25, '3.5 * m'],
  ['triangular', 0, '0.5 * m', 0.75],
];

/** The same net with one general clock, of any distribution and policy. Its other general times become exponential. */
export function withOneGeneralClock(net: RandomNet, seed: number): RandomNet {
  const random = new Random(1000 + seed);
  const pick = (...options) => options[Math.floor(random.uniform() * options.length)];
  const timed = Object.keys(net.transitions).filter((name) => net.transitions[name].law[0] !== 'immediate');
  const chosen = pick(...timed);
  const forgetting = (policy) => (policy === 'pri' ? 'prd' : policy);
  const transitions = Object.entries(net.transitions).map(([name, t]) => {
    if (t.law[0] === 'immediate') return [name, t];
    const affected = t.affected.map(({ by, policy }) => ({ by, policy: forgetting(policy) }));
    if (name !== chosen) {
      const isGeneral = t.law[0] === 'deterministic' || t.law[0] === 'uniform';
      return [
        name,
        { ...t, policy: forgetting(t.policy), affected, ...(isGeneral && { law: ['exponential', 2], servers: 1 }) },
      ];
    }
    const law = pick(...GENERAL_LAWS);
    // A time with a long tail takes too many attempts to simulate.
    const mayRepeat = ['uniform', 'triangular'].includes(law[0]);
    return [
      name,
      { ...t, law, servers: 1, policy: pick('prd', 'prs', mayRepeat ? 'pri' : 'prs'), ...(!mayRepeat && { affected }) },
    ];
  });
  const text = JSON.stringify({ ...net, transitions: Object.fromEntries(transitions) });
  return JSON.parse(text.replaceAll(`rate(\\"${chosen}\\")`, `enabled(\\"${chosen}\\")`));
}
