// A figure's layout as paths and text, which SVG and PDF draw alike.
import { SPACING, type AxisLayout, type Box, type FigureLayout, type LegendEntry, type Panel } from './layout.ts';
import { INK, rectangle, type Look, type Point } from './marks.ts';
import type { Run } from './typeset.ts';

export interface Path {
  /** As in SVG. */
  path: string;
  fill?: string;
  opacity?: number;
  stroke?: string;
  width?: number;
  dash?: number[];
}

export interface Text {
  runs: Run[];
  /** On the baseline. */
  at: Point;
  anchor: 'start' | 'middle' | 'end';
  /** It reads upwards. */
  isUpright?: boolean;
}

export type Shape = Path | Text | { clip: Box; paths: Path[] };

export const GRID = '#dcdfe4';
/** In line widths. */
export const [THIN, MARKER_RADIUS] = [0.5, 1.9];
/** From the middle of a digit to its baseline, in ems. */
const HALF_DIGIT = 0.35;

export const round = (value: number): number => Math.round(value * 100) / 100;
const line = (points: Point[]): string => `M${points.map((point) => point.map(round).join(' ')).join('L')}`;

export function shapesOf(layout: FigureLayout): Shape[] {
  const { width, fontSize: em, title, panels, legend } = layout;
  return [
    ...title.map((runs, row): Text => {
      return { runs, at: [width / 2, (SPACING.margin + 0.9 + row * SPACING.line) * em], anchor: 'middle' };
    }),
    ...panels.flatMap((panel) => panelShapes(panel, layout)),
    ...legend.flatMap((entry) => legendShapes(entry, layout)),
  ];
}

function strokeOf(path: string, { colour, dash = [] }: Look, width: number): Path {
  return { path, stroke: colour, width, dash: dash.map((length) => round(length * width)) };
}

// prettier-ignore
const CORNERS: Record<string, Point[]> = {
  square: rectangle(-0.9, -0.9, 0.9, 0.9),
  triangle: [[0, -1.3], [1.15, 0.75], [-1.15, 0.75]],
  diamond: [[0, -1.3], [1.05, 0], [0, 1.3], [-1.05, 0]],
};

function markerOf([x, y]: Point, { colour, marker }: Look, lineWidth: number): Path[] {
  if (!marker) return [];
  const radius = round(MARKER_RADIUS * lineWidth * marker.scale);
  const half = (sign: number): string => `a${radius} ${radius} 0 0 0 ${2 * sign * radius} 0`;
  const outline =
    marker.shape === 'circle'
      ? line([[x - radius, y]]) + half(1) + half(-1)
      : line(CORNERS[marker.shape].map(([dx, dy]) => [x + dx * radius, y + dy * radius]));
  const fill = !marker.isOpen ? colour : marker.scale > 1 ? undefined : '#ffffff';
  return [{ path: `${outline}Z`, fill, stroke: colour, width: 0.7 * lineWidth }];
}

function panelShapes(panel: Panel, { fontSize: em, lineWidth }: FigureLayout): Shape[] {
  const { box, x, y, areas, curves, isColourBar } = panel;
  const place = ([across, up]: Point): Point => [box.left + across * box.width, box.top + (1 - up) * box.height];
  const [bottom, edge, outwards] = [
    box.top + box.height,
    box.left + (isColourBar ? box.width : 0),
    isColourBar ? 1 : -1,
  ];
  const xs = (ticks: number[]): number[] => ticks.map((tick) => place([x.scale.share(tick), 0])[0]);
  const ys = (ticks: number[]): number[] => ticks.map((tick) => place([0, y.scale.share(tick)])[1]);
  const upright = (left: number, from: number, to: number): string => `M${round(left)} ${round(from)}V${round(to)}`;
  const level = (top: number, from: number, to: number): string => `M${round(from)} ${round(top)}H${round(to)}`;
  const ticks = (key: 'ticks' | 'minorTicks', length: number): string[] => [
    ...xs(x.scale[key]).map((left) => upright(left, bottom, bottom + length)),
    ...ys(y.scale[key]).map((top) => level(top, edge, edge + outwards * length)),
  ];
  const gridded = ({ grid, scale }: AxisLayout): number[] => (grid ? scale.ticks : []);
  const grid = [
    ...xs(gridded(x)).map((left) => upright(left, box.top, bottom)),
    ...ys(gridded(y)).map((top) => level(top, box.left, box.left + box.width)),
  ];
  const frame = `${line(rectangle(0, 0, 1, 1).map(place))}Z`;
  const width = THIN * lineWidth;
  const gap = (SPACING.tick + SPACING.tickGap) * em;
  const filled = areas.map(({ points, fill, opacity, outline }): Path => {
    return { path: `${line(points.map(place))}Z`, fill, opacity, ...(outline && { stroke: outline, width }) };
  });
  const stroked = curves.flatMap(({ lines, look }) =>
    lines.map((points) => strokeOf(line(points.map(place)), look, lineWidth)),
  );
  return [
    ...(grid.length > 0 ? [{ path: grid.join(''), stroke: GRID, width }] : []),
    // A curve along the frame keeps its whole width.
    {
      clip: {
        left: box.left - width,
        top: box.top - width,
        width: box.width + 2 * width,
        height: box.height + 2 * width,
      },
      paths: [...filled, ...stroked],
    },
    {
      path: [frame, ...ticks('ticks', SPACING.tick * em), ...ticks('minorTicks', 0.5 * SPACING.tick * em)].join(''),
      stroke: INK,
      width,
    },
    ...curves.flatMap(({ marks, look }) => marks.flatMap((mark) => markerOf(place(mark), look, lineWidth))),
    ...xs(x.scale.ticks).map((left, index): Text => {
      return { runs: x.tickLabels[index], at: [left, bottom + gap + 0.9 * em], anchor: 'middle' };
    }),
    ...ys(y.scale.ticks).map((top, index): Text => {
      const anchor = isColourBar ? 'start' : 'end';
      return { runs: y.tickLabels[index], at: [edge + outwards * gap, top + HALF_DIGIT * em], anchor };
    }),
    ...x.label.map((runs, row): Text => {
      const down = gap + (0.9 + (row + 1) * SPACING.line) * em;
      return { runs, at: [box.left + box.width / 2, bottom + down], anchor: 'middle' };
    }),
    ...y.label.map((runs, row): Text => {
      const out =
        panel.tickRoom +
        (isColourBar ? 1.1 + row * SPACING.line : 0.5 + (y.label.length - 1 - row) * SPACING.line) * em;
      return { runs, at: [edge + outwards * out, box.top + box.height / 2], anchor: 'middle', isUpright: true };
    }),
  ];
}

function legendShapes({ look, label, x, y }: LegendEntry, { fontSize: em, lineWidth }: FigureLayout): Shape[] {
  const end = x + SPACING.key * em;
  const swatch = `${line(rectangle(end - 1.4 * em, y - HALF_DIGIT * em, end, y + HALF_DIGIT * em))}Z`;
  return [
    ...(look.isBar ? [{ path: swatch, fill: look.colour, stroke: INK, width: THIN * lineWidth }] : []),
    ...(look.dash ? [strokeOf(`${line([[x, y]])}H${round(end)}`, look, lineWidth)] : []),
    ...markerOf([(x + end) / 2, y], look, lineWidth),
    { runs: label, at: [end + SPACING.keyGap * em, y + HALF_DIGIT * em], anchor: 'start' },
  ];
}
