import type { MouseEvent, ReactElement } from 'react';
import { cellOf, type GraphMap, type MapCell } from '../../../debugger/graph-map.ts';
import type { Point } from '../../../model/drawing-schema.ts';
import { Tooltip } from '../../ui/index.ts';
import { reportFailure, visit } from '../step-actions.ts';
import { useDebugger } from '../store.ts';
import { callOn } from '../workers.ts';
import type { ShownGraph } from './shown-graph.ts';

const SIZE = { width: 180, height: 104, margin: 10 };
const LARGEST_CELL = { width: 12, height: 9 };
const LEAST_HEIGHT = 32;

/** Every explored marking, in columns by its distance from the initial one. */
export function GraphOverview({ map, shown }: { map: GraphMap; shown: ShownGraph }): ReactElement {
  const facts = useDebugger((state) => state.facts);
  const { cells } = map;
  const { subgraph, current } = shown.view;
  const across = (SIZE.width - 2 * SIZE.margin) / (cells[cells.length - 1].column + 1);
  const rows = 2 * Math.max(...cells.map(({ row }) => row)) + 1;
  const down = Math.min(LARGEST_CELL.height, (SIZE.height - 2 * SIZE.margin) / rows);
  const [width, height] = [Math.min(LARGEST_CELL.width, 0.75 * across), 0.75 * down];
  const tall = Math.max(LEAST_HEIGHT, rows * down + 2 * SIZE.margin);
  const centre = ({ column, row }: MapCell): Point => ({
    x: SIZE.margin + (column + 0.5) * across,
    y: tall / 2 + row * down,
  });
  const cellOfNode = (node: number): MapCell | undefined =>
    cells[cellOf(cells, facts.get(subgraph.nodes[node].key)?.index ?? Infinity)];
  const here = cellOfNode(current);
  const isColoured = shown.scale.legend.length > 0;
  const nearby = new Set(subgraph.whole || isColoured ? [] : subgraph.nodes.map((_, node) => cellOfNode(node)));

  // One path for each colour is far quicker to draw at every step than an element for each cell.
  const paths = new Map<string, string>();
  for (const cell of cells) {
    const plain = cell.hasAbsorbing ? 'danger' : nearby.has(cell) ? 'accent' : isColoured ? 'border' : 'overview-cell';
    const colour = shown.scale.shadeOf(cell) ?? plain;
    const { x, y } = centre(cell);
    const box = `M${(x - width / 2).toFixed(1)} ${(y - height / 2).toFixed(1)}h${width}v${height}h${-width}z`;
    paths.set(colour, (paths.get(colour) ?? '') + box);
  }

  const go = ({ currentTarget, clientX, clientY }: MouseEvent): void => {
    const box = currentTarget.getBoundingClientRect();
    const [x, y] = [clientX - box.x, clientY - box.y].map((offset) => (offset * SIZE.width) / box.width);
    const away = (cell: MapCell): number => Math.hypot(centre(cell).x - x, centre(cell).y - y);
    const { example } = cells.reduce((best, cell) => (away(cell) < away(best) ? cell : best));
    callOn('analyzer', 'markingAt', example).then(visit).catch(reportFailure);
  };
  const points = map.path.map((cell) => centre(cells[cell])).map(({ x, y }) => `${x},${y}`);
  return (
    <Tooltip label="The markings by their distance from the start. Click to go to one." side="top">
      <svg
        className="debugger-overview floating"
        viewBox={`0 0 ${SIZE.width} ${tall}`}
        role="img"
        aria-label="Overview of the graph"
        onClick={go}
      >
        {[...paths].map(([colour, path]) => (
          <path key={colour} d={path} fill={`var(--${colour})`} />
        ))}
        {points.length > 1 && <polyline className="debugger-overview-path" points={points.join(' ')} />}
        {here && <circle className="debugger-overview-current" cx={centre(here).x} cy={centre(here).y} r={7} />}
      </svg>
    </Tooltip>
  );
}
