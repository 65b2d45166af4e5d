import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, type RefObject } from 'react';
import { useReactFlow, useReactFlowStoreApi, type Viewport } from '@xyflow/react';
import { shallow } from 'zustand/shallow';
import { boundsWithBadges, type Badge } from '../../../model/geometry/badges.ts';
import { centreOf, grow, type Box } from '../../../model/geometry/plane.ts';
import { sceneBounds, type Scene } from '../../../model/geometry/scene.ts';
import { getModel, useDocumentStore } from '../../stores/document-store.ts';
import { useWorkspaceStore, type Revealed } from '../../stores/workspace-store.ts';
import {
  MAX_ZOOM,
  MIN_ZOOM,
  boxWithin,
  isReadableWhole,
  showsAll,
  useResize,
  viewportToFit,
  viewportToRead,
} from '../../ui/net/viewport.ts';
import { camera, getEditor, setEditor, type CanvasControls } from '../editor-store.ts';
import { sceneOf } from '../scene-cache.ts';

/** What is left free at the sides of a fitted net, and between it and the toolbars. */
const MARGIN = { x: 28, y: 10 };

/** Below this zoom, the view zooms in on an element that is revealed. */
const REVEALING_ZOOM = 0.4;

/** The user's viewport, kept while the code or the debugger replaces the canvas. */
let remembered: { documentKey: string; viewport: Viewport } | undefined;
let lastRevealed: Revealed | undefined;

/** How far to shift the span from `low` to `high` to bring it within the span from `start` to `end`. */
const shiftInto = (low: number, high: number, start: number, end: number): number =>
  Math.max(start - low, Math.min(0, end - high));

function panToShow(bounds: Box, { x, y, zoom }: Viewport, room: Box): Viewport {
  if (bounds.width * zoom > room.width || bounds.height * zoom > room.height) return viewportToFit(bounds, room, zoom);
  const [left, top] = [x + bounds.x * zoom, y + bounds.y * zoom];
  return {
    x: x + shiftInto(left, left + bounds.width * zoom, room.x, room.x + room.width),
    y: y + shiftInto(top, top + bounds.height * zoom, room.y, room.y + room.height),
    zoom,
  };
}

/** The part of the canvas between its toolbars, in its pixels. */
function roomIn(frame: HTMLElement): Box {
  const [tools, footer] = ['.canvas-tools', '.canvas-footer'].map((name) =>
    boxWithin(frame.querySelector(name)!, frame),
  );
  const top = (tools.height > 0 ? tools.y + tools.height : 0) + MARGIN.y;
  const bottom = (footer.height > 0 ? footer.y : frame.clientHeight) - MARGIN.y;
  return {
    x: MARGIN.x,
    y: top,
    width: Math.max(40, frame.clientWidth - 2 * MARGIN.x),
    height: Math.max(40, bottom - top),
  };
}

/** A minimap that the user asked for stays, so the net goes beside it or above it, whichever shows it larger. */
function fitIn(frame: HTMLElement, bounds: Box): Viewport {
  const [room, minimap] = [roomIn(frame), getEditor().minimap && frame.querySelector('.minimap')];
  if (!minimap) return viewportToFit(bounds, room);
  const { x, y } = grow(boxWithin(minimap, frame), MARGIN.y);
  const beside = viewportToFit(bounds, { ...room, width: x - room.x });
  const above = viewportToFit(bounds, { ...room, height: y - room.y });
  return beside.zoom >= above.zoom ? beside : above;
}

/**
 * Opens a net whole, or a part of it if it would be too small to read. That view, or the one that Fit gave, is kept
 * through resizes and the coming of badges, until the user pans, zooms or draws.
 */
