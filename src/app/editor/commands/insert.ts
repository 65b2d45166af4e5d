import { SquareDashed } from 'lucide-react';
import type { Point } from '../../../model/drawing-schema.ts';
import { extend, freeSpot, positionOf } from '../../../model/edits/arcs.ts';
import { snap } from '../../../model/edits/arrange.ts';
import { addAnnotation } from '../../../model/edits/nodes.ts';
import { along, grow, subtract } from '../../../model/geometry/plane.ts';
import { sceneBounds } from '../../../model/geometry/scene.ts';
import type { Command } from '../../stores/commands.ts';
import { change, getModel } from '../../stores/document-store.ts';
import {
  camera,
  getEditor,
  insertionPoint,
  selectAndShow,
  setEditor,
  type NodeTool,
  type Tool,
} from '../editor-store.ts';
import { sceneOf } from '../scene-cache.ts';
import { getSelection } from '../selection.ts';
import { TOOLS, addWith, isAnnotationTool } from '../tools.ts';
import { ARROWS, group, hasFocus, hasSelection, isOneNodeSelected, type Definition } from './define.ts';

const STEP = 100;
const FRAME_MARGIN = 24;

export function insert(tool: NodeTool | 'note' | 'frame'): void {
  const at = freeSpot(getModel(), snap(insertionPoint()), 'x');
  const id = change(`Add ${TOOLS[tool].label.toLowerCase()}`, (draft) => addWith(tool, draft, at));
  selectAndShow([id]);
  if (isAnnotationTool(tool)) setEditor({ tool: 'select', editing: { id, key: 'text' } });
  else setEditor({ unnamed: { id } });
}

function addNext(heading: Point): void {
  const [from] = getSelection();
  const at = freeSpot(getModel(), along(positionOf(getModel(), from)!, heading, STEP), heading.x === 0 ? 'x' : 'y');
  const id = change('Add the next node', (draft) => extend(draft, from, at));
  if (id === undefined) return;
  selectAndShow([id]);
  setEditor({ unnamed: { id } });
}

function frameSelection(): void {
  const { x, y, width, height } = grow(sceneBounds(sceneOf(getModel()), getSelection()), FRAME_MARGIN);
  const corner = snap({ x, y: y - FRAME_MARGIN / 2 });
  const size = subtract(snap({ x: x + width, y: y + height }), corner);
  const id = change('Add frame', (draft) =>
    addAnnotation(draft, 'frame', { ...corner, width: size.x, height: size.y }),
  );
  selectAndShow([id]);
  setEditor({ editing: { id, key: 'text' } });
}

function toolCommand(tool: Tool): Definition {
  const { label, key, icon } = TOOLS[tool];
  const run = (): void => {
    setEditor({ tool, hit: undefined });
    camera.current?.focus();
  };
  return {
    id: `tool.${tool}`,
    label: `${label} tool`,
    icon,
    shortcut: key,
    submenu: 'Tool',
    checked: () => getEditor().tool === tool,
    run,
  };
}

export const insertCommands: Command[] = [
  ...group(
    'Insert',
    'add',
    (['place', 'timed', 'immediate', 'fluid', 'note'] as const).map((tool) => ({
      id: `add.${tool}`,
      label: `Add ${TOOLS[tool].label.toLowerCase()}`,
      icon: TOOLS[tool].icon,
      run: () => insert(tool),
    })),
  ),
  ...group('Insert', 'join', [
    {
      id: 'connect',
      label: 'Arc to…',
      icon: TOOLS.arc.icon,
      shortcut: 'C',
      enabled: isOneNodeSelected,
      run: () => setEditor({ finder: 'arc' }),
    },
    {
      id: 'inhibit',
      label: 'Inhibitor arc with…',
      icon: TOOLS.inhibitor.icon,
      shortcut: 'Shift+C',
      enabled: isOneNodeSelected,
      run: () => setEditor({ finder: 'inhibitor' }),
    },
    {
      id: 'frame',
      label: 'Frame the selection',
      icon: SquareDashed,
      shortcut: 'Shift+F',
      enabled: hasSelection,
      run: frameSelection,
    },
    ...ARROWS.map(({ key, word, heading }) => ({
      id: `next.${word}`,
      label: `Add the next node: ${word}`,
      shortcut: `Mod+${key}`,
      keyOnly: true,
      enabled: () => hasFocus() && isOneNodeSelected(),
      run: () => addNext(heading),
    })),
  ]),
  ...group('Insert', 'tools', (Object.keys(TOOLS) as Tool[]).map(toolCommand)),
];
