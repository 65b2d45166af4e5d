import { expect, test } from 'vitest';
import { runStudy } from '../../src/study/run-study.ts';
import { example, expectCovered, expectRelative, runExample } from './testing/run-example.ts';

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const factorial = (n) => range(1, n).reduce((product, k) => product * k, 1);
const binomial = (n, k, p) => (factorial(n) / factorial(k) / factorial(n - k)) * p ** k * (1 - p) ** (n - k);

function birthDeath(top, birth, death) {
  const weights = range(1, top).reduce((list, n) => [...list, (list[n - 1] * birth(n - 1)) / death(n)], [1]);
  return weights.map((weight) => weight / sum(weights));
}

test("molloy gives SPNP's figures", async () => {
  const { value } = await runExample('molloy');
  expectRelative(value('mean(p0)'), 0.449729486023);
  expectRelative(value('throughput(t3)'), 0.90081154193);
});

test('kanban gives the published count and throughput', async () => {
  const { tangible, value } = await runExample('kanban');
  expect(tangible).toBe(454_475);
  expectRelative(value('throughput'), 0.2758897531);
});

test.each(
  [0.01, 2, 50].flatMap((lambda) => [
    [lambda, 1, 1],
    [lambda, 3, 12],
    [lambda, 10, 50],
  ]),
)('mmmb with lambda %d, m %d, b %d', async (lambda, m, b) => {
  const { value } = await runExample('mmmb', { lambda, m, b });
  const p = birthDeath(
    b,
    () => lambda,
    (n) => 0.8 * Math.min(n, m),
  );
  const jobs = sum(p.map((probability, n) => n * probability));
  expectRelative(value('blocking probability'), p[b]);
  expectRelative(value('response time'), jobs / (lambda * (1 - p[b])));
});

test('erlang follows the Erlang distribution', async () => {
  const { value } = await runExample('erlang', {}, { time: '0.8' });
  const poisson = (n) => (Math.exp(-4.8) * 4.8 ** n) / factorial(n);
  expectRelative(value('done by then'), 1 - sum(range(0, 5).map(poisson)));
  expectRelative(value('density'), 6 * poisson(5));
});

test('software takes A and then the longer of two exponential times', async () => {
  const longer = (a, b) => 1 / a + 1 / b - 1 / (a + b);
  expectRelative(
    (await runExample('software')).value('mean running time'),
    1 + 0.4 * longer(0.3, 0.2) + 0.6 * longer(0.3, 7 * 0.05),
  );
});

test('cmmp has independent binomial numbers of survivors', async () => {
  const { value } = await runExample('cmmp');
  const expected = (reward) =>
    Math.exp(-2.202e-4 * 5000) *
    sum(
      range(4, 16).flatMap((i) =>
        range(4, 16).map(
          (j) =>
            binomial(16, i, Math.exp(-6.89e-5 * 5000)) *
            binomial(16, j, Math.exp(-2.24e-4 * 5000)) *
            reward(Math.min(i, j), Math.max(i, j)),
        ),
      ),
    );
  expectRelative(
    value('reliability'),
    expected(() => 1),
  );
  expectRelative(
    value('bandwidth'),
    expected((fewer, more) => more * (1 - (1 - 1 / more) ** fewer)),
  );
});

test('importance agrees with the structure function of two out of three', async () => {
  const { value } = await runExample('importance');
  const [a, b, c] = [0.001, 0.002, 0.003].map((rate) => -Math.expm1(-20 * rate));
  expectRelative(value('Birnbaum 1'), b + c - 2 * b * c);
  expectRelative(value('criticality 3'), ((a + b - 2 * a * b) * c) / (a * b + a * c + b * c - 2 * a * b * c));
});

test("cellular without failures gives SPNP's first iteration, and a birth-death chain's fixed point", async () => {
  const handOffs = (handIn) =>
    0.33 *
    sum(
      birthDeath(
        28,
        (n) => handIn + (n < 27 ? 10 : 0),
        (n) => 0.83 * n,
      ).map((p, n) => n * p),
    );
  const first = await runExample('cellular', { gamma: 0, handIn: 0.2 });
  expect(first.tangible).toBe(29);
  expectRelative(first.value('hand-offs out'), 4.05497882799);
  const fixedPoint = range(1, 100).reduce(handOffs, 0.2);
  expectRelative((await runExample('cellular', { gamma: 0 })).value('hand-offs out'), fixedPoint);
  // Channels are broken under 0.1% of the time, so failures shift it very little.
  expectRelative((await runExample('cellular')).value('hand-offs out'), fixedPoint, 5e-4);
});

test('timeout is a renewal process', async () => {
  const answered = 0.9 * -Math.expm1(-3);
  const attempt = answered + 0.1 * 3 + (1 - answered) / 2;
  expectRelative((await runExample('timeout')).value('response time'), attempt / answered);
});

