import { useMemo } from 'react';
import { placeBadges, type Badge } from '../../../model/geometry/badges.ts';
import type { Scene } from '../../../model/geometry/scene.ts';
import { useOverlayStore } from '../../stores/overlay-store.ts';
import { addAppearance, type Appearance, type Appearances } from '../../ui/net/appearance.ts';
import { useProblems } from '../problems-store.ts';

/** Marks the selected elements and those with problems, and shades the net by its results. */
export function useAppearances(selection: readonly string[]): Appearances {
  const problems = useProblems();
  const overlay = useOverlayStore((state) => state.overlay);
  return useMemo(() => {
    const appearances = new Map<string, Appearance>();
    for (const [id, { level }] of overlay?.shades ?? [])
      addAppearance(appearances, id, { shade: overlay?.stale ? level / 3 : level });
    // Errors are marked last, over warnings. A node that is not joined yet is only being drawn, and gets no mark.
    for (const { owner, severity, field } of problems.toReversed()) {
      if (severity === 'error' || field !== undefined) addAppearance(appearances, owner.id, { problem: severity });
    }
    for (const id of selection) addAppearance(appearances, id, { emphasis: 'selected' });
    return appearances;
  }, [selection, problems, overlay]);
}

/** The values that are written beside the shaded nodes. Stale ones are not shown. */
export function useBadges(scene: Scene): Badge[] {
  const overlay = useOverlayStore((state) => state.overlay);
  return useMemo(() => {
    const shades = overlay && !overlay.stale ? [...overlay.shades] : [];
    return placeBadges(scene, new Map(shades.flatMap(([id, { text }]) => (text ? [[id, text] as const] : []))));
  }, [scene, overlay]);
}
