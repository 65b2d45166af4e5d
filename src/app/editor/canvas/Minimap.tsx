import { useMemo, useState, type PointerEvent, type ReactElement, type RefObject } from 'react';
import { useReactFlow, useViewport } from '@xyflow/react';
import { grow } from '../../../model/geometry/plane.ts';
import { sceneBounds, type Scene } from '../../../model/geometry/scene.ts';
import { useResize, viewportToFit } from '../../ui/net/viewport.ts';

const SIZES = { usual: { width: 160, height: 104 }, small: { width: 88, height: 60 } };

/** The whole net in two paths. A node is a stroke of no length, which its round cap makes a dot. */
function Miniature({ scene }: { scene: Scene }): ReactElement {
  const arcs = [...scene.arcs.values()].map(
    ({ trail }) => `M${trail.map(({ x, y }) => `${Math.round(x)} ${Math.round(y)}`).join('L')}`,
  );
  const nodes = [...scene.nodes.values()].map(({ outline: { centre } }) => `M${centre.x} ${centre.y}h0`);
  const frames = scene.subnets.flatMap(({ border }) =>
    border.map((loop) => `M${loop.map(({ x, y }) => `${x} ${y}`).join('L')}Z`),
  );
  return (
    <>
      <path className="minimap-arcs" d={[...arcs, ...frames].join('')} />
      <path className="minimap-nodes" d={nodes.join('')} />
    </>
  );
}

/** Shows which part of the net is in view. A press or a drag on it moves the view there. */
export function Minimap({ scene, frame }: { scene: Scene; frame: RefObject<HTMLElement | null> }): ReactElement {
  const view = useViewport();
  const { setCenter } = useReactFlow();
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useResize(frame, () => setRoom({ width: frame.current!.clientWidth, height: frame.current!.clientHeight }));
  const size = room.width < 600 || room.height < 400 ? SIZES.small : SIZES.usual;
  const map = useMemo(
    () => viewportToFit(sceneBounds(scene), grow({ x: 0, y: 0, ...size }, -size.width / 20), 0.25, 0),
    [scene, size],
  );
  const miniature = useMemo(() => <Miniature scene={scene} />, [scene]);
  const ratio = map.zoom / view.zoom;

  const moveView = ({ clientX, clientY, currentTarget, buttons, pointerId }: PointerEvent, isPress = false): void => {
    if (isPress && buttons === 1) currentTarget.setPointerCapture(pointerId);
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left, top } = currentTarget.getBoundingClientRect();
    void setCenter((clientX - left - map.x) / map.zoom, (clientY - top - map.y) / map.zoom, { zoom: view.zoom });
  };
  return (
    <div
      className="minimap floating"
      role="img"
      aria-label="Minimap"
      style={size}
      onPointerDown={(event) => moveView(event, true)}
      onPointerMove={moveView}
    >
      <svg {...size}>
        <g transform={`translate(${map.x} ${map.y}) scale(${map.zoom})`}>{miniature}</g>
      </svg>
      <div
        className="minimap-view"
        style={{
          left: map.x - view.x * ratio,
          top: map.y - view.y * ratio,
          width: room.width * ratio,
          height: room.height * ratio,
        }}
      />
    </div>
  );
}
