import { Plus } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { hasColours, isColoured } from '../../../model/colours.ts';
import { placeAttributes, transitionAttributes } from '../../../model/edits/attributes.ts';
import type { NetNode } from '../../../model/geometry/outline.ts';
import type { Place, Transition } from '../../../model/schema.ts';
import { useModel } from '../../stores/document-store.ts';
import { ExpressionList } from '../../ui/fields/ExpressionList.tsx';
import { CommandButton, Field, IconButton, Section, Segmented } from '../../ui/index.ts';
import { PLACE_OPTIONS, changeFluid } from '../choices.ts';
import { editElement } from '../edit-element.ts';
import { DistributionFields } from './DistributionFields.tsx';
import { GrowingText } from './GrowingText.tsx';
import { MemoryFields } from './MemoryFields.tsx';
import { AttributeRow, DomainRow, LabelRow, NameRow, PairRow, SubnetRow } from './rows.tsx';

function editNode(id: string, what: string, values: Partial<NetNode>): void {
  editElement(id, `Edit ${what}`, values, `${what} of ${id}`);
}

function CommonSections({
  node: { id, description, position, labelOffset },
  children,
}: {
  node: NetNode;
  children?: ReactNode;
}): ReactElement {
  return (
    <>
      <Section>
        <Field label="Description">
          <GrowingText value={description} onChange={(text) => editNode(id, 'description', { description: text })} />
        </Field>
      </Section>
      <Section title="Layout">
        <PairRow label="Position" value={position} onChange={(to) => editNode(id, 'position', { position: to })} />
        <LabelRow id={id} offset={labelOffset} />
        {children}
      </Section>
    </>
  );
}

function Thresholds({ place: { id, thresholds } }: { place: Place }): ReactElement {
  const set = (list: string[]): void => editNode(id, 'thresholds', { thresholds: list });
  return (
    <Section
      title="Thresholds"
      help="fluid"
      actions={<IconButton icon={Plus} label="Add a threshold" onClick={() => set([...thresholds, ''])} />}
    >
      {thresholds.length === 0 && (
        <p className="field-note">
          Levels at which rates and flows are evaluated again. A guard that compares the level needs none.
        </p>
      )}
      <ExpressionList noun="Threshold" field="threshold" scope="constant" texts={thresholds} onChange={set} />
    </Section>
  );
}

export function PlaceFields({ place }: { place: Place }): ReactElement {
  const { id, fluid } = place;
  return (
    <>
      <Section>
        <NameRow id={id} />
        <SubnetRow ids={[id]} />
        <div className="field inline">
          <span className="field-label">Kind</span>
          <Segmented
            label="Kind of place"
            value={fluid ? 'fluid' : 'discrete'}
            options={PLACE_OPTIONS}
            onChange={(kind) => changeFluid([id], kind === 'fluid')}
          />
        </div>
        <DomainRow places={[place]} />
        {placeAttributes(place).map((attribute) => (
          <AttributeRow
            key={attribute.key}
            id={id}
            attribute={attribute}
            hint={isColoured(place) ? 'A sum of colours, as in 2<a> + <b>, or N<All>.' : undefined}
          />
        ))}
      </Section>
      {fluid && <Thresholds place={place} />}
      <CommonSections node={place} />
    </>
  );
}

export function TransitionFields({ transition }: { transition: Transition }): ReactElement {
  const { id, law: distribution, servers, rotation } = transition;
  const attributes = transitionAttributes(transition);
  const ownClocks = distribution === 'exponential' ? undefined : 'Each busy server has a clock of its own.';
  const isOfColours = useModel(hasColours);
  const serversHint = servers === '1' ? `A number, or INFINITY${isOfColours ? ', for each binding' : ''}.` : ownClocks;
  const rows = (...keys: string[]): ReactElement[] =>
    keys
      .flatMap((key) => attributes.filter((attribute) => attribute.key === key))
      .map((attribute) => (
        <AttributeRow
          key={attribute.key}
          id={id}
          attribute={attribute}
          hint={attribute.key === 'servers' ? serversHint : undefined}
        />
      ));
  // Exponential times never tie, so the weight is left out unless it was set.
  const [hasWeight] = useState(transition.weight !== '1');
  const isTimed = distribution !== 'immediate' && distribution !== 'flow';
  return (
    <>
      <Section>
        <NameRow id={id} />
        <SubnetRow ids={[id]} />
        <DistributionFields transition={transition} />

        {rows(distribution === 'immediate' ? 'weight' : 'servers')}
      </Section>
      <Section title="Enabling">
        {rows('guard', 'priority', ...(isTimed && (distribution !== 'exponential' || hasWeight) ? ['weight'] : []))}
      </Section>

      <MemoryFields transition={transition} />
      <CommonSections node={transition}>
        <div className="field inline">
          <span className="field-label">Rotation</span>
          <div className="row">
            <span className="grow tabular">{rotation}°</span>
            <CommandButton command="editor.rotateBack" />
            <CommandButton command="editor.rotate" />
          </div>
        </div>
      </CommonSections>
    </>
  );
}
