import { Spline } from 'lucide-react';
import { lazy, Suspense, useEffect, useMemo, useRef, type ReactElement, type RefObject } from 'react';
import { Background, ReactFlowProvider } from '@xyflow/react';
import { useShallow } from 'zustand/shallow';
import { GRID } from '../../model/edits/arrange.ts';
import { findElement, titleOf } from '../../model/edits/elements.ts';
import type { Badge } from '../../model/geometry/badges.ts';
import { buildScene, type Scene } from '../../model/geometry/scene.ts';
import { useModel } from '../stores/document-store.ts';
import { setStatus, useWorkspaceStore } from '../stores/workspace-store.ts';
import { ContextMenu, EmptyState, Kbd } from '../ui/index.ts';
import { Adornments } from './canvas/Adornments.tsx';
import './canvas/canvas.css';
import { Badges } from '../ui/net/Badges.tsx';
import { Net } from '../ui/net/layers.tsx';
import { Stage } from '../ui/net/Stage.tsx';
import { contextItems } from './canvas/context-menu.ts';
import { hintFor } from './canvas/hints.ts';
import { HoverCard } from './canvas/HoverCard.tsx';
import { InPlaceEditor } from './canvas/InPlaceEditor.tsx';
import { OverlayLegend, ToolPalette, ViewControls } from './canvas/Toolbars.tsx';
import { useCamera } from './canvas/use-camera.ts';
import { useKeys } from './canvas/use-keys.ts';
import { useBadges, useAppearances } from './canvas/use-appearances.ts';
import { usePointer } from './canvas/use-pointer.ts';
import { listenToClipboard } from './clipboard.ts';
import { kindOf } from './describe.ts';
import { hasMinimap, useEditorStore, type Tool } from './editor-store.ts';
import { sceneOf } from './scene-cache.ts';

const Finder = lazy(async () => ({ default: (await import('./canvas/Finder.tsx')).Finder }));

// The first screen shows a net that is too small for one.
const Minimap = lazy(async () => ({ default: (await import('./canvas/Minimap.tsx')).Minimap }));

const DOT_SIZE = 1.4;
const MIDDLE_BUTTON = [1];
const MAIN_AND_MIDDLE_BUTTONS = [0, 1];

/** Makes the status line and the cursor show what the mouse would do. */
function useHint(tool: Tool, frameRef: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const show = (): void => {
      const { hit, preview, editing, unnamed } = useEditorStore.getState();
      const { status, cursor } = hintFor(tool, hit);
      const naming =
        unnamed && (unnamed.held ? `${status} · or type on to name the node` : `Type to name it · ${status}`);
      setStatus(
        editing ? 'Enter confirms · Tab goes to the next attribute · Esc cancels' : (preview?.hint ?? naming ?? status),
      );
      frameRef.current?.style.setProperty('cursor', cursor);
      frameRef.current?.toggleAttribute('data-previewing', preview !== undefined);
    };
    show();
    const unsubscribe = useEditorStore.subscribe(show);
    return () => {
      unsubscribe();
      setStatus('');
    };
  }, [tool, frameRef]);
}

/** Tells a screen reader what is selected. */
function Announcer(): ReactElement {
  const selection = useWorkspaceStore((state) => state.selection);
  const text = useModel((model) => {
    const element = selection.length === 1 && findElement(model, selection[0]);
    return element
      ? `${kindOf(element)} ${titleOf(model, element)} selected`
      : `${selection.length || 'No'} elements selected`;
  });
  return (
    <div className="visually-hidden" aria-live="polite">
      {text}
    </div>
  );
}

function EmptyCanvas(): ReactElement {
  return (
    <div className="canvas-empty">
      <EmptyState icon={Spline} title="Double-click to add a place">
        Then drag from its rim into empty space to add a transition, and go on from there. Or press <Kbd shortcut="P" />{' '}
        for places, <Kbd shortcut="T" /> for transitions and <Kbd shortcut="A" /> for arcs.
      </EmptyState>
    </div>
  );
}

/** The net, with the preview of any gesture in progress. Only this is drawn again at each move of the mouse. */
function LiveNet({ committed, tool, badges }: { committed: Scene; tool: Tool; badges: Badge[] }): ReactElement {
  const preview = useEditorStore((state) => state.preview);
  const selected = useWorkspaceStore((state) => state.selection);
  const previewed = preview?.model;
  const scene = useMemo(
    () => (previewed ? buildScene(previewed, { previous: committed, carryLabels: true }) : committed),
    [previewed, committed],
  );
  const selection = useEditorStore(useShallow((state) => state.preview?.selection ?? selected));
  return (
    <>
      <Net scene={scene} committed={committed} appearances={useAppearances(selection)} />
      {scene === committed && <Badges badges={badges} />}
      <Adornments scene={scene} tool={tool} selection={selection} preview={preview} />
    </>
  );
}

function CanvasContent(): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const model = useModel();
  const [chosenTool, editing, finder, grid, minimap] = useEditorStore(
    useShallow((state) => [state.tool, state.editing, state.finder, state.grid, hasMinimap(state)] as const),
  );
  const tool = useKeys() ? 'hand' : chosenTool;
  const scene = sceneOf(model);
  const handlers = usePointer(frame, tool);
  const badges = useBadges(scene);
  useCamera(frame, scene, badges);
  useHint(tool, frame);
  useEffect(listenToClipboard, []);

  return (
    <div className="canvas" ref={frame} data-tool={tool}>
      <ContextMenu items={contextItems}>
        <div className="canvas-surface" {...handlers}>
          <Stage
            sheets={<LiveNet committed={scene} tool={tool} badges={badges} />}
            aria-label="Canvas"
            aria-description="Square brackets step through the elements. Enter edits the selected one. The menu key lists what can be done."
            tabIndex={0}
            panOnDrag={tool === 'hand' ? MAIN_AND_MIDDLE_BUTTONS : MIDDLE_BUTTON}
          >
            {grid && (
              <Background gap={2 * GRID} size={DOT_SIZE} offset={GRID + DOT_SIZE / 2} color="var(--canvas-grid)" />
            )}
          </Stage>
        </div>
      </ContextMenu>
      {scene.nodes.size + scene.subnets.length + scene.annotations.length === 0 && tool === 'select' && <EmptyCanvas />}
      <Suspense>{minimap && <Minimap scene={scene} frame={frame} />}</Suspense>
      <ToolPalette />
      <div className="canvas-footer">
        <ViewControls />
        <OverlayLegend />
      </div>
      <Suspense>{finder && <Finder key={finder} purpose={finder} />}</Suspense>
      {editing && <InPlaceEditor key={`${editing.key} ${editing.id}`} editing={editing} scene={scene} />}
      <HoverCard scene={scene} />
      <Announcer />
    </div>
  );
}

export function Canvas(): ReactElement {
  return (
    <ReactFlowProvider>
      <CanvasContent />
    </ReactFlowProvider>
  );
}
