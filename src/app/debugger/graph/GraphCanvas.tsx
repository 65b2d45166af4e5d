import { Maximize, Minus, Plus } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type MouseEvent, type PointerEvent, type ReactElement } from 'react';
import { markingText, PLACES_ON_A_LINE } from '../../../debugger/text.ts';
import type { Point } from '../../../model/drawing-schema.ts';
import { IconButton, useTheme } from '../../ui/index.ts';
import { useDebugger, useNet } from '../store.ts';
import { visit } from '../step-actions.ts';
import { fitsLegibly, type Size } from './camera.ts';
import { GraphOverview } from './GraphOverview.tsx';
import type { GraphView } from './graph-view.ts';
import { pictureOf } from './picture.ts';
import type { ShownGraph } from './shown-graph.ts';
import { Viewer } from './viewer.ts';

const ZOOM_STEP = 1.3;
/** A press that moves further than this many pixels is a drag. */
const CLICK_SLACK = 6;

const pointOf = ({ offsetX, offsetY }: { offsetX: number; offsetY: number }): Point => ({ x: offsetX, y: offsetY });

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function useViewer(canvas: HTMLCanvasElement | null, onResize: (size: Size) => void): Viewer | undefined {
  const viewer = useMemo(() => (canvas ? new Viewer(canvas) : undefined), [canvas]);
  useEffect(() => {
    if (!canvas || !viewer) return undefined;
    const resizing = new ResizeObserver(() => {
      viewer.reframe();
      onResize(viewer.size());
    });
    resizing.observe(canvas);
    // The arrow keys then step through the graph at once, unless the user is typing elsewhere.
    if (!document.activeElement?.matches('input, textarea')) canvas.focus({ preventScroll: true });
    // React's wheel listeners are passive, and could not keep the page from zooming.
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      if (event.ctrlKey || event.metaKey)
        viewer.zoomBy(2 ** (-Math.max(-40, Math.min(40, event.deltaY)) / 100), pointOf(event));
      else viewer.panBy(-event.deltaX, -event.deltaY);
    };
    canvas.addEventListener('wheel', onWheel, { passive: false });
    void document.fonts.ready.then(() => viewer.repaint());
    return () => {
      resizing.disconnect();
      canvas.removeEventListener('wheel', onWheel);
    };
  }, [canvas, viewer, onResize]);
  return viewer;
}

export function GraphCanvas({ shown }: { shown: ShownGraph }): ReactElement {
  const { view } = shown;
  const [canvas, setCanvas] = useState<HTMLCanvasElement | null>(null);
  const [pointedKey, setPointedKey] = useState<string>();
  const [dragged, setDragged] = useState(false);
  const pointers = useRef(new Map<number, Point>());
  const [size, setSize] = useState<Size>();
  const viewer = useViewer(canvas, setSize);
  const map = useDebugger((state) => state.map);
  const needsOverview = !shown.isFolded && (!view.subgraph.whole || (size && !fitsLegibly(view.layout, size)));
  const { places, unfolding } = useNet();
  const chosenArc = useDebugger((state) => (shown.isFolded ? undefined : state.chosenArc));
  const theme = useTheme();
  const pointed = view.subgraph.nodes.findIndex(({ key }) => key === pointedKey);

  useEffect(() => viewer?.setView(view), [viewer, view]);
  useEffect(() => {
    if (chosenArc !== undefined) viewer?.revealArc(chosenArc);
  }, [viewer, chosenArc]);
  useEffect(
    () => viewer?.setPicture(pictureOf(shown, { current: view.current, chosenArc, pointed: pointedKey })),
    [viewer, shown, view, chosenArc, pointedKey, theme],
  );

  const nodeUnder = ({ nativeEvent }: MouseEvent): GraphView['subgraph']['nodes'][number] | undefined =>
    view.subgraph.nodes[viewer?.nodeAt(pointOf(nativeEvent)) ?? -1];
  const begin = (event: PointerEvent): void => {
    if (event.button === 2) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    pointers.current.set(event.pointerId, pointOf(event.nativeEvent));
    setDragged(pointers.current.size > 1);
  };
  const move = (event: PointerEvent): void => {
    const [from, to] = [pointers.current.get(event.pointerId), pointOf(event.nativeEvent)];
    if (!from) return setPointedKey(nodeUnder(event)?.key);
    if (!dragged && distance(from, to) <= CLICK_SLACK) return;
    const other = [...pointers.current.values()].find((point) => point !== from);
    if (other) viewer?.zoomBy(distance(other, to) / Math.max(1, distance(other, from)), other);
    else viewer?.panBy(to.x - from.x, to.y - from.y);
    pointers.current.set(event.pointerId, to);
    setDragged(true);
  };
  const release = ({ pointerId }: PointerEvent): void => {
    pointers.current.delete(pointerId);
    if (pointers.current.size === 0) setDragged(false);
  };
  const end = (event: PointerEvent): void => {
    const node = nodeUnder(event);
    if (pointers.current.has(event.pointerId) && !dragged && node) void visit(node.marking);
    release(event);
  };

  return (
    <div className="debugger-stage">
      <canvas
        ref={setCanvas}
        className="debugger-canvas"
        role="application"
        tabIndex={0}
        aria-label="Reachability graph. Up and Down choose an arc, Right follows it, and Left goes back."
        data-pointing={dragged ? 'drag' : pointed >= 0 ? 'node' : undefined}
        onPointerDown={begin}
        onPointerMove={move}
        onPointerUp={end}
        onPointerCancel={release}
        onPointerLeave={() => setPointedKey(undefined)}
      />
      {map && needsOverview && <GraphOverview map={map} shown={shown} />}
      {pointed >= 0 && (
        <p className="debugger-pointed floating">
          <strong>{shown.nodes[pointed].name} </strong>
          {shown.nodes[pointed].size > 1 && 'starts at '}
          {markingText(
            places.map(({ name }) => name),
            view.subgraph.nodes[pointed].marking,
            PLACES_ON_A_LINE,
            unfolding,
          )}
        </p>
      )}
      <div className="debugger-zoom floating">
        <IconButton icon={Minus} label="Zoom the graph out" side="top" onClick={() => viewer?.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Plus} label="Zoom the graph in" side="top" onClick={() => viewer?.zoomBy(ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit the graph in the view" side="top" onClick={() => viewer?.fit()} />
      </div>
    </div>
  );
}
