import { TEXT_SIZE } from '../../../debugger/node-labels.ts';
import { FONT_FAMILY } from '../../../model/geometry/text.ts';
import type { Camera } from './camera.ts';
import { COLOURS, type Colour, type Picture, type Shape } from './picture.ts';

/** Below this zoom, text could not be read. */
const LEAST_ZOOM_FOR_TEXT = 0.35;
const ALIGNMENTS = { start: 'left', middle: 'center', end: 'right' } as const;

const paths = new WeakMap<Shape, Path2D>();

export function paint(canvas: HTMLCanvasElement, picture: Picture, { x, y, zoom }: Camera): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const { clientWidth, clientHeight } = canvas;
  const [width, height] = [clientWidth, clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const style = getComputedStyle(canvas);
  const colours = Object.fromEntries(
    Object.keys(COLOURS).map((name) => [name, style.getPropertyValue(`--${name}`)]),
  ) as Record<Colour, string>;
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.transform(zoom, 0, 0, zoom, x, y);
  context.textBaseline = 'middle';
  const isVisible = (at: { x: number; y: number }): boolean =>
    Math.abs(at.x * zoom + x - clientWidth / 2) < clientWidth / 2 + 200 * zoom &&
    Math.abs(at.y * zoom + y - clientHeight / 2) < clientHeight / 2 + 20 * zoom;

  for (const item of picture) if ('path' in item) paintShape(context, item, colours);
  if (zoom < LEAST_ZOOM_FOR_TEXT) return;
  // Setting a font is slow, and no shape covers a text, so each weight is drawn in one run.
  for (const bold of [false, true]) {
    context.font = `${bold ? 600 : 400} ${TEXT_SIZE}px ${FONT_FAMILY}`;
    for (const item of picture) {
      if ('path' in item || Boolean(item.bold) !== bold || !isVisible(item)) continue;
      context.textAlign = ALIGNMENTS[item.align];
      context.fillStyle = colours[item.fill];
      context.fillText(item.text, item.x, item.y + 0.5);
    }
  }
}

function paintShape(context: CanvasRenderingContext2D, shape: Shape, colours: Record<Colour, string>): void {
  const path = paths.get(shape) ?? new Path2D(shape.path);
  paths.set(shape, path);
  if (shape.fill) {
    context.fillStyle = colours[shape.fill];
    context.fill(path);
  }
  if (!shape.stroke) return;
  context.strokeStyle = colours[shape.stroke];
  context.lineWidth = shape.width ?? 1;
  context.setLineDash(shape.dash ?? []);
  context.stroke(path);
}
