import type { Point } from '../../../model/drawing-schema.ts';
import { between, fitAll, frame, reveal, zoomAbout, type Camera, type Size } from './camera.ts';
import type { GraphView } from './graph-view.ts';
import { paint } from './paint.ts';
import type { Picture } from './picture.ts';

const ANIMATION_MS = 220;

/** The canvas and its camera, outside React so that panning and animation render nothing. */
export class Viewer {
  private readonly canvas: HTMLCanvasElement;
  private view?: GraphView;
  private picture: Picture = [];
  private camera: Camera = { x: 0, y: 0, zoom: 1 };
  private animation?: { from: Camera; to: Camera; start: number };
  /** The user's own zoom, which is then kept from step to step. */
  private zoom?: number;
  private frameIsDue = false;

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
  }

  /** A marking that was visible stays where it was, and the camera moves on from there. */
  setView(view: GraphView): void {
    const former = this.view;
    this.view = view;
    if (former?.layout === view.layout && former.current === view.current) return;
    const node = Math.max(0, view.current);
    const focus = view.layout.centres[node];
    const was =
      former?.layout.centres[former.subgraph.nodes.findIndex(({ key }) => key === view.subgraph.nodes[node].key)];
    if (!was) return this.reframe();
    const { x, y, zoom } = this.camera;
    this.camera = { zoom, x: x + (was.x - focus.x) * zoom, y: y + (was.y - focus.y) * zoom };
    this.animateTo(frame(view.layout, focus, this.size(), this.zoom));
  }

  setPicture(picture: Picture): void {
    this.picture = picture;
    this.repaint();
  }

  reframe(): void {
    if (!this.view) return;
    const { layout, current } = this.view;
    this.moveTo(frame(layout, layout.centres[Math.max(0, current)], this.size(), this.zoom));
  }

  fit(): void {
    this.zoom = undefined;
    if (this.view) this.animateTo(fitAll(this.view.layout, this.size()));
  }

  revealArc(arc: number): void {
    const label = this.view?.layout.routes[arc]?.label;
    if (label) this.animateTo(reveal(this.animation?.to ?? this.camera, label, { x: 50, y: 20 }, this.size()));
  }

  panBy(dx: number, dy: number): void {
    this.moveTo({ ...this.camera, x: this.camera.x + dx, y: this.camera.y + dy });
  }

  zoomBy(factor: number, pivot: Point = { x: this.size().width / 2, y: this.size().height / 2 }): void {
    this.moveTo(zoomAbout(this.camera, pivot, factor));
    this.zoom = this.camera.zoom;
  }

  /** The node at a point of the canvas, or -1. */
  nodeAt(point: Point): number {
    const { x, y, zoom } = this.camera;
    const { centres = [], nodeWidth = 0, nodeHeights = [] } = this.view?.layout ?? {};
    const at = { x: (point.x - x) / zoom, y: (point.y - y) / zoom };
    return centres.findIndex(
      (centre, node) =>
        Math.abs(centre.x - at.x) <= nodeWidth / 2 && Math.abs(centre.y - at.y) <= nodeHeights[node] / 2,
    );
  }

  repaint(): void {
    if (this.frameIsDue) return;
    this.frameIsDue = true;
    requestAnimationFrame(() => {
      this.frameIsDue = false;
      if (this.animation) {
        const share = Math.min(1, (performance.now() - this.animation.start) / ANIMATION_MS);
        this.camera = between(this.animation.from, this.animation.to, 1 - (1 - share) ** 3);
        if (share < 1) this.repaint();
        else this.animation = undefined;
      }
      paint(this.canvas, this.picture, this.camera);
    });
  }

  private moveTo(camera: Camera): void {
    [this.camera, this.animation] = [camera, undefined];
    this.repaint();
  }

  private animateTo(to: Camera): void {
    const stays = to.x === this.camera.x && to.y === this.camera.y && to.zoom === this.camera.zoom;
    if (stays || matchMedia('(prefers-reduced-motion: reduce)').matches) return this.moveTo(to);
    this.animation = { from: this.camera, to, start: performance.now() };
    this.repaint();
  }

  size(): Size {
    return { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
  }
}
