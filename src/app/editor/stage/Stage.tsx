import { ReactFlow, ViewportPortal, type ReactFlowProps } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { shallow } from 'zustand/shallow';
import { isPlace } from '../../../model/geometry/outline.ts';
import type { Scene, SceneNode } from '../../../model/geometry/scene.ts';
import { AnnotationLayer, ArcLayer, BadgeLayer, LabelLayer } from './layers.tsx';
import type { Look, Looks } from './look.ts';
import { NodeFigure, type FlowNode } from './NodeFigure.tsx';
import './stage.css';
import { MAX_ZOOM, MIN_ZOOM } from './viewport.ts';

const NODE_TYPES = { net: NodeFigure };
const PLAIN: Look = {};

// React Flow gives the viewport, the nodes and the minimap. Its own editing is off: it knows nothing of labels, bend
// points or outlines, and one set of gestures has to serve them all.
const PASSIVE = {
  nodesDraggable: false,
  nodesConnectable: false,
  nodesFocusable: false,
  elementsSelectable: false,
  disableKeyboardA11y: true,
  zoomOnDoubleClick: false,
  deleteKeyCode: null,
  selectionKeyCode: null,
  multiSelectionKeyCode: null,
  panActivationKeyCode: null,
} satisfies ReactFlowProps;

const flowNodes = new WeakMap<SceneNode, FlowNode>();

/** The same object while nothing about the node changes, so that React Flow skips it. */
function flowNodeOf(node: SceneNode, look: Look): FlowNode {
  const known = flowNodes.get(node);
  if (known && shallow(known.data.look, look)) return known;
  const { x, y, width, height } = node.box;
  const made: FlowNode = {
    id: node.id,
    type: 'net',
    position: { x, y },
    width,
    height,
    measured: { width, height },
    data: { node, look },
    focusable: look.button === 'focusable',
    ariaRole: look.button === 'focusable' ? 'button' : 'img',
    ariaLabel: `${isPlace(node.source) ? 'Place' : 'Transition'} ${node.source.name}`,
    className: look.button && 'net-button',
    style: { pointerEvents: 'all' },
  };
  flowNodes.set(node, made);
  return made;
}

export interface StageProps extends Omit<ReactFlowProps<FlowNode>, 'nodes' | 'edges'> {
  scene: Scene;
  looks: Looks;
  /** Drawn over the net, in its coordinates. */
  above?: ReactNode;
}

/** A scene that pans and zooms. It must be inside a `ReactFlowProvider`. */
export function Stage({ scene, looks, above, children, ...rest }: StageProps): ReactElement {
  const nodes = useMemo(
    () => [...scene.nodes.values()].map((node) => flowNodeOf(node, looks.get(node.id) ?? PLAIN)),
    [scene, looks],
  );
  const layers = useMemo(
    () => (
      <>
        <AnnotationLayer items={scene.annotations} looks={looks} />
        <ArcLayer items={[...scene.arcs.values()]} looks={looks} />
        <LabelLayer items={[...scene.labels.values()]} looks={looks} />
        <BadgeLayer scene={scene} looks={looks} />
      </>
    ),
    [scene, looks],
  );
  return (
    <ReactFlow
      className="net-stage"
      nodes={nodes}
      nodeTypes={NODE_TYPES}
      minZoom={MIN_ZOOM}
      maxZoom={MAX_ZOOM}
      panOnScroll
      panOnScrollSpeed={1}
      {...PASSIVE}
      {...rest}
    >
      <ViewportPortal>
        {layers}
        {above}
      </ViewportPortal>
      {children}
    </ReactFlow>
  );
}
