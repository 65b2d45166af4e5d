import { Maximize, ScanSearch, Search, ZoomIn, ZoomOut } from 'lucide-react';
import type { Command } from '../../stores/commands.ts';
import { getModel } from '../../stores/document-store.ts';
import { DISPLAY_OPTIONS, toggleDisplay } from '../display-options.ts';
import { camera, getEditor, hasMinimap, setEditor, toggleSetting } from '../editor-store.ts';
import { getSelection } from '../selection.ts';
import { group, hasSelection } from './define.ts';

const ZOOM_STEP = 1.25;

const showsMinimap = (): boolean => hasMinimap(getEditor());

export const viewCommands: Command[] = [
  ...group('Edit', 'selection', [
    {
      id: 'find',
      label: 'Find in the net…',
      icon: Search,
      shortcut: ['Mod+F', '/'],
      run: () => setEditor({ finder: 'find' }),
    },
  ]),
  ...group('View', 'zoom', [
    {
      id: 'zoomIn',
      label: 'Zoom in',
      icon: ZoomIn,
      shortcut: ['Mod+Plus', 'Mod+='],
      run: () => camera.current?.zoomTo((zoom) => zoom * ZOOM_STEP),
    },
    {
      id: 'zoomOut',
      label: 'Zoom out',
      icon: ZoomOut,
      shortcut: 'Mod+-',
      run: () => camera.current?.zoomTo((zoom) => zoom / ZOOM_STEP),
    },
    { id: 'actualSize', label: 'Actual size', shortcut: 'Shift+0', run: () => camera.current?.zoomTo(() => 1) },
    { id: 'fit', label: 'Fit the net', icon: Maximize, shortcut: 'Shift+1', run: () => camera.current?.fit() },
    {
      id: 'fitSelection',
      label: 'Fit the selection',
      icon: ScanSearch,
      shortcut: 'Shift+2',
      enabled: hasSelection,
      run: () => camera.current?.fit(getSelection()),
    },
  ]),
  ...group('View', 'canvas', [
    { id: 'grid', label: 'Grid', shortcut: 'G', checked: () => getEditor().grid, run: () => toggleSetting('grid') },
    {
      id: 'snapping',
      label: 'Snapping',
      shortcut: 'Shift+G',
      checked: () => getEditor().snapping,
      run: () => toggleSetting('snapping'),
    },
    {
      id: 'minimap',
      label: 'Minimap',
      shortcut: 'M',
      checked: showsMinimap,
      run: () => setEditor({ minimap: !showsMinimap() }),
    },
    ...DISPLAY_OPTIONS.map(({ key, label }) => ({
      id: `show.${key}`,
      label,
      submenu: 'Show on the canvas',
      checked: () => getModel().display[key],
      run: () => toggleDisplay(key),
    })),
  ]),
  {
    id: 'editor.exportPng',
    label: 'PNG picture (.png)',
    menu: 'File',
    group: 'pictures',
    submenu: 'Export',
    enabled: () => !getModel().program,
    run: async () => (await import('../export-png.ts')).exportPng(getModel()),
  },
];
