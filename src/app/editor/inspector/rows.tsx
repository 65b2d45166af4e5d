import { useContext, type ReactElement } from 'react';
import type { Point } from '../../../model/drawing-schema.ts';
import { move, setBox, setLabelOffset, snap, withContents } from '../../../model/edits/arrange.ts';
import type { Attribute } from '../../../model/edits/attributes.ts';
import { holdersIn, outermost } from '../../../model/edits/membership.ts';
import { resizableBox } from '../../../model/geometry/hit-test.ts';
import { centreOf, subtract } from '../../../model/geometry/plane.ts';
import type { Place } from '../../../model/schema.ts';
import { change, useModel } from '../../stores/document-store.ts';
import { FieldErrors } from '../../ui/fields/field-errors.ts';
import { NameField } from '../../ui/fields/NameField.tsx';
import { CommandButton, Field, NumberInput, Select } from '../../ui/index.ts';
import { changeDomain, changeSubnet, domainOptions, subnetOptions } from '../choices.ts';
import { AttributeField } from '../fields/AttributeField.tsx';
import { sceneOf } from '../scene-cache.ts';

const PLACEHOLDERS: Record<string, string> = { guard: 'Always true', bound: 'No bound', slope: '0', index: 'None' };

export const MIXED = { value: 'mixed', label: 'Mixed', disabled: true };

export function NameRow({ id }: { id: string }): ReactElement {
  return (
    <Field label="Name" inline>
      <NameField element={id} />
    </Field>
  );
}

/** The subnet that holds these elements. It is left out while there is none that could. */
export function SubnetRow({ ids }: { ids: readonly string[] }): ReactElement | undefined {
  const model = useModel();
  const options = subnetOptions(model, ids);
  if (options.length === 1) return undefined;
  const holders = holdersIn(model);
  const members = outermost(model, ids).filter((id) => holders.has(id));
  const [first, ...others] = new Set(members.map((id) => holders.get(id) ?? ''));
  if (first === undefined) return undefined;
  return (
    <Field label="Inside" inline>
      <Select
        value={others.length > 0 ? MIXED.value : first}
        options={others.length > 0 ? [MIXED, ...options] : options}
        onChange={(subnet) => changeSubnet(members, subnet)}
      />
    </Field>
  );
}

/** It is left out while the model has no colours. */
export function DomainRow({ places }: { places: Place[] }): ReactElement | undefined {
  const options = domainOptions(useModel());
  const error = useContext(FieldErrors).get('domain');
  const [first, ...others] = new Set(places.map(({ domain = '' }) => domain));
  if (options.length === 1 || places.every(({ fluid, domain }) => fluid && !domain)) return undefined;
  const ids = places.flatMap(({ id, fluid, domain }) => (fluid && !domain ? [] : id));
  return (
    <Field label="Domain" inline error={error} help="colours#in-the-app">
      <Select
        data-field="domain"
        value={others.length > 0 ? MIXED.value : first}
        options={others.length > 0 ? [MIXED, ...options] : options}
        onChange={(domain) => changeDomain(ids, domain)}
      />
    </Field>
  );
}

export function AttributeRow({
  id,
  attribute,
  hint,
}: {
  id: string;
  attribute: Attribute;
  hint?: string;
}): ReactElement {
  return (
    <Field label={attribute.label} hint={hint} inline>
      <AttributeField ids={[id]} attribute={attribute} placeholder={PLACEHOLDERS[attribute.key]} />
    </Field>
  );
}

/** Coordinates further out than this would overwhelm the view. */
const MAX_COORDINATE = 1e6;

export interface PairRowProps {
  label: string;
  value: Point;
  names?: [string, string];
  min?: number;
  integer?: boolean;
  onChange: (value: Point) => void;
  /** A button at the end of the row. */
  children?: ReactElement;
}

/** Two numbers side by side. */
export function PairRow({
  label,
  value,
  names = ['x', 'y'],
  min = -MAX_COORDINATE,
  integer,
  onChange,
  children,
}: PairRowProps): ReactElement {
  return (
    <div className="field inline" role="group" aria-label={label}>
      <span className="field-label">{label}</span>
      <div className="row inspector-pair">
        {(['x', 'y'] as const).map((axis, i) => (
          <NumberInput
            key={axis}
            aria-label={`${label} ${names[i]}`}
            value={value[axis]}
            integer={integer}
            min={min}
            max={MAX_COORDINATE}
            onChange={(number) => onChange({ ...value, [axis]: number })}
          />
        ))}
        {children}
      </div>
    </div>
  );
}

/** The position and size of a note, a frame or a subnet. A subnet takes its contents along. */
export function BoxRows({ id }: { id: string }): ReactElement | undefined {
  const model = useModel();
  const annotation = model.annotations.find((each) => each.id === id);
  const box = annotation
    ? { ...annotation.position, width: annotation.width, height: annotation.height }
    : resizableBox(sceneOf(model), id);
  if (!box) return undefined;
  const moved = annotation ? [id] : withContents(model, [id]);
  return (
    <>
      <PairRow
        label="Position"
        value={{ x: box.x, y: box.y }}
        onChange={(to) =>
          change(
            'Move',
            (draft) => {
              setBox(draft, id, box);
              move(draft, moved, subtract(to, box));
            },
            { merge: `Move ${id}` },
          )
        }
      />
      <PairRow
        label="Size"
        names={['width', 'height']}
        min={30}
        value={{ x: box.width, y: box.height }}
        onChange={({ x, y }) =>
          change('Resize', (draft) => setBox(draft, id, { ...box, width: x, height: y }), { merge: `Resize ${id}` })
        }
      />
    </>
  );
}

/** Where an element's label is, which the mouse sets by dragging it. */
export function LabelRow({ id, offset }: { id: string; offset: Point | undefined }): ReactElement | undefined {
  const label = useModel((model) => sceneOf(model).labels.get(id));
  if (!label) return undefined;
  const shown = offset ?? snap(subtract(centreOf(label.box), label.anchor), 1);
  return (
    <PairRow
      label="Label offset"
      integer
      value={shown}
      onChange={(to) => change('Move label', (draft) => setLabelOffset(draft, [id], to), { merge: `label of ${id}` })}
    >
      {offset && <CommandButton command="editor.resetLabels" />}
    </PairRow>
  );
}
