import { describe, expect, it } from 'vitest';
import { sketch } from '../../engine/net/testing/sketch.ts';
import { measure, relativeError, study, unit, valueOf, withSources } from '../testing/models.ts';

const phase = (duration, set = {}, rest = {}) => ({
  duration: String(duration),
  set: Object.entries(set).map(([name, value]) => ({ name, value: String(value) })),
  ...rest,
});
const mission = (model, phases, rest = {}) => study(model, { kind: 'mission', phases, steps: 4, ...rest });

describe('a phased mission', () => {
  it('carries a distribution, an integral and an average through its phases', async () => {
    const model = unit({
      measures: [
        measure('available', '#up'),
        measure('uptime', '#up', 'cumulative'),
        measure('share', '#up', 'timeAveraged'),
        measure('downtime', 'measure("uptime") / measure("share") - measure("uptime")', 'derived'),
      ],
    });
    const plan = [
      [0.5, 1, 4],
      [2, 3, 0],
      [1.5, 0, 2],
      [1, 0.1, 0.2],
    ];
    const { points } = await mission(
      model,
      plan.map(([duration, fail, mend]) => phase(duration, { fail, mend })),
    );
    let [up, uptime, time] = [1, 0, 0];
    plan.forEach(([duration, fail, mend], index) => {
      const [limit, decay] = [mend / (fail + mend), Math.exp(-(fail + mend) * duration)];
      uptime += limit * duration + ((up - limit) * (1 - decay)) / (fail + mend);
      up = limit + (up - limit) * decay;
      time += duration;
      const end = points.findLast((point) => point.phase === `Phase ${index + 1}`);
      expect(end.values).toEqual([time]);
      const exact = { available: up, uptime, share: uptime / time, downtime: time - uptime };
      for (const [label, value] of Object.entries(exact))
        expect(relativeError(valueOf(end, label), value)).toBeLessThan(1e-8);
    });
  });

  it('fails at once in the markings that a harder phase cannot tolerate', async () => {
    const model = sketch({
      parameters: { rate: 0.1, needed: 1 },
      places: { up: 3, lost: 0 },
      transitions: {
        fails: { rate: 'rate * #up', in: { up: 1 } },
        loses: { guard: '#up < needed', out: { lost: 1 } },
      },
      haltWhen: '#lost > 0',
      assertion: '#up <= 3',
      measures: [measure('reliability', '!#lost')],
    });
    const { points } = await mission(model, [
      phase(2),
      phase(1, { needed: 3, rate: '3 * rate' }),
      phase(4, { needed: 2 }),
    ]);
    const [first, second, third] = [Math.exp(-0.2), Math.exp(-0.3), Math.exp(-0.4)];
    const atBoundary = points.filter(({ values }) => values[0] === 2).map((point) => valueOf(point, 'reliability'));
    expect(atBoundary[0]).toBeCloseTo(1 - (1 - first) ** 3, 9);
    expect(atBoundary[1]).toBeCloseTo(first ** 3, 9);
    expect(valueOf(points.at(-1), 'reliability')).toBeCloseTo(
      (first * second) ** 3 * (3 * third ** 2 - 2 * third ** 3),
      9,
    );
  });

  it('matches places by name in another net, which keeps its other tokens', async () => {
    const depot = sketch({
      title: 'Depot',
      places: { crew: 1, down: 0 },
      transitions: { mends: { rate: '5 * #crew', in: { down: 1 } } },
    });
    const model = withSources(unit(), {}, { depot });
    const result = await mission(model, [phase(1, { mend: 0 }), phase(0.2, {}, { model: 'depot' })], {
      measures: ['mean(down)'],
    });
    expect(valueOf(result.points.at(-1), 'mean(down)')).toBeCloseTo((1 - Math.exp(-1)) * Math.exp(-1), 9);
    expect(result.points.at(-1).notes.join()).toMatch(/dropped: up/);
  });

  it('says which measures it leaves out, and which phase is at fault', async () => {
    const model = unit({
      measures: [measure('spell', '#up', 'holdingTime'), measure('twice', '2 * measure("spell")', 'derived')],
    });
    expect((await mission(model, [phase(1)])).points[0].notes.join()).toMatch(/left out: spell, twice/);
    await expect(mission(model, [phase(1), phase(-1, {}, { name: 'Landing' })])).rejects.toThrow(
      /^Landing: Its duration/,
    );
    await expect(mission(model, [phase(1, { fial: 2 })])).rejects.toThrow(/Did you mean "fail"/);
  });
});
