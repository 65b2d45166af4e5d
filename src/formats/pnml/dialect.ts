import type { Point } from '../../model/drawing-schema.ts';
import type { Arc, Transition } from '../../model/schema.ts';
import type { Tag } from '../xml/read.ts';

/** What differs between standard PNML and the tools that extend it. */
export interface Dialect {
  /** Names of the elements that it reads, beyond the standard ones. */
  known: readonly string[];
  centre(node: Tag): Point | undefined;
  path(arc: Tag): Pick<Arc, 'points' | 'smooth'>;
  /** The expression for an initial marking or an inscription that is not blank. */
  count(text: string, subject: string): string;
  timing(tag: Tag, transition: Transition): void;
}
