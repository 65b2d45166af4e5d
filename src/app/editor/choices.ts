import { DISTRIBUTION_NAMES, timingLabel, type TimingKind } from '../../model/distributions.ts';
import { alterArc } from '../../model/edits/arcs.ts';
import { byId } from '../../model/edits/elements.ts';
import { setFluid } from '../../model/edits/fluid.ts';
import { setDomain } from '../../model/edits/inscriptions.ts';
import { putInSubnet } from '../../model/edits/membership.ts';
import { setDistribution } from '../../model/edits/nodes.ts';
import type { Arc, Submodel, Subnet } from '../../model/schema.ts';
import { isWithin } from '../../model/subnets.ts';
import { change } from '../stores/document-store.ts';
import { toast } from '../stores/workspace-store.ts';
import type { Option } from '../ui/index.ts';

// The choices that the inspector and the table both offer.

export const DISTRIBUTION_OPTIONS = (['immediate', ...DISTRIBUTION_NAMES, 'flow'] as const).map((distribution) => ({
  value: distribution,
  label: timingLabel(distribution),
}));

export const ARC_KIND_OPTIONS: Option<Arc['kind']>[] = [
  { value: 'input', label: 'Input' },
  { value: 'output', label: 'Output' },
  { value: 'inhibitor', label: 'Inhibitor' },
];

export const PLACE_OPTIONS = [
  { value: 'discrete', label: 'Discrete' },
  { value: 'fluid', label: 'Fluid' },
];

export const nodeOptions = (nodes: readonly { id: string; name: string }[]): Option<string>[] =>
  nodes.map(({ id, name }) => ({ value: id, label: name }));

export function changeArc(id: string, joint: Parameters<typeof alterArc>[2]): void {
  if (!change('Change arc', (draft) => alterArc(draft, id, joint)))
    toast('There is such an arc already. Raise its multiplicity instead.');
}

/** The subnet of an arc's place, if its transition is in there too: each copy then has a next and a previous one. */
export function ringOf(model: Submodel, { place, transition }: Arc): Subnet | undefined {
  const subnet = byId(model.subnets, byId(model.places, place)?.subnet ?? '');
  return subnet && isWithin(model, byId(model.transitions, transition)?.subnet, subnet.id) ? subnet : undefined;
}

/** The subnets into which these elements could go. The top level is blank. */
export function subnetOptions(model: Submodel, ids: readonly string[] = []): Option<string>[] {
  const moving = model.subnets.filter(({ id }) => ids.includes(id));
  const outside = model.subnets.filter(({ id }) => !moving.some((subnet) => isWithin(model, id, subnet.id)));
  return [{ value: '', label: 'No subnet' }, ...nodeOptions(outside)];
}

export function changeSubnet(ids: readonly string[], subnet: string): void {
  change('Change subnet', (draft) => putInSubnet(draft, ids, subnet || undefined));
}

export function changeDistribution(ids: readonly string[], distribution: TimingKind): void {
  change('Change distribution', (draft) =>
    ids.forEach((id) => setDistribution(byId(draft.transitions, id)!, distribution)),
  );
}

/** The classes, and any product that a place has written out. No colours is blank. */
export function domainOptions({ colourClasses, places }: Submodel): Option<string>[] {
  const names = new Set([...colourClasses.map(({ name }) => name), ...places.flatMap(({ domain }) => domain || [])]);
  return [{ value: '', label: 'No colours' }, ...[...names].map((name) => ({ value: name, label: name }))];
}

export function changeDomain(ids: readonly string[], domain: string): void {
  change('Change domain', (draft) => setDomain(draft, ids, domain));
}

export function changeFluid(ids: readonly string[], fluid: boolean): void {
  change(fluid ? 'Make fluid' : 'Make discrete', (draft) => setFluid(draft, ids, fluid));
}
