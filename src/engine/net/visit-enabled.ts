import { Candidates } from './candidates.ts';
import type { CodeWriter } from './code-writer.ts';
import { checkPriority } from './errors.ts';
import { IndexedCode } from './indexed-code.ts';
import { priorityLevels, type PriorityLevel } from './priority.ts';
import { FiringRule } from './rule.ts';

// V8 does not optimise a very long function, so a large net gets several.
const TRANSITIONS_PER_FUNCTION = 32;
/**
 * Among more transitions, each function would run too seldom to be optimised. So those of one shape share their code,
 * and only the `Candidates` are looked at.
 */
const MOST_UNROLLED = 500;

const NONE_ENABLED = 0;
const TIMED_ENABLED = 1;
export const IMMEDIATE_ENABLED = 2;

interface Visitor {
  /** The name of the function to declare. */
  name: string;
  /** Statements to run for an enabled transition. */
  visit: (transition: number) => string;
  /** Statements around each run of visits, to hold shared state in local variables. */
  before?: string;
  after?: string;
  immediateOnly?: boolean;
  /** A transition whose count is 0 is passed over, since an equal one is visited. The count at index 0 is 1. */
  only?: { counts: Int32Array; indexOf: (transition: number) => number };
}

/** Declares a function that visits the enabled transitions in order of index, and returns which kind they were. */
export function visitEnabledSource(code: CodeWriter, visitor: Visitor): string {
  const { name, visit, before = '', after = '', immediateOnly, only } = visitor;
  const rule = new FiringRule(code);
  const { definition } = code.net;
  const parts: string[] = [];
  const concession = (t: number): string =>
    only?.indexOf(t)
      ? `(${code.external(only.counts)}[${only.indexOf(t)}] !== 0 && ${rule.concession(t)})`
      : rule.concession(t);

  /**
   * Source for a call that runs `statement` for each transition, and is not 0 if one of them set `any`. It may pass over
   * those that lack concession.
   */
  const callEach = (transitions: number[], statement: (t: number) => string): string => {
    const block = (some: number[]): string =>
      `{ let any = 0; ${before}\n${some.map(statement).join('\n')}\n${after} return any; }`;
    const declare = (source: string): string => {
      const part = `${name}${parts.length}`;
      parts.push(`const ${part} = ${source};`);
      return part;
    };
    if (definition.transitions.length > MOST_UNROLLED && transitions.length > TRANSITIONS_PER_FUNCTION) {
      const pieces = new IndexedCode(code);
      transitions.forEach((t, position) => pieces.addSource(position, block([t])));
      const candidates = code.external(new Candidates(code.net, transitions));
      return `${candidates}.visit(${declare(pieces.source(transitions.length))})`;
    }
    const calls: string[] = [];
    for (let first = 0; first < transitions.length; first += TRANSITIONS_PER_FUNCTION)
      calls.push(`${declare(`() => ${block(transitions.slice(first, first + TRANSITIONS_PER_FUNCTION))}`)}()`);
    return calls.join(' | ');
  };

  const visitLevel = ({ transitions, byMarking }: PriorityLevel): string => {
    if (!byMarking) return callEach(transitions, (t) => `if (${concession(t)}) { any = 1; ${visit(t)} }`);
    const priorities = code.external(new Float64Array(definition.transitions.length));
    const highest = `${code.external(new Float64Array(1))}[0]`;
    const evaluate = callEach(transitions, (t) => {
      const priority = `${code.external(checkPriority)}(net, ${t}, ${code.value(definition.transitions[t].priority)})`;
      return `if ((${priorities}[${t}] = ${concession(t)} ? ${priority} : NaN) > ${highest}) ${highest} = ${priorities}[${t}];`;
    });
    const winners = callEach(transitions, (t) => `if (${priorities}[${t}] === ${highest}) { any = 1; ${visit(t)} }`);
    return `${highest} = -Infinity, ${evaluate}, ${winners}`;
  };

  const levels = priorityLevels(definition)
    .filter(({ immediate }) => immediate || !immediateOnly)
    .map((level) => `if (${visitLevel(level)}) return ${level.immediate ? IMMEDIATE_ENABLED : TIMED_ENABLED};`);
  return `${parts.join('\n')}
const ${name} = () => {
  if (${rule.halted()}) return ${NONE_ENABLED};
  ${levels.join('\n')}
  return ${NONE_ENABLED};
};`;
}
