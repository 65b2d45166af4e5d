import { isColoured } from '../colours.ts';
import type { ExpressionScope } from '../expressions.ts';
import { argumentKind, formOf } from '../distribution-forms.ts';
import { isTimed } from '../distributions.ts';
import type { Arc, Place, Submodel, Subnet, Transition } from '../schema.ts';
import { byId, findElement } from './elements.ts';
import { setCount } from './subnets.ts';

/** An expression that a place, a transition, an arc or a subnet uses in its present form. */
export interface Attribute {
  /** A property of the element, or `arguments.NAME`. */
  key: string;
  label: string;
  /** What the diagnostics call it. */
  field: string;
  text: string;
  scope: ExpressionScope;
  optional: boolean;
}

const ARGUMENT = 'arguments.';

function attribute(key: string, label: string, text: string, traits: Partial<Attribute> = {}): Attribute {
  return { key, label, field: label.toLowerCase(), text, scope: 'marking', optional: false, ...traits };
}

export function placeAttributes({ fluid, initial, bound }: Place): Attribute[] {
  if (!fluid) return [attribute('initial', 'Tokens', initial, { field: 'initial tokens', scope: 'constant' })];
  return [
    attribute('initial', 'Level', initial, { field: 'initial level', scope: 'constant' }),
    attribute('bound', 'Bound', bound, { scope: 'constant', optional: true }),
  ];
}

export const isArgument = ({ key }: Attribute): boolean => key.startsWith(ARGUMENT);

export function transitionAttributes(transition: Transition): Attribute[] {
  const { law, servers, weight, priority, guard } = transition;
  const { arguments: names, labels } = formOf(transition);
  const ofDistribution = names.flatMap((name, at) => {
    const kind = argumentKind(law, name);
    const traits: Partial<Attribute> = { field: name, scope: kind === 'density' ? kind : 'marking' };
    return kind === 'times' ? [] : attribute(ARGUMENT + name, labels[at], transition.arguments[name] ?? '', traits);
  });
  return [
    ...ofDistribution,
    // Servers that have no effect stay in sight, with their warning.
    ...(isTimed(law) || servers !== '1' ? [attribute('servers', 'Servers', servers)] : []),
    ...(law === 'flow' ? [] : [attribute('weight', 'Weight', weight), attribute('priority', 'Priority', priority)]),
    attribute('guard', 'Guard', guard, { optional: true }),
  ];
}

function amountAttributes({ kind, impulse, multiplicity, slope }: Arc, place?: Place): Attribute[] {
  const amount = (label: string): Attribute =>
    attribute('multiplicity', label, multiplicity, { field: 'multiplicity' });
  if (!place?.fluid) return [amount(place && isColoured(place) ? 'Inscription' : 'Multiplicity')];
  if (kind === 'inhibitor') return [amount('Level')];
  return impulse ? [amount('Amount')] : [amount('Flow'), attribute('slope', 'Slope', slope, { optional: true })];
}

/** An index that has lost its subnet stays in sight, with its error. */
export function arcAttributes(arc: Arc, place: Place | undefined): Attribute[] {
  const index = attribute('index', 'Index', arc.index ?? '', { scope: 'constant', optional: true });
  return [...amountAttributes(arc, place), ...(place?.subnet !== undefined || arc.index ? [index] : [])];
}

export const subnetAttributes = ({ count }: Subnet): Attribute[] => [
  attribute('count', 'Count', count, { scope: 'constant' }),
];

/** The one that matters most comes first: tokens, the rate or weight, the multiplicity. */
export function attributesOf(model: Submodel, id: string): Attribute[] {
  const element = findElement(model, id);
  if (element?.kind === 'place') return placeAttributes(element.item);
  if (element?.kind === 'transition') return transitionAttributes(element.item);
  if (element?.kind === 'subnet') return subnetAttributes(element.item);
  if (element?.kind !== 'arc') return [];
  return arcAttributes(element.item, byId(model.places, element.item.place));
}

/** Does nothing to an element that has no such attribute. */
export function setAttribute(draft: Submodel, id: string, key: string, text: string): void {
  const element = findElement(draft, id);
  if (!element || !attributesOf(draft, id).some((known) => known.key === key)) return;
  if (element.kind === 'transition' && key.startsWith(ARGUMENT))
    element.item.arguments[key.slice(ARGUMENT.length)] = text;
  else if (element.kind === 'subnet') setCount(draft, id, text);
  else if (element.kind === 'arc' && key === 'index' && text === '') delete element.item.index;
  else Object.assign(element.item, { [key]: text });
}
