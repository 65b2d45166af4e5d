import type { ReactElement } from 'react';
import type { TimingKind } from '../../../model/distributions.ts';
import {
  arcAttributes,
  placeAttributes,
  transitionAttributes,
  type Attribute,
} from '../../../model/edits/attributes.ts';
import type { Model } from '../../../model/schema.ts';
import { count } from '../../../report/words.ts';
import { findCommand, isEnabled } from '../../stores/commands.ts';
import { CommandButton, Field, Section, Select } from '../../ui/index.ts';
import { DISTRIBUTION_OPTIONS, changeDistribution } from '../choices.ts';
import { ALIGNMENT_IDS } from '../commands/arrange.ts';
import { AttributeField } from '../fields/AttributeField.tsx';
import { selectedIn } from '../selection.ts';
import { DomainRow, MIXED, SubnetRow } from './rows.tsx';

const ARRANGEMENTS = [ALIGNMENT_IDS, ['rotate', 'snap', 'straighten', 'resetLabels', 'frame', 'subnet', 'duplicate']];

/** The attributes that all of these elements have. Typing sets them all. */
function Shared<Item extends { id: string }>({
  items,
  attributesOf,
}: {
  items: Item[];
  attributesOf: (item: Item) => Attribute[];
}): ReactElement[] {
  const [ids, lists] = [items.map(({ id }) => id), items.map(attributesOf)];
  return lists[0].flatMap((attribute) => {
    const texts = new Set(lists.map((list) => list.find(({ key }) => key === attribute.key)?.text));
    if (texts.has(undefined)) return [];
    const mixed = texts.size > 1 && { value: '', optional: true, placeholder: 'Mixed' };
    return (
      <Field key={attribute.key} label={attribute.label} inline>
        <AttributeField ids={ids} attribute={attribute} {...mixed} />
      </Field>
    );
  });
}

export function MultiSelectionFields({
  model,
  selection,
}: {
  model: Model;
  selection: readonly string[];
}): ReactElement {
  const { places, transitions, arcs } = selectedIn(model, selection);
  const placeOf = new Map(model.places.map((place) => [place.id, place]));
  const transitionIds = transitions.map(({ id }) => id);
  const distributions = [...new Set(transitions.map((transition) => transition.law))];
  return (
    <>
      <Section title="Arrange">
        {ARRANGEMENTS.map((row) => (
          <div key={row[0]} className="inspector-buttons">
            {row.map((id) => (
              <CommandButton key={id} command={`editor.${id}`} disabled={!isEnabled(findCommand(`editor.${id}`))} />
            ))}
          </div>
        ))}
        <SubnetRow ids={selection} />
      </Section>
      {places.length > 0 && (
        <Section title={count(places.length, 'place')}>
          <DomainRow places={places} />
          <Shared items={places} attributesOf={placeAttributes} />
        </Section>
      )}
      {transitions.length > 0 && (
        <Section title={count(transitions.length, 'transition')}>
          <Field label="Distribution" inline>
            <Select
              value={distributions.length > 1 ? MIXED.value : distributions[0]}
              options={distributions.length > 1 ? [MIXED, ...DISTRIBUTION_OPTIONS] : DISTRIBUTION_OPTIONS}
              onChange={(chosen) => changeDistribution(transitionIds, chosen as TimingKind)}
            />
          </Field>
          <Shared items={transitions} attributesOf={transitionAttributes} />
        </Section>
      )}
      {arcs.length > 0 && (
        <Section title={count(arcs.length, 'arc')}>
          <Shared items={arcs} attributesOf={(arc) => arcAttributes(arc, placeOf.get(arc.place))} />
        </Section>
      )}
    </>
  );
}
