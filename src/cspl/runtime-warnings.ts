import type { DeclaredNet } from './declared-net.ts';
import type { LinkedProgram } from './linked-program.ts';
import { functionsOf, type FunctionPointer } from './net/declarations.ts';
import type { OutputLog } from './output-log.ts';

/** Notes on what is legal in a program, but does not do what its author is likely to have meant. */
export class RuntimeWarnings {
  private readonly program: LinkedProgram;
  private readonly net: DeclaredNet;
  private readonly log: OutputLog;
  /** How many of SPNP's functions are under way, since a reward or `ac_reach` may call one from within another. */
  private depth = 0;
  /** The numeric globals that the net's functions read, as they were when SPNP last returned to the program. */
  private seen?: Map<string, number>;
  /** One that the program has changed since the chain was built. */
  private changed?: string;

  constructor(program: LinkedProgram, net: DeclaredNet, log: OutputLog) {
    this.program = program;
    this.net = net;
    this.log = log;
  }

  /** Runs one of SPNP's functions. Only within those is there a marking for the program to ask about. */
  within<Value>(work: () => Value): Value {
    if (this.depth++ === 0) this.enter();
    try {
      return work();
    } finally {
      if (--this.depth === 0) this.leave();
    }
  }

  chainBuilt(): void {
    const { machine } = this.program;
    const read = functionsOf(this.net.declarations()).flatMap((pointer) => machine.functionAt(pointer).globals);
    const numeric = read.filter((name) => this.program.isNumericGlobal(name));
    this.seen = new Map(numeric.map((name) => [name, machine.readGlobal(name)]));
    this.changed = undefined;
  }

  chainReused(): void {
    if (this.changed === undefined) return;
    this.log.note(
      `The program changed ${this.changed}, which the net reads. As in SPNP, solve builds the chain again only after a bind.`,
    );
  }

  /** SPNP holds a reward fixed as a parameter varies, which leaves a term out of the derivative of a throughput. */
  rewardDifferentiated(reward: FunctionPointer): void {
    const { machine, compiled } = this.program;
    const { name, reads } = machine.functionAt(reward);
    const varies = (t: string): boolean =>
      this.net.declarations().transitions.some((transition) => transition.name === t && transition.factors.length > 0);
    const rated = compiled.compilation.names.find(
      (use) => use.query === 'rate' && reads?.transitions.includes(use.name) && varies(use.name),
    );
    if (!rated) return;
    this.log.note(
      `As in SPNP, derivatives hold the reward ${name} fixed, although rate("${rated.name}") follows a parameter. pr_std_average gives the whole derivative of a throughput.`,
    );
  }

  private enter(): void {
    const { program } = this;
    program.onMarkingRead(undefined);
    for (const [name, value] of this.seen ?? [])
      if (!Object.is(value, program.machine.readGlobal(name))) this.changed ??= name;
  }

  private leave(): void {
    const { program, log: journal } = this;
    for (const name of this.seen?.keys() ?? []) this.seen!.set(name, program.machine.readGlobal(name));
    program.onMarkingRead((name) =>
      journal.note(
        `The program asks about "${name}" outside a function of the marking, where the answer means nothing. For a mean, use expected.`,
      ),
    );
  }
}
