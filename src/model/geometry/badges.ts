import { placeLabels, spotsAroundNode, type LabelRequest } from './labels.ts';
import { boundsOf, type Box } from './plane.ts';
import { obstaclesOf, sceneBounds, type Scene } from './scene.ts';
import { textWidth } from './text.ts';

export const BADGE_FONT = 10.5;

const HEIGHT = 16;
const PADDING = 5;

/** Widths go up in steps of this, so that a badge does not hop about as its figure changes. */
const WIDTH_STEP = 8;

export interface Badge {
  id: string;
  text: string;
  box: Box;
}

/** Finds room for a short text beside each of some nodes, once the scene's own labels have theirs. */
export function placeBadges(scene: Scene, texts: ReadonlyMap<string, string>): Badge[] {
  if (texts.size === 0) return [];
  const obstacles = obstaclesOf(scene);
  for (const { box } of scene.labels.values()) obstacles.addBox(box);
  const requests = [...texts].flatMap(([id, text]): LabelRequest[] => {
    const outline = scene.nodes.get(id)?.outline;
    if (!outline) return [];
    const width = Math.ceil((textWidth(text, BADGE_FONT) + PADDING) / WIDTH_STEP) * WIDTH_STEP + PADDING;
    const blank = { width, height: HEIGHT, lines: [] };
    return [{ id, text: blank, anchor: outline.centre, candidates: () => spotsAroundNode(outline, blank) }];
  });
  return placeLabels(requests, obstacles).map(({ id, box }) => ({ id, box, text: texts.get(id)! }));
}

/** Like `sceneBounds`, with the badges of those elements. */
export function boundsWithBadges(scene: Scene, badges: readonly Badge[], ids?: readonly string[]): Box {
  const wanted = ids && new Set(ids);
  return boundsOf([
    sceneBounds(scene, ids),
    ...badges.filter(({ id }) => wanted?.has(id) ?? true).map(({ box }) => box),
  ]);
}
