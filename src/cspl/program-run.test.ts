import { describe, expect, test } from 'vitest';
import { compileProgram, sourceOf } from './compile-program.ts';
import { completeHost, MemoryFolder } from './host.ts';
import { inspectProgram } from './inspect-program.ts';
import { loadNet } from './load-net.ts';
import { ProgramRun } from './program-run.ts';
import { HOST_FUNCTIONS } from './spnp/header.ts';
import { program, runC, UNIT } from './testing/run-c.ts';

const source = (text: string) => sourceOf({ main: 'model.c', files: [{ name: 'model.c', text }] });
const STEADY = 'solve(INFINITY); pr_expected("up", up);';
const BOUND_REPAIR = `${UNIT} parm("k"); useparm("repair", "k");`;

test('every function of the table is implemented', () => {
  const text = source(program({}));
  const { implementations } = new ProgramRun(text, compileProgram(text), { host: completeHost() }).program;
  expect(Object.keys(implementations).sort()).toEqual(HOST_FUNCTIONS.map(({ name }) => name).sort());
});

describe('declaring a net', () => {
  test('takes declarations in any order', async () => {
    const net = `iarc("fail", "up"); oarc("repair", "up"); harc("repair", "up"); guard("fail", is_up); init("up", 1);
      ratedep("fail", 1.0, "up"); trans("repair"); rateval("repair", 3.0); place("up");`;
    expect((await runC(program({ net, final: STEADY }))).value('up')).toBeCloseTo(0.75, 12);
  });

  test('runs a program of version 4', async () => {
    const { value } = await runC(`
      parameters() { iopt(IOP_METHOD, VAL_GASEI); }
      rate_type three() { return 3; }
      enabling_type always() { return 1; }
      net() {
        place("up"); init("up", 1); place("hit"); trans("fail"); trans("repair"); trans("hide"); trans("show");
        ratenoval("fail"); iarc("fail", "up"); oarc("fail", "hit"); enabling("fail", always);
        probnoval("hide"); iarc("hide", "hit"); oarc("hide", "up"); probval("show", 1.0); iarc("show", "hit");
        ratefun("repair", three); oarc("repair", "up"); harc("repair", "up");
      }
      assert() {} ac_init() {} ac_reach() {}
      reward_type up() { return mark("up"); }
      ac_final() { pr_expected("steady", up); time_value(0.0); pr_expected("first", up); }`);
    expect(value('steady')).toBeCloseTo(3 / 3.5, 7);
    expect(value('first')).toBe(1);
  });

  test("lets a program use SPNP's names for its own things", async () => {
    const top = 'int ALL = 2; double policy = 1.5; enum { PRI = 7 }; int input(int x) { return x + PRI; }';
    const { value } = await runC(program({ top, final: 'pr_value("sum", ALL + policy + input(1));' }));
    expect(value('sum')).toBe(11.5);
  });

  test.each([
    ['iarc("fail", "upp");', 'There is no place "upp". Did you mean "up"?'],
    ['iarc("up", "fail");', 'A transition is needed here, and "up" is a place.'],
    ['place("fail");', '"fail" is already declared, as a transition.'],
    ['trans("idle");', '"idle" has neither a rate nor a weight'],
    ['probval("choose", 1.0);', 'There is no transition "choose"'],
    ['fiarc("fail", "up");', 'needs a fluid place'],
    ['miarc("fail", "down", -1);', 'negative'],
    ['policy("fail", 9);', 'PRD, PRS or PRI'],
    ['useparm("fail", "k");', 'There is no parameter "k"'],
    ['iopt(FOP_PRECISION, 1);', 'needs fopt'],
    ['iopt(IOP_MC, VAL_YES);', 'IOP_MC takes one of VAL_CTMC, VAL_DTMC.'],
    ['fopt(FOP_SIM_CONFIDENCE, 1);', 'between 0 and 1'],
    ['solve(1.0);', 'not complete until net() has returned'],
  ])('%s is refused at its line', async (line, message) => {
    const text = program({ net: `${UNIT}\n${line}\n`, final: STEADY });
    await expect(runC(text)).rejects.toMatchObject({
      message: expect.stringContaining(message),
      details: { source: { file: 'model.c', line: text.split('\n').indexOf(line) + 1 } },
    });
  });

  test('cannot change the net in ac_final', async () => {
    await expect(runC(program({ final: 'init("up", 2);' }))).rejects.toThrow('init belongs in net()');
  });
});

