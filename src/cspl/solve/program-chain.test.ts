import { describe, expect, test } from 'vitest';
import { program, runC, UNIT, upAt, upUntil } from '../testing/run-c.ts';

const near = (value: number) => expect.closeTo(value, 7);
const STEADY = 'solve(INFINITY); pr_expected("up", up);';
/** Two units that fail for good, each at rate 2. */
const WEARING = 'place("up"); init("up", 2); ratedep("fail", 2.0, "up"); iarc("fail", "up");';
/** The unit, with a vanishing marking between each failure and its repair. */
const WITH_DETECTION = `place("up"); init("up", 1); place("hit"); place("down");
  rateval("fail", 1.0); iarc("fail", "up"); oarc("fail", "hit");
  imm("detect"); iarc("detect", "hit"); oarc("detect", "down");
  rateval("repair", 3.0); iarc("repair", "down"); oarc("repair", "up");`;

test('a loop over solve is a curve of every kind of measure', async () => {
  const final = `double t; for (t = 0.5; t <= 1.5; t += 0.5) {
    solve(t); pr_expected("at", up); pr_cum_expected("until", up); pr_time_avg_expected("mean", up);
    pr_value("odds", expected(up) / expected(down)); }`;
  const { report } = await runC(program({ final }));
  const wanted = [0.5, 1, 1.5].flatMap((time) => [
    { label: 'at', kind: 'expected', time, value: near(upAt(time)), status: 'converged' },
    { label: 'until', kind: 'cumulative', time, value: near(upUntil(time)) },
    { label: 'mean', kind: 'timeAveraged', time, value: near(upUntil(time) / time) },
    { label: 'odds', kind: 'derived', time, value: near(upAt(time) / (1 - upAt(time))) },
  ]);
  expect(report.results).toMatchObject(wanted);
});

test('the standard measures, and their integrals', async () => {
  const { value, report } = await runC(program({ final: 'solve(2.0); pr_std_average(); pr_std_cum_average();' }));
  expect([value('mean(up)'), value('throughput(repair)')]).toEqual([near(upAt(2)), near(3 * (1 - upAt(2)))]);
  expect(value('cumulative throughput(fail)')).toEqual(near(upUntil(2)));
  expect(report.distributions[0]).toEqual({ place: 'up', time: 2, probabilities: [near(1 - upAt(2)), near(upAt(2))] });
});

test('measures up to absorption', async () => {
  const top = 'double both() { return 3 * (mark("up") == 2); }';
  const final = `solve(1.0); pr_mtta("a"); pr_newmtta("b"); pr_cum_abs("c", up); pr_mtta_fun("d", both);
    pr_accumulated("e", both); pr_value("f", accumulated(both, up));`;
  const { report } = await runC(program({ top, net: WEARING, final }));
  expect(report.results).toMatchObject(
    [0.75, 0.75, 1, 0.75, 0.75, 0.5].map((value) => ({ value: near(value), time: null })),
  );
});

test('a mean time that is infinite says so', async () => {
  const { result, out } = await runC(program({ final: 'pr_mtta("life");' }));
  expect(result('life')).toMatchObject({ value: Infinity, status: 'infinite' });
  expect(out).toContain('MTTA: life = inf\n\tINFINITE: ');
});

test('holding times, in the chain and in the embedded chain', async () => {
  const top = 'int calm() { return !mark("hit") && !mark("down"); } double times[2];';
  const final = 'solve(INFINITY); pr_hold_cond("up", calm); hold_cond(calm, times); pr_value("no", times[VAL_NO]);';
  for (const options of ['', 'iopt(IOP_MC, VAL_DTMC);']) {
    const { value } = await runC(program({ top, options, net: WITH_DETECTION, final }));
    expect([value('up (true)'), value('up (false)'), value('no')]).toEqual([near(1), near(1 / 3), near(1 / 3)]);
  }
});

