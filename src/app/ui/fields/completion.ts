import type { Span } from '../../../lang/expression/syntax.ts';

export interface Completion {
  /** What is matched against the typed prefix. */
  name: string;
  insert: string;
  detail: string;
  /** One of the language's own words. It is offered, but Enter and Tab do not take it unasked. */
  builtIn?: boolean;
  /** A name must follow, so the list opens again. */
  continues?: boolean;
}

export interface Completions extends Span {
  items: Completion[];
  /** Only one of these can follow, so they are offered before a letter is typed. */
  isDue?: boolean;
}
