import { CodeWriter, literal, NUMBER } from './code-writer.ts';
import type { CompiledNet } from './definition.ts';
import type { Term } from './term.ts';

/** Stands for a number in a piece of source. */
export type NumberWriter = (value: number) => string;

const PLACEHOLDER = /§(\d+)/g;
/** A shape whose pieces lie further apart than this, on average, has tables with no gaps. */
const WIDEST_SPACING = 16;

interface Shape {
  indices: number[];
  numbers: number[][];
}

/**
 * Numbered pieces of code, of which those that differ only in their numbers become one function of the piece's number.
 * The copies of a subnet lie side by side, so most such numbers are a constant, or the piece's number plus one. They
 * then take no memory, and a large net is not held up by loading them.
 */
export class IndexedCode {
  private readonly code: CodeWriter;
  private readonly shapes = new Map<string, Shape>();

  constructor(code: CodeWriter) {
    this.code = code;
  }

  /** `write` gives the body of an arrow function. Pieces are added in order. */
  add(index: number, write: (number: NumberWriter) => string): void {
    const numbers: number[] = [];
    const source = write((value) => `§${numbers.push(value) - 1}`);
    const shape = this.shapes.get(source) ?? { indices: [], numbers: [] };
    this.shapes.set(source, shape);
    shape.indices.push(index);
    shape.numbers.push(numbers);
  }

  addSource(index: number, source: string): void {
    this.add(index, (number) => source.replace(NUMBER, (text) => number(Number(text))));
  }

  /** Runs the piece that has a number below `length`, or `otherwise` where there is none. */
  build<Value>(length: number, otherwise?: (index: number) => Value): (index: number) => Value {
    return this.code.build(`return ${this.source(length, otherwise)};`);
  }

  /** Source for the function that `build` gives, so that the pieces can share variables with other code. */
  source(length: number, otherwise?: (index: number) => unknown): string {
    const { code } = this;
    const ranks = new Int32Array(length);
    const shapeOf = new (this.shapes.size < 256 ? Uint8Array : Int32Array)(length);
    const functions = Array.from(this.shapes, ([source, shape], at) => {
      shape.indices.forEach((index, rank) => {
        shapeOf[index] = at + 1;
        ranks[index] = rank;
      });
      return `(i) => ${source.replace(PLACEHOLDER, (_, column) => this.columnSource(shape, Number(column), ranks))}`;
    });
    const [first, table] = [code.external(otherwise), code.external(shapeOf)];
    return `((pieces) => (i) => pieces[${table}[i]](i))([${[first, ...functions].join(',\n')}])`;
  }

  private columnSource({ indices, numbers }: Shape, column: number, ranks: Int32Array): string {
    const [first, value] = [indices[0], numbers[0][column]];
    if (numbers.every((row) => row[column] === value)) return literal(value);
    const isWhole = numbers.every((row) => (row[column] | 0) === row[column]);
    if (isWhole && numbers.every((row, at) => row[column] - indices[at] === value - first))
      return `(i + ${literal(value - first)})`;
    const [Table, span] = [isWhole ? Int32Array : Float64Array, indices.at(-1)! - first + 1];
    if (span > WIDEST_SPACING * indices.length)
      return `${this.code.external(new Table(numbers.map((row) => row[column])))}[${this.code.external(ranks)}[i]]`;
    const table = new Table(span);
    numbers.forEach((row, at) => (table[indices[at] - first] = row[column]));
    return `${this.code.external(table)}[i - ${first}]`;
  }
}

/** A function that evaluates any of the terms by its index. Those that are undefined are not to be asked for. */
export function compileTerms(net: CompiledNet, terms: readonly (Term | undefined)[]): (index: number) => number {
  const code = new CodeWriter(net);
  const pieces = new IndexedCode(code);
  terms.forEach((term, index) => term && pieces.addSource(index, code.value(term)));
  return pieces.build(terms.length);
}
