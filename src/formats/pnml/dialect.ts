import type { Point } from '../../model/drawing-schema.ts';
import type { Arc, Place, Transition } from '../../model/schema.ts';
import type { Reading } from '../conversion.ts';
import { child, type Tag } from '../xml/read.ts';
import type { Harmless } from '../xml/unread.ts';

/** What differs between standard PNML and the tools that extend it. */
export interface Dialect {
  /** Beyond what is harmless in any PNML. */
  harmless: Harmless;
  reading?: Reading;
  /** Where each page has ids of its own: from the id of a node on this one to a key that is the same on all. */
  keysOn?(page: Tag): (id: string) => string;
  /** The element that holds a node's marking or timing, if that is not the node itself. */
  declarationOf?(node: Tag): Tag;
  centre(node: Tag): Point | undefined;
  path(arc: Tag): Pick<Arc, 'points' | 'smooth'>;
  /** Reads what the net holds beside its nodes and arcs, once the nodes have their names. */
  declarations?(): void;
  /** The expression for an initial marking or an inscription that is not blank. */
  count(text: string, subject: string): string;
  /** The name of the parameter that gives a place its initial marking, if one does. */
  markingParameter?(place: Tag): string | undefined;
  /** Blank is 1. */
  inscription(arc: Tag, ends: string): string;
  /** Gives a place its domain and its coloured tokens. */
  colourPlace?(tag: Tag, place: Place): void;
  /** What stands in place of the `inscription`, in a coloured net. */
  multiset?(arc: Tag, place: Place, ends: string): string | undefined;
  timing(tag: Tag, transition: Transition): void;
  /** Adds what the tool's firing rule needs, once the arcs are there. */
  finish?(): void;
}

/** A label's text, in whichever way a tool writes it: in `<text>` or `<value>`, bare, or as an attribute. */
export function label(tag: Tag, name: string): string {
  const found = child(tag, name);
  const inner = child(found, 'text') ?? child(found, 'value');
  return (inner?.text ?? (found?.text || found?.attributes.value) ?? tag.attributes[name] ?? '').trim();
}
