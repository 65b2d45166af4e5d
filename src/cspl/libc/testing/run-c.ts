import { compileC, link } from '../../../lang/c/index.ts';
import { completeHost, type ProgramHost, type TextFile } from '../../host.ts';
import { createLibc, ProgramExit, withLibc, type Libc } from '../index.ts';

export function compile(text: string, files: TextFile[] = []) {
  const readFile = (path: string) => files.find(({ name }) => name === path)?.text;
  return compileC({ file: 'test.c', text, readFile, library: withLibc() });
}

export function load(text: string, host: Partial<ProgramHost> = {}, files: TextFile[] = []) {
  let libc!: Libc;
  const machine = link(compile(text, files), {
    host: (linking) => (libc = createLibc(linking, completeHost(host, files))).functions,
  });
  return { machine, libc };
}

/** Runs `main`, and gives what it prints. */
export function runC(text: string, files: TextFile[] = [], lines: string[] = []): string {
  let output = '';
  const { machine, libc } = load(text, { stdout: (more) => (output += more), input: () => lines.shift() }, files);
  try {
    machine.findFunction('main')!.call();
  } catch (error) {
    if (!(error instanceof ProgramExit)) throw error;
  }
  libc.runExitHandlers();
  libc.streams.flushAll();
  return output;
}