test('an initial distribution lasts until the next is set, across a bind too', async () => {
  const top = 'double one() { return 1; }';
  const final = `set_prob_init(down); solve(0); pr_expected("a", up); bind("k", 1); solve(0); pr_expected("b", up);
    set_prob0(VAL_YES, one); solve(0); pr_expected("c", up); set_prob0(VAL_NO, one); solve(0); pr_expected("d", up);`;
  const { report } = await runC(program({ top, net: `${UNIT} parm("k");`, final }));
  expect(report.results.map(({ value }) => value)).toEqual([0, 0, near(0.75), near(0.5)]);
});

test('set_prob0 takes the steady state under the values that are bound when it is called', async () => {
  const final = `solve(INFINITY); set_prob0(VAL_YES, one); bind("k", 3); solve(0.2); pr_expected("changed", up);
    bind("k", 9); set_prob0(VAL_YES, one); solve(0.2); pr_expected("settled", up);`;
  const net = `${UNIT} parm("k"); useparm("fail", "k"); bind("k", 1);`;
  const { report } = await runC(program({ top: 'double one() { return 1; }', net, final }));
  expect(report.results.map(({ value }) => value)).toEqual([near(0.5 + Math.exp(-1.2) / 4), near(0.25)]);
});

describe('derivatives', () => {
  // The unit is up with probability 3b / (a^2 + 3b).
  const net = `${UNIT} parm("a"); parm("b"); useparm("fail", "a"); useparm("fail", "a"); useparm("repair", "b"); bind("a", a); bind("b", 1);`;
  const run = (final: string) =>
    runC(
      program({
        top: 'double a = 1; double flow() { return a * rate("fail"); }',
        options: 'iopt(IOP_SENSITIVITY, VAL_YES);',
        net,
        final,
      }),
    );

  test('sens chooses the parameters', async () => {
    const { report, out } = await run(
      `${STEADY} sens("b", 0); pr_expected("b", up); sens(0); pr_expected("none", up); sens(ALL, 0); pr_std_average();`,
    );
    const both = { a: near(-6 / 16), b: near(3 / 16) };
    expect(report.results.slice(0, 4).map(({ derivatives }) => derivatives)).toEqual([
      both,
      { b: near(3 / 16) },
      undefined,
      both,
    ]);
    expect(out).toContain('EXPECTED: up = 0.75\n\tderivative by a = -0.375\n');
    expect(out).toContain('DERIVATIVES BY b:');
  });

  test('a reward that reads a varying rate is held fixed, with a note', async () => {
    const { result, report } = await run('solve(INFINITY); pr_expected("flow", flow); pr_std_average();');
    expect(result('flow').derivatives?.a).toEqual(near(-6 / 16));
    expect(result('throughput(fail)').derivatives?.a).toEqual(near(1.5 - 6 / 16));
    expect(report.notes.join()).toContain('hold the reward flow fixed');
  });
});