describe('the phases', () => {
  test('the graph is built at the first solve, and at the first after a bind', async () => {
    const final =
      'printf("F"); solve(1.0); solve(2.0); bind("k", 2); printf("B"); solve(INFINITY); pr_expected("up", up);';
    const { stdout, value } = await runC(
      program({ net: BOUND_REPAIR, init: 'printf("I"); bind("k", 1);', reach: 'printf("R");', final }),
    );
    expect(stdout).toBe('IFRBR');
    expect(value('up')).toBeCloseTo(6 / 7, 12);
  });

  test('ac_reach may bind a parameter, and the assertion still sees each marking once', async () => {
    const top = 'int seen; int assert() { seen++; return RES_NOERR; }';
    const { value } = await runC(
      program({ top, net: BOUND_REPAIR, reach: 'bind("k", 2);', final: `${STEADY} pr_value("seen", seen);` }),
    );
    expect([value('up'), value('seen')]).toEqual([expect.closeTo(6 / 7, 12), 2]);
  });

  test('a parameter that is never bound is a fault', async () => {
    await expect(runC(program({ net: BOUND_REPAIR, final: STEADY }))).rejects.toThrow('"k" has no value');
  });

  test('a failed assertion gives the firing sequence, and is recorded in the .out file', async () => {
    const folder = new MemoryFolder();
    const top = 'int assert() { return mark("down") ? RES_ERROR : RES_NOERR; }';
    await expect(runC(program({ top, final: STEADY }), { folder })).rejects.toMatchObject({
      details: { trace: ['fail'] },
    });
    expect(folder.writtenText('model.out')).toContain('ERROR: The assertion fails');
  });

  test('exit passes its code on, and keeps what was written', async () => {
    const final = `FILE *f = fopen("left.txt", "w"); ${STEADY} fprintf(f, "%s", modelname); fclose(Outfile); exit(2); pr_value("late", 1);`;
    const { report, file } = await runC(program({ final }), { name: 'other' });
    expect(report).toMatchObject({ exitCode: 2, results: [{ label: 'up' }] });
    expect([file('left.txt'), file('other.out')]).toEqual(['other', expect.stringContaining('EXPECTED: up = 0.75\n')]);
  });

  test('input is checked, and recorded', async () => {
    const text = program({
      top: 'int n; double x;',
      options: 'n = input("count"); x = finput("rate");',
      final: 'pr_value("both", n + x);',
    });
    const { value, out } = await runC(text, { inputs: ['3', '2.5e-1'] });
    expect(value('both')).toBe(3.25);
    expect(out).toContain('INPUT: count = 3\n');
    expect((await runC(text, { inputs: ['3 4'] })).value('both')).toBe(7);
    await expect(runC(text, { inputs: ['2.5'] })).rejects.toThrow('"count" needs a whole number, and was given "2.5".');
    await expect(runC(text, { inputs: ['2'] })).rejects.toThrow('asks for "rate"');
    await expect(runC(text, { inputs: ['', '2'] })).rejects.toThrow('Input 1 is blank');
  });
});

describe('what is given from outside', () => {
  const text = program({
    top: 'double speed = 1; int copies;',
    options: 'copies = 1;',
    net: `${BOUND_REPAIR} rateval("help", speed); iarc("help", "down"); oarc("help", "up"); bind("k", 1);`,
    final: STEADY,
  });

  test('a value replaces a parameter or a global', async () => {
    expect((await runC(text, { set: { k: 2, speed: 3 } })).value('up')).toBeCloseTo(0.9, 12);
  });

  test('a value that would have no effect is refused', async () => {
    await expect(runC(text, { set: { sped: 3 } })).rejects.toThrow('Did you mean "speed"?');
    await expect(runC(text, { set: { copies: 3 } })).rejects.toThrow('the program assigns to it');
  });

  test("a measure follows the program's own", async () => {
    const { report } = await runC(text, {
      model: { measures: [{ id: 'm', label: 'twice down', reward: '2 * #down' }] },
    });
    expect(report.results).toMatchObject([{ label: 'up' }, { label: 'twice down', value: expect.closeTo(0.4, 12) }]);
  });
});

describe('looking at a program without solving it', () => {
  test('its net has the values that the first solve would see', () => {
    const text = program({ net: BOUND_REPAIR, final: 'bind("k", 4); solve(1.0); bind("k", 5);' });
    expect(loadNet(source(text)).parameters).toEqual([{ name: 'k', value: 4 }]);
  });

  test('its computed names, its questions and its undeclared names are found', () => {
    const text = program({ net: 'char name[9]; sprintf(name, "p%d", input("which")); place(name);' });
    expect(inspectProgram(source(text), [])).toEqual({ prompts: ['which'], diagnostics: [] });
    const { names, diagnostics } = inspectProgram(source(text), ['7']);
    expect(names?.place).toEqual(['p7']);
    expect(diagnostics[0]).toMatchObject({ line: 2, message: 'There is no place "up". Did you mean "p7"?' });
  });
});
