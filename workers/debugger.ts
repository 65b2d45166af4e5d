import { expose } from 'comlink';
import { describeFault, type FaultReport } from '../src/lang/fault.ts';
import type { OnProgress } from '../src/model/report.ts';
import type { Model } from '../src/model/schema.ts';
import type { Facts, MarkingRow, Ordering } from '../src/study/debug/atlas.ts';
import { drawNet } from '../src/study/debug/draw-net.ts';
import { graphFileText, type GraphFormat } from '../src/study/debug/graph-file.ts';
import type { Marking, Step } from '../src/study/debug/marking.ts';
import type { Move, Position, Run } from '../src/study/debug/play.ts';
import type { Scene } from '../src/study/debug/scene.ts';
import { search, type Goal, type SearchResult } from '../src/study/debug/search.ts';
import { outlineOf, Session, type Outline, type Question, type Sight } from '../src/study/debug/session.ts';
import { openSubject, type Source, type Subject } from '../src/study/debug/subject.ts';
import { Surveyor, type Overview, type Solved } from '../src/study/debug/surveyor.ts';

/** A worker cannot wait for an answer, so a program that asks a `question` is to be opened again with one more input. */
export interface Opening {
  outline?: Outline;
  fault?: FaultReport;
  question?: string;
}

// On finding itself in a worker, ELK would take over its messages.
Object.defineProperty(self, 'onmessage', { set: () => {} });

class InputNeeded extends Error {}

const PROGRESS_INTERVAL_MS = 100;

let subject: Subject;
let session: Session;
let surveyor: Surveyor;

function thinned(onProgress?: OnProgress): OnProgress {
  let last = -Infinity;
  return (progress) => {
    if (performance.now() - last < PROGRESS_INTERVAL_MS) return;
    last = performance.now();
    onProgress?.(progress);
  };
}

function ask(prompt: string): never {
  throw new InputNeeded(prompt);
}

const service = {
  async open(source: Source): Promise<Opening> {
    try {
      subject = await openSubject(source, { input: ask });
    } catch (error) {
      return error instanceof InputNeeded ? { question: error.message } : { fault: describeFault(error) };
    }
    session = new Session(subject, crypto.getRandomValues(new Uint32Array(1))[0]);
    surveyor = new Surveyor(subject);
    return { outline: outlineOf(subject.net.definition) };
  },

  async draw(): Promise<Model> {
    const { layOut } = await import('../src/formats/layout/index.ts');
    return layOut(drawNet(subject.net.definition));
  },

  look: (question: Question): Sight => session.look(question),
  wholeScene: (hideVanishing: boolean): Scene | undefined => session.wholeScene(hideVanishing),
  move: (from: Position, timed: boolean): Move | undefined => session.game.move(from, timed),
  settle: (from: Position, timed: boolean): Position[] => session.game.settle(from, timed),
  fire: (from: Position, transitions: number[]): Position[] => session.game.fire(from, transitions),
  replay: (names: string[]): Step[] => session.replay(names),
  stepsTo: (fault: FaultReport): Step[] | undefined => session.stepsTo(fault),

  runUntil: (from: Position, condition: string, timed: boolean, onProgress: OnProgress): Promise<Run> =>
    session.game.runUntil(from, condition, timed, thinned(onProgress)),
  search: (from: Marking, goal: Goal, onProgress: OnProgress): Promise<SearchResult> =>
    search(subject, from, goal, thinned(onProgress)),
  survey: (glance: boolean, onProgress?: OnProgress): Promise<Overview> =>
    surveyor.survey({ glance, pastAssertion: true, onProgress: thinned(onProgress) }),
  solve: (onProgress?: OnProgress): Promise<Solved> => surveyor.solve(thinned(onProgress)),

  facts: (markings: Marking[]): (Facts | undefined)[] => markings.map((marking) => surveyor.atlas.factsOf(marking)),
  rows: (ordering: Ordering, offset: number, count: number): MarkingRow[] =>
    surveyor.atlas.rows(ordering, offset, count),
  graphFile: (format: GraphFormat): Blob =>
    new Blob(Array.from(graphFileText(surveyor.atlas, format), (text) => new Blob([text]))),
};

export type DebugService = typeof service;

expose(service);
