import type { Annotation } from '../drawing-schema.ts';
import type { Box } from './plane.ts';
import { LEADING, textWidth, wrap } from './text.ts';

export const ANNOTATION_FONT = 12;
const ANNOTATION_PADDING = 10;

const LINE_HEIGHT = ANNOTATION_FONT * LEADING;
const MOST_LINES = { note: 200, frame: 1 };

export function annotationLines({ kind, text, width }: Annotation): string[] {
  return wrap(text, ANNOTATION_FONT, width - 2 * ANNOTATION_PADDING, MOST_LINES[kind]);
}

export function annotationTextBox(annotation: Annotation): Box {
  const lines = annotationLines(annotation);
  return {
    x: annotation.position.x + ANNOTATION_PADDING,
    y: annotation.position.y + ANNOTATION_PADDING,
    width: Math.max(0, ...lines.map((line) => textWidth(line, ANNOTATION_FONT))),
    height: lines.length * LINE_HEIGHT,
  };
}

/** It grows downwards to hold its text. */
export function annotationBox(annotation: Annotation): Box {
  const needed = annotationLines(annotation).length * LINE_HEIGHT + 2 * ANNOTATION_PADDING;
  return { ...annotation.position, width: annotation.width, height: Math.max(annotation.height, needed) };
}