describe('options', () => {
  const LOOPING = `${WITH_DETECTION} imm("again"); iarc("again", "hit"); oarc("again", "hit");`;
  test.each([
    ['IOP_OK_ABSMARK', WEARING, 'absorbing', ['fail', 'fail']],
    ['IOP_OK_VANLOOP', LOOPING, 'loop of vanishing', ['fail']],
    ['IOP_OK_TRANS_M0', WEARING, 'for good', []],
    ['IOP_OK_VAN_M0', `${WITH_DETECTION} init("up", 0); init("hit", 1);`, 'is vanishing', []],
  ])('%s', async (option, net, words, trace) => {
    const run = (value?: string) =>
      runC(program({ options: value && `iopt(${option}, ${value});`, net, final: STEADY }));
    expect((await run()).report.notes.join()).toContain(words);
    expect((await run('VAL_YES')).report.notes.join()).not.toContain(words);
    await expect(run('VAL_NO')).rejects.toMatchObject({ message: expect.stringContaining(option), details: { trace } });
  });

  test.each([
    ['iopt(IOP_SSMETHOD, VAL_SSSOR);', 'INFINITY', /SOR/],
    ['iopt(IOP_SSMETHOD, VAL_GASEI);', 'INFINITY', /Gauss/],
    ['iopt(IOP_SSMETHOD, VAL_POWER);', 'INFINITY', /power/i],
    ['iopt(IOP_TSMETHOD, VAL_TSUNIF);', '1.0', /^(standard )?uniformi/i],
    ['iopt(IOP_TSMETHOD, VAL_FOXUNIF);', '1.0', /Fox/],
  ])('%s chooses the method', async (options, time, method) => {
    const { result } = await runC(program({ options, final: `solve(${time}); pr_expected("up", up);` }));
    expect(result('up')).toMatchObject({
      method: expect.stringMatching(method),
      value: near(upAt(Number(time) || Infinity)),
    });
  });

  test('FOP_ABS_RET_M0 restarts the net', async () => {
    const { value } = await runC(program({ options: 'fopt(FOP_ABS_RET_M0, 4.0);', net: WEARING, final: STEADY }));
    expect(value('up')).toEqual(near((2 * 0.25 + 0.5) / (0.25 + 0.5 + 0.25)));
  });

  test('VAL_REDNEVER gives the throughput of immediate transitions', async () => {
    const run = (value: string) =>
      runC(
        program({
          options: `iopt(IOP_ELIMINATION, ${value});`,
          net: WITH_DETECTION,
          reach: 'pr_rg_info();',
          final: 'pr_std_average();',
        }),
      );
    const [kept, eliminated] = [await run('VAL_REDNEVER'), await run('VAL_REDONTHEFLY')];
    expect([kept.value('throughput(detect)'), eliminated.result('throughput(detect)')]).toEqual([
      near(0.75),
      undefined,
    ]);
    expect([kept.out, eliminated.out].map((out) => /vanishing markings: (\d)/.exec(out)![1])).toEqual(['1', '0']);
  });

  test('IOP_DEBUG prints each marking', async () => {
    const { stderr } = await runC(program({ options: 'iopt(IOP_DEBUG, VAL_YES);', final: STEADY }));
    expect(stderr).toBe('{up: 1} enables fail\n{down: 1} enables repair\n');
  });
});

test('a general clock is solved numerically, and a net that needs simulation says so', async () => {
  const net = 'place("up"); init("up", 1); unifval("fail", 1.0, 2.0); iarc("fail", "up");';
  const final = 'solve(1.25); pr_expected("up", up);';
  expect((await runC(program({ net, final }))).value('up')).toBeCloseTo(0.75, 10);
  const repeated = `${net} policy("fail", PRI); detval("timer", 3.0); iarc("timer", "up");`;
  await expect(runC(program({ net: repeated, final }))).rejects.toThrow(/"fail" repeats.*IOP_SIMULATION/);
});

test('a measure that did not converge is marked, whether it is printed or only used', async () => {
  const net = `place("up"); place("b"); place("c");
    rateval("in", 1.0); oarc("in", "up"); mharc("in", "up", 20); rateval("out", 1.1); iarc("out", "c");
    rateval("ab", 1.2); iarc("ab", "up"); oarc("ab", "b"); mharc("ab", "b", 20);
    rateval("bc", 1.0); iarc("bc", "b"); oarc("bc", "c"); mharc("bc", "c", 20);`;
  // Too few iterations, and too little memory for elimination.
  const run = (final: string) =>
    runC(program({ options: 'iopt(IOP_ITERATIONS, 1);', net, final }), {
      model: { analysis: { numeric: { maxMegabytes: 4 } } },
    });
  const printed = await run(`${STEADY} pr_value("twice", 2 * expected(up));`);
  expect(printed.report.results.map(({ status }) => status)).toEqual(['notConverged', 'notConverged']);
  for (const { out, report } of [printed, await run('printf("%g", expected(up));')]) {
    expect(out).toContain('NOT CONVERGED');
    expect(report.exitCode).toBe(1);
  }
});