test('rejuvenation is a renewal process, whose downtime is least near the period that it has', async () => {
  const steps = 400;
  const simpson = (f, end) =>
    Array.from(
      { length: steps + 1 },
      (_, at) => f((end * at) / steps) * (at % steps === 0 ? 1 : 2 + 2 * (at % 2)),
    ).reduce((sum, term) => sum + term) *
    (end / steps / 3);
  const lasts = (t) => Math.exp(-t / 240) + simpson((s) => Math.exp(-s / 240 - ((t - s) / 1000) ** 2) / 240, t);
  const downtime = (period) => {
    const down = 4 * (1 - lasts(period)) + 0.25 * lasts(period);
    return (8760 * down) / (down + simpson(lasts, period));
  };
  const { value, parameters } = await runExample('rejuvenation');
  expectRelative(value('downtime'), downtime(parameters.period), 1e-7);
  for (const factor of [0.8, 1.2]) expect(downtime(factor * parameters.period)).toBeGreaterThan(value('downtime'));
});

test("rare-overflow is the gambler's ruin", async () => {
  expectCovered((await runExample('rare-overflow')).result('overflow'), 2 / (3 ** 25 - 1));
});

test('reactor has the cycle times of its equations', async () => {
  const [heating, firstRod, secondRod] = [50 / 10, 50 / 10, 90 / 50].map((ratio) => 10 * Math.log(ratio));
  expectCovered((await runExample('reactor')).result('no rod in'), heating / (heating + (firstRod + secondRod) / 2));
});

test('readers-writers with one process is a renewal process', async () => {
  // The means of N(2, 0.5) and N(3, 1) given that they are not negative.
  const [reading, writing] = [2.00517884, 3.00443784];
  const { value } = await runExample('readers-writers', { n: 1 }, { engine: 'numeric', time: '', steadyState: true });
  expectRelative(value('readers'), (0.8 * reading) / (1 / 5 + 1.5 + 0.8 * reading + 0.2 * writing), 1e-7);
});

test('dual-tank fills its spare tank as often as an on-off fluid queue does', async () => {
  const { result } = await runExample(
    'dual-tank',
    { spare: 0.8 },
    { time: '1000', simulation: { relativeError: 0.1 } },
  );
  const [rising, falling] = [1 / 0.08, 0.1 / 0.97];
  const [ratio, decay] = [falling / rising, Math.exp(-(rising - falling) * 0.8)];
  const perBusyPeriod = ((1 - ratio) * decay) / (1 - ratio * decay);
  const cycle = 1 / 0.1 + (1 + 0.08 / 0.97) / (1 - ratio);
  // Filling takes 10 units of time, so only a busy period that starts by 990 counts.
  expectCovered(result('spare tank fills'), -Math.expm1((-perBusyPeriod * 990) / cycle), 0.15);
});

test('web-shop is down as its independent parts and its pair of databases say', async () => {
  const { value } = await runExample('web-shop');
  const [mains, generator, server, primary] = [2 / 4002, 24 / 524, 4 / 1004, 8 / 2008];
  // The balance of the two states in which the replica is down, with the primary up and with it down.
  const [fail, mend] = [1 / 2000, 1 / 8];
  const replicaAlone =
    (fail / (2 * fail + mend - (fail * mend) / (mend + fail))) * (1 - primary + (mend * primary) / (mend + fail));
  const both = (fail * (replicaAlone + primary)) / (mend + fail);
  const web = binomial(3, 0, server) + binomial(3, 1, server);
  const up = web * ((1 - mains) * (1 - both) + mains * (1 - generator) * (1 - both - replicaAlone));
  expectRelative(value('unavailability'), 1 - up);
});

test('five-nines finds the cheapest design', async () => {
  const unavailability = (servers, feeds, repair) => {
    const broken = birthDeath(
      servers,
      (n) => (servers - n) / 4000,
      () => 1 / repair,
    );
    const [short, dark] = [sum(broken.slice(servers - 3)), (4 / 8004) ** feeds];
    return short + dark - short * dark;
  };
  expectRelative((await runExample('five-nines')).value('unavailability'), unavailability(6, 2, 16));
  const costs = range(4, 8).flatMap((servers) =>
    range(1, 3).map((feeds) => {
      const repair = range(100, 6400).findLast((time) => unavailability(servers, feeds, time / 100) <= 1e-5) / 100;
      return 4 * servers + 5 * feeds + 40 / Math.sqrt(repair) || Infinity;
    }),
  );
  const model = example('five-nines');
  expect((await runStudy({ model, study: model.studies[0] })).solution.value).toBeCloseTo(Math.min(...costs), 2);
});

test.each([
  [5, 2],
  [3, 4],
])('two-classes, with %i light and %i heavy users, agrees with mean value analysis', async (light, heavy) => {
  const work = [0.2, 2];
  // By the arrival theorem, a job finds the queue as it is without that job's user.
  const response = (users, kind) => work[kind] * (1 + waiting(users.with(kind, users[kind] - 1)));
  const waiting = (users) => sum(users.map((n, kind) => n && n / (1 + 5 / response(users, kind))));
  const { value } = await runExample('two-classes', { light, heavy });
  expectRelative(value('response to a short job'), response([light, heavy], 0));
  expectRelative(value('response to a long job'), response([light, heavy], 1));
});
