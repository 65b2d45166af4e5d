import { create } from 'zustand';
import { readPreference, writePreference } from '../stores/preferences.ts';
import { arrangePanels, type Arrangement } from '../stores/workspace-store.ts';

interface Room {
  width: number;
  height: number;
  /** The user wants the panels around the view, wherever the window has room for that. */
  around: boolean;
}

/** These panes can be resized only around the view, so whoever has sized one keeps that arrangement. */
const hasSizedPanes = (): boolean =>
  ['side-pane', 'inspector-pane', 'dock'].some((name) => readPreference(`size.${name}`, 0) > 0);

export const useRoom = create<Room>(() => ({
  width: innerWidth,
  height: innerHeight,
  around: readPreference('panels.around', hasSizedPanes()),
}));

function arrangementFor({ width, height, around }: Room): Arrangement {
  if (height < 560) return width < 640 ? 'one-below' : 'one-beside';
  if (width < 720) return 'one-below';
  if (width < 900 || (height > width && !around)) return 'row';
  return around ? 'around' : 'column';
}

/** Keeps the arrangement of the panels fit for the window. */
export function followWindow(): void {
  addEventListener('resize', () => useRoom.setState({ width: innerWidth, height: innerHeight }));
  useRoom.subscribe((room) => arrangePanels(arrangementFor(room)));
  arrangePanels(arrangementFor(useRoom.getState()));
}

export function toggleAround(): void {
  const around = !useRoom.getState().around;
  writePreference('panels.around', around);
  useRoom.setState({ around });
}
