import { formOf } from '../../../model/distribution-forms.ts';
import { isArgument } from '../../../model/edits/attributes.ts';
import type { Arc, Model, Place, Transition } from '../../../model/schema.ts';
import type { Option } from '../../ui/index.ts';
import {
  ARC_KIND_OPTIONS,
  DISTRIBUTION_OPTIONS,
  PLACE_OPTIONS,
  changeArc,
  changeFluid,
  changeDistribution,
  changeDomain,
  changeSubnet,
  domainOptions,
  nodeOptions,
  subnetOptions,
} from '../choices.ts';
import { holderOf, type ElementEntry } from '../entries.ts';

export type GridCell =
  | { type: 'fixed'; text: string }
  | { type: 'text'; text: string; key: string; field: string; prefix?: string }
  | {
      type: 'choice';
      text: string;
      value: string;
      options: readonly Option<string>[];
      choose: (value: string) => void;
    };

export interface Column {
  label: string;
  /** The least width, in pixels. Spare room is shared out in proportion. */
  width: number;
  cell: (entry: ElementEntry) => GridCell;
}

export type TableKind = 'place' | 'transition' | 'arc' | 'subnet';

const BLANK: GridCell = { type: 'fixed', text: '' };
const NAME: Column = {
  label: 'Name',
  width: 100,
  cell: ({ title }) => ({ type: 'text', text: title, key: 'name', field: 'name' }),
};

function attribute(label: string, key: string, width = 110): Column {
  return {
    label,
    width,
    cell: ({ attributes }) => {
      const found = attributes.find((each) => each.key === key);
      return found ? { type: 'text', ...found } : BLANK;
    },
  };
}

/** Distributions name their arguments differently, so each cell says which it is. */
function argument(index: number, isAlwaysRate: boolean): Column {
  return {
    label: isAlwaysRate ? 'Rate' : `Argument ${index + 1}`,
    width: 120,
    cell: ({ attributes }) => {
      const found = attributes.filter(isArgument)[index];
      return found ? { type: 'text', ...found, prefix: isAlwaysRate ? undefined : found.field } : BLANK;
    },
  };
}

function choice<Value extends string>(
  label: string,
  options: readonly Option<Value>[],
  read: (entry: ElementEntry) => Value,
  write: (id: string, value: Value) => void,
): Column {
  const labels = new Map(options.map((option) => [option.value, option.label]));
  return {
    label,
    width: 95,
    cell: (entry) => ({
      type: 'choice',
      text: labels.get(read(entry)) ?? '',
      value: read(entry),
      options,
      choose: (value) => write(entry.id, value as Value),
    }),
  };
}

export function columnsOf(kind: TableKind, model: Model): Column[] {
  const hasFluid = model.places.some(({ fluid }) => fluid);
  const hasSubnets = model.subnets.length > 0;
  const holder = (options: Option<string>[]): Column =>
    choice(
      'Inside',
      options,
      (entry) => holderOf(entry) ?? '',
      (id, subnet) => changeSubnet([id], subnet),
    );
  const inside = hasSubnets ? [holder(subnetOptions(model))] : [];
  if (kind === 'subnet')
    return [
      NAME,
      { ...inside[0], cell: (entry) => holder(subnetOptions(model, [entry.id])).cell(entry) },
      attribute('Count', 'count'),
    ];
  if (kind === 'place') {
    const domains = domainOptions(model);
    const read = ({ element: { item } }: ElementEntry): string =>
      'fluid' in item && item.fluid ? 'fluid' : 'discrete';
    const write = (id: string, value: string): void => changeFluid([id], value === 'fluid');
    return [
      NAME,
      ...inside,
      choice('Kind', PLACE_OPTIONS, read, write),
      ...(domains.length > 1
        ? [
            choice(
              'Domain',
              domains,
              ({ element }) => (element.item as Place).domain ?? '',
              (id, domain) => changeDomain([id], domain),
            ),
          ]
        : []),
      attribute(hasFluid ? 'Tokens or level' : 'Tokens', 'initial'),
      ...(hasFluid ? [attribute('Bound', 'bound')] : []),
    ];
  }
  if (kind === 'transition') {
    const forms = model.transitions.map((transition) => formOf(transition).arguments);
    const isAlwaysRate = forms.every((names) => names.every((name) => name === 'rate'));
    const count = forms.reduce((most, names) => Math.max(most, names.length), 1);
    return [
      NAME,
      ...inside,
      choice(
        'Distribution',
        DISTRIBUTION_OPTIONS,
        ({ element }) => (element.item as Transition).law,
        (id, distribution) => changeDistribution([id], distribution),
      ),
      ...Array.from({ length: count }, (_, index) => argument(index, isAlwaysRate)),
      attribute('Servers', 'servers', 70),
      attribute('Weight', 'weight', 65),
      attribute('Priority', 'priority', 60),
      attribute('Guard', 'guard', 150),
    ];
  }
  const arcOf = ({ element }: ElementEntry): Arc => element.item as Arc;
  return [
    choice(
      'Place',
      nodeOptions(model.places),
      (entry) => arcOf(entry).place,
      (id, place) => changeArc(id, { place }),
    ),
    choice(
      'Transition',
      nodeOptions(model.transitions),
      (entry) => arcOf(entry).transition,
      (id, transition) => changeArc(id, { transition }),
    ),
    choice(
      'Kind',
      ARC_KIND_OPTIONS,
      (entry) => arcOf(entry).kind,
      (id, chosen) => changeArc(id, { kind: chosen }),
    ),
    attribute(hasFluid ? 'Multiplicity or flow' : 'Multiplicity', 'multiplicity'),
    ...(hasFluid ? [attribute('Slope', 'slope')] : []),
    ...(hasSubnets ? [attribute('Index', 'index', 150)] : []),
  ];
}
