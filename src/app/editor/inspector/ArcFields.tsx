import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { isColoured } from '../../../model/colours.ts';
import { snap } from '../../../model/edits/arrange.ts';
import { arcAttributes } from '../../../model/edits/attributes.ts';
import { byId } from '../../../model/edits/elements.ts';
import { along, between, direction, normal } from '../../../model/geometry/plane.ts';
import type { Arc, Place } from '../../../model/schema.ts';
import { getModel, useModel } from '../../stores/document-store.ts';
import { Button, Checkbox, Field, IconButton, Section, Segmented, Select } from '../../ui/index.ts';
import { ARC_KIND_OPTIONS, changeArc, nodeOptions } from '../choices.ts';
import { editElement } from '../edit-element.ts';
import { sceneOf } from '../scene-cache.ts';
import { ArcCopyFields } from './ArcCopyFields.tsx';
import { AttributeRow, LabelRow, PairRow } from './rows.tsx';

const FLUID_ARC_OPTIONS = [
  { value: 'flow', label: 'Flow' },
  { value: 'impulse', label: 'Impulse' },
];

/** The new point goes to one side of the arc's last segment, where it can be seen. */
function bend({ id, points }: Arc): void {
  const { tail, head } = sceneOf(getModel()).arcs.get(id)!;
  const [from, to] = [points.at(-1) ?? tail.outline.centre, head.outline.centre];
  editElement(id, 'Bend arc', { points: [...points, snap(along(between(from, to), normal(direction(from, to)), 30))] });
}

function Shape({ arc }: { arc: Arc }): ReactElement {
  const { id, points } = arc;
  return (
    <Section
      title="Shape"
      actions={
        <Button variant="ghost" icon={Plus} onClick={() => bend(arc)}>
          Bend point
        </Button>
      }
    >
      {points.map((point, i) => (
        <PairRow
          key={i}
          label={`Bend ${i + 1}`}
          value={point}
          onChange={(to) => editElement(id, 'Bend arc', { points: points.with(i, to) }, `bend ${i} of ${id}`)}
        >
          <IconButton
            icon={X}
            label={`Remove bend ${i + 1}`}
            onClick={() => editElement(id, 'Remove bend point', { points: points.toSpliced(i, 1) })}
          />
        </PairRow>
      ))}
      <LabelRow id={id} offset={arc.labelOffset} />
      {points.length > 0 ? (
        <Checkbox
          label="Smooth"
          checked={arc.smooth}
          onChange={(smooth) => editElement(id, 'Smooth arc', { smooth })}
        />
      ) : (
        <p className="field-note">Drag the arc to bend it.</p>
      )}
    </Section>
  );
}

function hintFor(key: string, { kind, impulse }: Arc, place?: Place): string | undefined {
  const fluid = place?.fluid;
  if (place && isColoured(place))
    return kind === 'inhibitor'
      ? 'Disables a binding while the place holds this many of any colour here.'
      : `Tuples over ${place.domain}, as in <x>, 2<x> + <y> or <All>.`;
  if (key === 'slope') return 'Adds slope × level to the flow.';
  if (kind === 'inhibitor')
    return `Disables the transition while the place holds at least this ${fluid ? 'level' : 'many tokens'}.`;
  if (!fluid) return undefined;
  return impulse ? 'Moved at once, when the transition fires.' : 'Per unit of time, while the transition is enabled.';
}

export function ArcFields({ arc }: { arc: Arc }): ReactElement {
  const places = useModel((model) => model.places);
  const transitions = useModel((model) => model.transitions);
  const { id, kind } = arc;
  const fluid = byId(places, arc.place)?.fluid ?? false;
  return (
    <>
      <Section>
        <Segmented
          label="Kind of arc"
          value={kind}
          options={ARC_KIND_OPTIONS}
          onChange={(chosen) => changeArc(id, { kind: chosen })}
        />
        <Field label="Place" inline>
          <Select value={arc.place} options={nodeOptions(places)} onChange={(place) => changeArc(id, { place })} />
        </Field>
        <Field label="Transition" inline>
          <Select
            value={arc.transition}
            options={nodeOptions(transitions)}
            onChange={(transition) => changeArc(id, { transition })}
          />
        </Field>
        {fluid && kind !== 'inhibitor' && (
          <div className="field inline" data-help="fluid">
            <span className="field-label">Moves fluid</span>
            <Segmented
              label="How the arc moves fluid"
              value={arc.impulse ? 'impulse' : 'flow'}
              options={FLUID_ARC_OPTIONS}
              onChange={(way) => changeArc(id, { impulse: way === 'impulse' })}
            />
          </div>
        )}
        {arcAttributes(arc, byId(places, arc.place))
          .filter(({ key }) => key !== 'index')
          .map((attribute) => (
            <AttributeRow
              key={attribute.key}
              id={id}
              attribute={attribute}
              hint={hintFor(attribute.key, arc, byId(places, arc.place))}
            />
          ))}
      </Section>
      <ArcCopyFields arc={arc} />
      <Shape arc={arc} />
    </>
  );
}
