import type { ReactElement } from 'react';
import { useViewport } from '@xyflow/react';
import type { Point } from '../../../model/drawing-schema.ts';
import { pathData, polyline } from '../../../model/geometry/curve.ts';
import { nodeFigures } from '../../../model/geometry/figures.ts';
import { HANDLE_RADIUS, RIM_WIDTH, bodyMargin, handlesOf } from '../../../model/geometry/hit-test.ts';
import { besideOutline } from '../../../model/geometry/outline.ts';
import type { Scene, SceneNode } from '../../../model/geometry/scene.ts';
import { placeSchema, transitionSchema } from '../../../model/schema.ts';
import { drawFigures } from '../../ui/net/draw-figures.ts';
import { Sheet } from '../../ui/net/layers.tsx';
import { Halo } from '../../ui/net/NodeFigure.tsx';
import { useEditorStore, type GesturePreview, type NodeTool, type Tool } from '../editor-store.ts';
import { isArcTool, isNodeTool } from '../tools.ts';
import './adornments.css';
import { nodeCentres, snapped } from './gesture.ts';

const BLANK = { id: '', name: '' };
const GHOSTS = {
  place: placeSchema.parse(BLANK),
  fluid: placeSchema.parse({ ...BLANK, fluid: true }),
  timed: transitionSchema.parse(BLANK),
  immediate: transitionSchema.parse({ ...BLANK, law: 'immediate' }),
};

function Guides({ guides = [] }: Pick<GesturePreview, 'guides'>): ReactElement {
  return <path className="canvas-guide" d={guides.map((line) => pathData([line])).join('')} />;
}

/** The node that a click would add. */
function Ghost({ tool, at, zoom }: { tool: NodeTool; at: Point; zoom: number }): ReactElement {
  const { point, guides } = snapped(at, { at, zoom, shift: false, alt: false, mod: false }, nodeCentres());
  return (
    <>
      <Guides guides={guides} />
      <g className="canvas-ghost">{drawFigures(nodeFigures({ ...GHOSTS[tool], position: point }))}</g>
    </>
  );
}

/** The band from which an arc is drawn, with a knob that follows the pointer round it. */
function Rim({
  node: { outline },
  pointer,
  isActive,
}: {
  node: SceneNode;
  pointer: Point;
  isActive: boolean;
}): ReactElement {
  const margin = bodyMargin(outline) + RIM_WIDTH / 2;
  const knob = besideOutline(outline, pointer, margin);
  return (
    <g className="canvas-rim" data-active={isActive}>
      <g strokeWidth={RIM_WIDTH - 2}>
        <Halo outline={outline} margin={margin} className="canvas-rim-band" />
      </g>

      <g className="canvas-knob" transform={`translate(${knob.x} ${knob.y})`}>
        <circle r={5.5} />
        <path d="M-2.8 0h5.6M0-2.8v5.6" />
      </g>
    </g>
  );
}

function Hover({ scene, tool, zoom }: { scene: Scene; tool: Tool; zoom: number }): ReactElement | undefined {
  const hit = useEditorStore((state) => state.hit);
  const pointer = useEditorStore((state) => state.pointer);
  if (!pointer) return undefined;
  if (!hit) return isNodeTool(tool) ? <Ghost tool={tool} at={pointer} zoom={zoom} /> : undefined;
  const [node, arc] = [scene.nodes.get(hit.id), scene.arcs.get(hit.id)];
  if (node && hit.part !== 'label') return <Rim node={node} pointer={pointer} isActive={hit.part === 'rim'} />;
  return arc && <path className="canvas-hovered-arc" d={pathData(arc.curve)} />;
}

export interface AdornmentsProps {
  scene: Scene;
  tool: Tool;
  selection: readonly string[];
  preview: GesturePreview | undefined;
}

/** What the editor draws over the net: handles, guides, the selection box, and what the pointer is about to do. */
export function Adornments({ scene, tool, selection, preview }: AdornmentsProps): ReactElement {
  const { zoom } = useViewport();
  const isEditing = useEditorStore((state) => state.editing !== undefined);
  return (
    <Sheet>
      <g strokeWidth={1 / zoom} style={{ '--dash': 4 / zoom } as object}>
        {!preview && !isEditing && <Hover scene={scene} tool={tool} zoom={zoom} />}
        <Guides guides={preview?.guides} />
        {preview?.line && <path className="canvas-loose-arc" d={pathData(polyline(preview.line))} />}
        {preview?.marquee && <rect className="canvas-marquee" {...preview.marquee} />}
        {handlesOf(scene, isArcTool(tool) ? [] : selection).map(({ part, at }, i) => (
          <circle
            key={i}
            className="canvas-handle"
            data-part={part}
            cx={at.x}
            cy={at.y}
            r={HANDLE_RADIUS / zoom}
            strokeWidth={1.5 / zoom}
          />
        ))}
      </g>
    </Sheet>
  );
}
