import type { Point } from '../../model/drawing-schema.ts';
import { child, numberIn, type Tag } from '../xml/read.ts';

/** A label's text, in whichever way a tool writes it: in `<text>` or `<value>`, bare, or as an attribute. */
export function label(tag: Tag, name: string): string {
  const found = child(tag, name);
  const inner = child(found, 'text') ?? child(found, 'value');
  return (inner?.text ?? (found?.text || found?.attributes.value) ?? tag.attributes[name] ?? '').trim();
}

export function pointOf(tag: Tag | undefined, xName = 'x', yName = 'y'): Point | undefined {
  const [x, y] = [numberIn(tag, xName), numberIn(tag, yName)];
  return x === undefined || y === undefined ? undefined : { x, y };
}
