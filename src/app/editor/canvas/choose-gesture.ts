import { attributesOf } from '../../../model/edits/attributes.ts';
import { byId } from '../../../model/edits/elements.ts';
import { setCollapsed } from '../../../model/edits/subnets.ts';
import { canReshape, type Hit } from '../../../model/geometry/hit-test.ts';
import type { Scene } from '../../../model/geometry/scene.ts';
import { change, getModel } from '../../stores/document-store.ts';
import { reveal, select } from '../../stores/workspace-store.ts';
import { setEditor, type Tool } from '../editor-store.ts';
import { isAnnotationTool, isNodeTool, startsArc } from '../tools.ts';
import { bendGesture, clickedArcGesture, connectGesture, reconnectGesture } from './arc-gestures.ts';
import { commitEdit, type Gesture, type Pointer } from './gesture.ts';
import {
  addAnnotationGesture,
  addNodeGesture,
  addNodeEdit,
  labelGesture,
  marqueeGesture,
  moveGesture,
  pressOn,
  resizeGesture,
} from './move-gestures.ts';

const UNBENDABLE: Gesture = { drag: () => ({ hint: 'Open the subnet to bend this arc' }), drop: () => undefined };

function dragOf(hit: Hit, scene: Scene, start: Pointer): Gesture {
  switch (hit.part) {
    case 'body':
    case 'annotation':
    case 'subnet':
    case 'collapsed':
      return moveGesture(hit.id, start);
    case 'rim':
      return connectGesture(scene.nodes.get(hit.id)!, false);
    case 'label':
      return labelGesture(scene.labels.get(hit.id)!, start);
    case 'arc':
      return canReshape(scene, scene.arcs.get(hit.id)!) ? bendGesture(scene.arcs.get(hit.id)!, start) : UNBENDABLE;
    case 'bend':
      return bendGesture(scene.arcs.get(hit.id)!, start, hit.index);
    case 'end':
      return reconnectGesture(scene.arcs.get(hit.id)!, hit.node);
    case 'corner':
      return resizeGesture(hit.id, hit.opposite);
  }
}

/** What a tool responds to. A tool that adds nodes sees through notes, frames and open subnets, and still moves and joins nodes. */
export function hitFor(tool: Tool, hit: Hit | undefined): Hit | undefined {
  if (tool === 'hand' || isAnnotationTool(tool)) return undefined;
  return isNodeTool(tool) && (hit?.part === 'annotation' || hit?.part === 'subnet') ? undefined : hit;
}

/** The gesture that a press of the main button begins. */
export function chooseGesture(tool: Tool, hit: Hit | undefined, scene: Scene, start: Pointer): Gesture {
  if (isAnnotationTool(tool)) return addAnnotationGesture(tool, start);
  if (!hit) return isNodeTool(tool) ? addNodeGesture(tool) : marqueeGesture(start);
  if (startsArc(tool, hit)) {
    const [node, inhibitor] = [scene.nodes.get(hit.id)!, tool === 'inhibitor'];
    return { ...connectGesture(node, inhibitor), click: () => clickedArcGesture(node, inhibitor) };
  }
  const click = pressOn(hit.id, start);
  return { ...dragOf(hit, scene, start), click };
}

/** The attribute that a double click edits. The timing of a transition is its first. */
function keyToEdit(hit: Hit): string {
  if ('field' in hit && hit.field && hit.field !== 'timing' && hit.field !== 'ends') return hit.field;
  return attributesOf(getModel(), hit.id)[0]?.key ?? 'text';
}

export function doubleClick(tool: Tool, hit: Hit | undefined, pointer: Pointer): void {
  if (!hit) {
    if (tool === 'select') commitEdit(addNodeEdit('place', pointer));
  } else if (hit.part === 'bend') {
    change('Remove bend point', (draft) => void byId(draft.arcs, hit.id)?.points.splice(hit.index, 1));
  } else if (hit.part === 'collapsed') {
    change('Open subnet', (draft) => setCollapsed(draft, [hit.id], false));
  } else if ('field' in hit && hit.field === 'domain') {
    reveal(hit.id, 'domain');
  } else if (!startsArc(tool, hit)) {
    select([hit.id]);
    setEditor({ editing: { id: hit.id, key: keyToEdit(hit) } });
  }
}
