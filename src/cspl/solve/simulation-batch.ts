import type { CompiledNet } from '../../engine/net/compiled-net.ts';
import { not, type Term } from '../../engine/net/term.ts';
import type { Quantity, SimulationOptions, SimulationProblem } from '../../engine/simulate/problem.ts';
import type { Snapshot } from '../../lang/c/index.ts';
import type { NetAccess } from '../../lang/c/runtime/machine.ts';
import { Fault } from '../../lang/fault.ts';
import type { TextFile } from '../host.ts';
import type { LinkedProgram } from '../linked-program.ts';
import { accessTo } from '../native.ts';
import type { FunctionPointer, NetDeclarations } from '../net/declarations.ts';
import type { Question, Reward } from './solver.ts';

export type Asked = (Question & { time: number | null }) | Extract<Quantity, { kind: 'standard' }>;

/** Measures that one simulation answers, with the program as it was when they were asked for. Plain data. */
export interface ProgramSimulation {
  main: string;
  files: TextFile[];
  state: Snapshot;
  declarations: NetDeclarations;
  values: number[];
  options: SimulationOptions;
  asked: (Asked & { incidental?: boolean })[];
}

/** Puts the program into the batch's state, and describes the batch to the simulator. */
export function problemOf(program: LinkedProgram, batch: ProgramSimulation): SimulationProblem {
  program.machine.restore(batch.state);
  const net = program.define(batch.declarations, batch.values, simulatedAccess);
  const terms = new Map<FunctionPointer, Term>();
  const termOf = (reward: Reward): Term => {
    if (typeof reward !== 'number') return reward;
    if (!terms.has(reward)) terms.set(reward, net.termOf(reward));
    return terms.get(reward)!;
  };
  const quantities = batch.asked.map((asked) => ({ ...quantityOf(asked, termOf), incidental: asked.incidental }));
  return { definition: net.definition, quantities, options: batch.options };
}

/** The net would answer `rate` of a general law with the weight that settles its ties, which no program means. */
function simulatedAccess(net: CompiledNet): NetAccess {
  const access = accessTo(net);
  const rate = (transition: number): number => {
    const { name, law } = net.definition.transitions[transition];
    if (law === 'exponential' || law === 'immediate') return access.rate(transition);
    throw new Fault(`"${name}" is not exponential, so it has no rate. pr_std_average gives its throughput.`, {
      element: name,
    });
  };
  return { ...access, rate };
}

function quantityOf(asked: Asked, termOf: (reward: Reward) => Term): Quantity {
  if (asked.kind === 'standard') return asked;
  const reward = termOf(asked.reward);
  switch (asked.kind) {
    case 'accumulated':
      return { kind: asked.kind, reward, until: asked.goesOn === undefined ? undefined : not(termOf(asked.goesOn)) };
    case 'holdingTime':
      return { kind: asked.kind, reward: asked.holds ? reward : not(reward) };
    case 'reach':
      return { kind: asked.kind, reward, level: asked.level, time: asked.time! };
    default:
      return asked.time === null
        ? { kind: 'expected', reward, time: null }
        : { kind: asked.kind, reward, time: asked.time };
  }
}
