// The records of GreatSPN's two text files, after GreatSpnFormat.java, PetriNet.cpp and save.c in github.com/greatspn/SOURCES.
import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Pixels in one unit of the file's coordinates. */
const UNIT = 120;

/** One line, read field by field. */
export class Line {
  private rest: string;
  private readonly place: string;

  constructor(text: string, place: string) {
    this.rest = text.trim();
    this.place = place;
  }

  damaged(cause: string): ModelError {
    return new ModelError(`The file is damaged: ${this.place} ${cause}.`);
  }

  word(): string {
    const [word] = this.rest.split(/\s/, 1);
    if (word === '') throw this.damaged('ends too soon');
    this.rest = this.rest.slice(word.length).trimStart();
    return word;
  }

  number(word = this.word()): number {
    if (!NUMBER.test(word)) throw this.damaged(`has "${word.slice(0, 40)}" in place of a number`);
    return Number(word);
  }

  integer(): number {
    const value = this.number();
    if (!Number.isInteger(value)) throw this.damaged(`has ${value} in place of a whole number`);
    return value;
  }

  count(): number {
    const value = this.integer();
    if (value < 0) throw this.damaged(`has ${value} in place of a count`);
    return value;
  }

  point(): Point {
    return { x: this.number() * UNIT, y: this.number() * UNIT };
  }

  /** Skips a list of layers, which ends in 0, and gives the text that may follow it after a position. */
  inscription(): string {
    while (this.rest !== '' && this.integer() !== 0);
    if (this.rest !== '') this.point();
    return this.rest;
  }

  remainder(): string {
    return this.rest;
  }
}

/** The lines of a .net file that follow its comment. */
export class NetLines {
  readonly comment: string;
  private readonly lines: string[];
  private at: number;

  constructor(text: string) {
    this.lines = text.split('\n');
    const start = this.lines.findIndex((line) => line.trim() !== '') + 1;
    this.at = this.lines.findIndex((line, index) => index >= start && line.trim() === '|') + 1;
    if (this.at === 0) throw new ModelError('The file is damaged: its opening comment has no end.');
    this.comment = this.lines
      .slice(start, this.at - 1)
      .join('\n')
      .trim();
  }

  get hasMore(): boolean {
    while (this.lines[this.at]?.trim() === '') this.at++;
    return this.at < this.lines.length;
  }

  next(): Line {
    if (!this.hasMore) throw new ModelError('The file is damaged: it ends before the net does.');
    return new Line(this.lines[this.at++], `line ${this.at}`);
  }

  /** The count comes from the file, so nothing is allocated for it beforehand. */
  records<Item>(count: number, read: (line: Line) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(this.next()));
    return items;
  }
}

export interface Definitions {
  /** By the number of their transition. */
  rates: Map<number, string>;
  measures: { name: string; formula: string }[];
  /** Colour classes, markings and functions, which the .net file refers to by their number. */
  named: { name: string; kind: string; body: string }[];
}

export function parseDefinitions(text: string): Definitions {
  const parts = /^((?:[^]*\n)?)[ \t]*\|256[ \t]*\n\s*%[^\n]*([^]*?)\n[ \t]*\|[ \t]*(?:\n|$)([^]*)$/.exec(text);
  if (!parts) throw new ModelError('The .def file is damaged: it lacks the lines "|256", "%" and "|".');
  const [rates, measures] = [parts[1], parts[2]].map((section) => section.split(/^[ \t]*\|(?=\w)/m).slice(1));
  const unreadable = (entry: string): never => {
    throw new ModelError(`The .def file is damaged at "|${entry.trim().slice(0, 40)}".`);
  };
  return {
    rates: new Map(
      rates.map((entry) => {
        const [, index, formula] = /^(\d+)\s([^]*)$/.exec(entry) ?? unreadable(entry);
        return [Number(index), formula.trim()];
      }),
    ),
    measures: measures.map((entry) => {
      const [, name, formula] = /^(\S+)\s[^:]*:([^]*)$/.exec(entry) ?? unreadable(entry);
      return { name, formula };
    }),
    named: [...parts[3].matchAll(/^\((\S+)[^\n]*\(@(\w)\s([^]*?)\n\)\)/gm)].map(([, name, kind, body]) => ({
      name,
      kind,
      body: body.trim(),
    })),
  };
}
