import { BUILT_IN } from './parse/calls.ts';
import type { Library } from './program.ts';

const DIRECTIVE = /^[ \t]*#.*$/gm;
const DECLARATION = /(?:[^;{]|\{[^}]*\})+;/g;
/** The names of functions and enumerators. */
const DECLARED_NAME = /\w+(?=\()|(?<=enum \{ )\w+(?= = [^,}]*\})/g;

/**
 * A library's text, in parts. A program uses few of the hundreds of functions and constants, and to parse only their
 * declarations is most of what makes compiling quick.
 */
export class LibraryText {
  readonly directives: string;
  /** One that has no names, such as a typedef, is always needed. */
  private readonly declarations: { text: string; names: string[] }[];

  constructor({ declarations }: Library) {
    const text = `${BUILT_IN}\n${declarations}`;
    this.directives = (text.match(DIRECTIVE) ?? []).join('\n');
    this.declarations = (text.replace(DIRECTIVE, '').match(DECLARATION) ?? []).map((part) => ({
      text: part,
      names: part.match(DECLARED_NAME) ?? [],
    }));
  }

  names(): string[] {
    return this.declarations.flatMap(({ names }) => names);
  }

  declarationsFor(used: ReadonlySet<string>): string {
    return this.declarations
      .flatMap(({ text, names }) => (names.length === 0 || names.some((name) => used.has(name)) ? text : []))
      .join('');
  }
}