export function useCamera(frame: RefObject<HTMLElement | null>, scene: Scene, badges: Badge[]): void {
  const flow = useReactFlow();
  const store = useReactFlowStoreApi().viewportStore;
  const documentKey = useDocumentStore((state) => state.documentKey);
  const revealed = useWorkspaceStore((state) => state.revealed);
  const shownKey = useRef<string>(undefined);
  const fitted = useRef<{ viewport: Viewport; scene: Scene; isAsked: boolean }>(undefined);
  const isReady = flow.viewportInitialized;
  const netBounds = useMemo(() => sceneBounds(scene), [scene]);

  const room = (): Box => roomIn(frame.current!);
  // A command may have changed the model since the last render.
  const boundsOf = (ids?: readonly string[]): Box => boundsWithBadges(sceneOf(getModel()), badges, ids);
  const fit = (isAsked: boolean): void => {
    const shown = sceneOf(getModel());
    const isWhole = isAsked || isReadableWhole(shown, sceneBounds(shown), room());
    void flow.setViewport(isWhole ? fitIn(frame.current!, boundsOf()) : viewportToRead(shown, boundsOf(), room()));
    fitted.current = { viewport: flow.getViewport(), scene: shown, isAsked };
  };
  const isFitted = (): boolean =>
    fitted.current?.scene === sceneOf(getModel()) && shallow(fitted.current.viewport, flow.getViewport());
  const refit = (): void => void (isFitted() && fit(fitted.current!.isAsked));
  // A view that the user has set keeps its middle when a panel beside it widens.
  const width = useRef<number>(undefined);
  useResize(frame, () => {
    const [before, now] = [width.current, (width.current = frame.current!.clientWidth)];
    if (isFitted()) refit();
    else if (before !== undefined && before !== now) camera.current?.panBy({ x: Math.round((now - before) / 2), y: 0 });
  });

  const stage = (): HTMLElement | null | undefined => frame.current?.querySelector('.net-stage');
  const controls: CanvasControls = {
    fit: (ids) => (ids ? void flow.setViewport(fitIn(frame.current!, boundsOf(ids))) : fit(true)),
    bringIntoView: (ids) => void flow.setViewport(panToShow(grow(boundsOf(ids), 4), flow.getViewport(), room())),
    panBy: (by) => {
      const { x, y, zoom } = flow.getViewport();
      void flow.setViewport({ x: x + by.x, y: y + by.y, zoom });
    },
    zoomTo: (next) => void flow.zoomTo(Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, next(flow.getZoom())))),
    centre: () => {
      const [{ x, y, zoom }, middle] = [flow.getViewport(), centreOf(room())];
      return { x: (middle.x - x) / zoom, y: (middle.y - y) / zoom };
    },
    focus: () => stage()?.focus({ preventScroll: true }),
    hasFocus: () =>
      [stage(), document.body, frame.current?.parentElement].includes(document.activeElement as HTMLElement),
  };
  useLayoutEffect(() => {
    camera.current = controls;
    return () => (camera.current = undefined);
  });

  const open = useEffectEvent(() => {
    if (remembered?.documentKey === documentKey) void flow.setViewport(remembered.viewport);
    else fit(false);
    shownKey.current = documentKey;
    frame.current?.setAttribute('data-ready', '');
  });
  const remember = useEffectEvent(() => {
    remembered =
      shownKey.current === undefined || (isFitted() && !fitted.current!.isAsked)
        ? undefined
        : { documentKey: shownKey.current, viewport: flow.getViewport() };
  });
  useLayoutEffect(() => void (isReady && open()), [isReady, documentKey]);
  useEffect(() => () => remember(), []);

  // The view moves for badges only if the margin cannot hold them.
  const makeRoom = useEffectEvent(() => {
    const [inner, spare] = [grow(room(), MARGIN.y), MARGIN.x - MARGIN.y];
    const clear = { ...inner, x: inner.x - spare, width: inner.width + 2 * spare };
    if (!showsAll(boundsOf(), flow.getViewport(), clear)) refit();
  });
  useLayoutEffect(() => void (badges.length > 0 && makeRoom()), [badges]);

  useEffect(() => {
    if (!isReady) return undefined;
    let large: { size: string; is: boolean } | undefined;
    const update = (): void => {
      const { width, height } = store.getState();
      const size = `${width} ${height}`;
      if (!frame.current) return;
      if (large?.size !== size) large = { size, is: !isReadableWhole(scene, netBounds, roomIn(frame.current)) };
      const needsMinimap = large.is && !showsAll(netBounds, flow.getViewport(), { x: 0, y: 0, width, height });
      if (needsMinimap !== getEditor().needsMinimap) setEditor({ needsMinimap });
    };
    update();
    return store.subscribe(update);
  }, [isReady, scene, netBounds, store, flow, frame]);

  useEffect(() => {
    if (!isReady || !revealed || revealed === lastRevealed) return;
    lastRevealed = revealed;
    if (!useWorkspaceStore.getState().selection.includes(revealed.id)) return;
    if (flow.getZoom() < REVEALING_ZOOM) camera.current?.fit([revealed.id]);
    else camera.current?.bringIntoView([revealed.id]);
  }, [isReady, revealed, flow]);
}
