import { createElement, type ReactNode } from 'react';
import { isHue, type SvgShape } from '../../../model/geometry/figures.ts';

/** Paints become classes, so that the theme and the selection can colour them. */
export function drawFigures(figures: readonly SvgShape[]): ReactNode {
  return figures.map(({ tag, attributes, fill, stroke, strokeWidth, text }, key) => {
    const className = stroke ? `fill-${fill} stroke-${stroke}` : `fill-${fill}`;
    return createElement(
      tag,
      { key, className, strokeWidth, fill: isHue(fill) ? fill : undefined, ...attributes },
      text,
    );
  });
}
