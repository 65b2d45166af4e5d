import { useEffect, useRef, type ComponentProps, type MouseEvent, type RefObject } from 'react';
import { useReactFlow } from '@xyflow/react';
import { hitTest, type Hit } from '../../../model/geometry/hit-test.ts';
import { getModel } from '../../stores/document-store.ts';
import { dropSite } from '../../stores/fit-store.ts';
import { select } from '../../stores/workspace-store.ts';
import { getEditor, setEditor, type Tool } from '../editor-store.ts';
import { sceneOf } from '../scene-cache.ts';
import { getSelection } from '../selection.ts';
import { isArcTool } from '../tools.ts';
import { chooseGesture, doubleClick, hitFor } from './choose-gesture.ts';
import type { Pointer } from './gesture.ts';
import { GestureRun, type Surface } from './run-gesture.ts';

const isOnPane = ({ target }: { target: unknown }): boolean =>
  (target as Element).closest('.react-flow__pane') !== null;
const isSameHit = (a: Hit | undefined, b: Hit | undefined): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The canvas's handlers for the mouse, the pen and fingers. */
export function usePointer(frame: RefObject<HTMLElement | null>, tool: Tool): ComponentProps<'div'> {
  const flow = useReactFlow();
  const run = useRef<GestureRun>(undefined);
  useEffect(() => () => run.current?.end(), []);

  const surface: Surface = {
    rectangle: () => frame.current!.getBoundingClientRect(),
    pointerAt: (client, { shiftKey, altKey, ctrlKey, metaKey }) => ({
      at: flow.screenToFlowPosition(client),
      zoom: flow.getZoom(),
      shift: shiftKey,
      alt: altKey,
      mod: ctrlKey || metaKey,
    }),
  };
  const isBusy = (): boolean => run.current?.isOver === false;
  const probe = (event: MouseEvent | globalThis.MouseEvent): { pointer: Pointer; hit: Hit | undefined } => {
    const pointer = surface.pointerAt({ x: event.clientX, y: event.clientY }, event);
    const hit = hitTest(sceneOf(getModel()), pointer.at, getSelection(), pointer.zoom, isArcTool(tool));
    return { pointer, hit: hitFor(tool, hit) };
  };
  useEffect(() => {
    dropSite.elementAt = (event) => (isOnPane(event) ? probe(event).hit?.id : undefined);
    return () => (dropSite.elementAt = undefined);
  });
  const hover = (event: MouseEvent): void => {
    if (isBusy()) return;
    if (!isOnPane(event)) return setEditor({ hit: undefined });
    const { pointer, hit } = probe(event);
    setEditor({ pointer: pointer.at, ...(isSameHit(hit, getEditor().hit) ? {} : { hit }) });
  };

  return {
    onPointerDown: (event) => {
      if (isBusy() || !isOnPane(event) || !event.isPrimary) return;
      // What is being typed elsewhere is saved on blur, and must be before the gesture reads the model.
      event.currentTarget.querySelector<HTMLElement>('.net-stage')?.focus({ preventScroll: true });
      const { pointer, hit } = probe(event);
      const fingerPans = event.pointerType === 'touch' && !hit && tool === 'select';
      setEditor({ menuPoint: event.button === 2 ? pointer.at : undefined });
      if (event.button === 2 || fingerPans) {
        if (!hit || !getSelection().includes(hit.id)) select(hit ? [hit.id] : []);
      } else if (event.button === 0 && tool !== 'hand') {
        run.current = new GestureRun(
          chooseGesture(tool, hit, sceneOf(getModel()), pointer),
          event.nativeEvent,
          surface,
        );
      }
    },
    // React Flow would pan under a finger that is dragging something.
    onTouchStartCapture: (event) => isBusy() && event.stopPropagation(),
    onFocus: () => setEditor({ menuPoint: undefined }),
    onPointerMove: hover,
    onPointerUp: hover,
    onPointerLeave: ({ buttons }) => setEditor({ hit: undefined, ...(buttons === 0 && { pointer: undefined }) }),
    onDoubleClick: (event) => {
      if (isBusy() || !isOnPane(event)) return;
      const { pointer, hit } = probe(event);
      doubleClick(tool, hit, pointer);
    },
  };
}
