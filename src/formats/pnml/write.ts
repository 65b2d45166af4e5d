import { ModelError } from '../../lang/model-error.ts';
import { hasColours } from '../../model/colours.ts';
import { isTimed } from '../../model/distributions.ts';
import type { Point } from '../../model/drawing-schema.ts';
import { endsOf } from '../../model/edits/elements.ts';
import type { Arc, Model, Transition } from '../../model/schema.ts';
import type { Exported, WriteOptions } from '../conversion.ts';
import { attempt } from '../foreign/attempt.ts';
import { constantsOf, withFoundValues } from '../foreign/constants.ts';
import { unfoldedBecause } from '../foreign/folded-net.ts';
import { partsBeyondTheNet } from '../foreign/losses.ts';
import { toIdentifier, unfoldedIdentifier, uniqueNames } from '../foreign/names.ts';
import { Notes } from '../foreign/notes.ts';
import { translateDrawing } from '../layout/transform.ts';
import { UNFOLDED, unfoldedModel } from '../unfolded.ts';
import { readXml } from '../xml/read.ts';
import { element, writeXml, type Markup } from '../xml/write.ts';
import { inhibitingBounds, withComplements } from './complements.ts';
import { digestOf, MARGIN, modelLabel, ownLabel, plainNet } from './own-model.ts';
import { stochasticLabel } from './stochastic.ts';
import { symmetricLabels } from './symmetric/write.ts';

const GRAMMAR = 'http://www.pnml.org/version-2009/grammar';
const HIDDEN = 'Stored for SPN Studio alone, and unseen by other tools';
const COMPLEMENTS =
  'Standard PNML has no inhibitor arcs, so these added places do their work, for this initial marking';
const UNSEEN =
  "Other tools get a different net, without these inhibitor arcs, as their places have no known bound. GreatSPN's format keeps them";

const text = (name: string, content: string): Markup => element(name, {}, [element('text', {}, content)]);

function graphics(points: readonly Point[]): Markup | false {
  const positions = points.map(({ x, y }) => element('position', { x: Math.round(x), y: Math.round(y) }));
  return positions.length > 0 && element('graphics', {}, positions);
}

/** A place/transition or symmetric net of ISO/IEC 15909-2, with timing in PM4Py's label and the whole model in one of our own. */
export function writePnml(original: Model, { set, isUnfolded }: WriteOptions): Exported {
  const found = withFoundValues(original, set);
  const notes = new Notes();
  const tried = hasColours(found) ? attempt(() => symmetricLabels(found)) : undefined;
  const symmetric = tried instanceof ModelError ? void notes.add(unfoldedBecause(tried)) : tried;
  const model = symmetric ? found : unfoldedModel(found);
  if (original.subnets.length > 0) notes.add(UNFOLDED);
  const plain = symmetric
    ? { ...model, arcs: model.arcs.filter(({ id }) => symmetric.labels.has(id)) }
    : plainNet(model, notes);
  const bounds = inhibitingBounds(plain);
  const labelsOf = (id: string, plainLabel?: Markup | false): (Markup | false | undefined)[] =>
    symmetric?.labels.get(id) ?? [plainLabel];
  const { places, transitions, arcs } = translateDrawing(withComplements(plain, bounds), MARGIN);
  const nodes = [...places, ...transitions];
  const identifier = isUnfolded || model !== found ? unfoldedIdentifier : toIdentifier;
  const wanted = [...nodes.map(({ name }) => identifier(name)), ...arcs.map((_, index) => `arc${index + 1}`)];
  const xmlIds = uniqueNames(wanted, ['net', 'page']);
  const ids = new Map([...nodes, ...arcs].map(({ id }, index) => [id, xmlIds[index]]));

  const constant = constantsOf(model);
  const timing = (transition: Transition): Markup | undefined => {
    const written = stochasticLabel(transition, constant);
    if (!written) notes.add('Other tools see no timing for', transition.name);
    if (!symmetric && transition.guard.trim() !== '') notes.add('Other tools see no guard on', transition.name);
    if (written && isTimed(transition.law) && constant(transition.servers) !== 1)
      notes.add('Other tools see a single server in', transition.name);
    return written;
  };
  const arcElement = (arc: Arc): Markup => {
    const { id, kind, multiplicity, points } = arc;
    const [source, target] = endsOf(arc).map((end) => ids.get(end));
    return element('arc', { id: ids.get(id), source, target }, [
      ...labelsOf(id, multiplicity !== '1' && text('inscription', multiplicity)),
      graphics(points),
      kind === 'inhibitor' && element('type', { value: 'inhibitor' }),
    ]);
  };
  const inhibitors = arcs.filter(({ kind }) => kind === 'inhibitor');
  const content = [
    ...places.map(({ id, name, position, initial }) =>
      element('place', { id: ids.get(id) }, [
        text('name', name),
        graphics([position]),
        ...labelsOf(id, initial !== '0' && text('initialMarking', initial)),
      ]),
    ),
    ...transitions.map((transition) =>
      element('transition', { id: ids.get(transition.id) }, [
        text('name', transition.name),
        graphics([transition.position]),
        ...labelsOf(transition.id),
        timing(transition),
      ]),
    ),
    ...arcs.filter(({ kind }) => kind !== 'inhibitor').map(arcElement),
    inhibitors.length > 0 && ownLabel(inhibitors.map(arcElement)),
  ];
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  for (const { name } of places.slice(plain.places.length)) notes.add(COMPLEMENTS, name);
  for (const { place, transition } of inhibitors) notes.add(UNSEEN, `${names.get(place)} – ${names.get(transition)}`);
  noteLosses(model, notes);
  const parts = [element('page', { id: 'page' }, content), symmetric?.declaration];
  const digest = symmetric && digestOf(readXml(writeXml(element('net', {}, parts))));
  const net = element('net', { id: 'net', type: `${GRAMMAR}/${symmetric ? 'symmetricnet' : 'ptnet'}` }, [
    text('name', model.title),
    ...parts,
    modelLabel(original, set, bounds, digest),
  ]);
  return { text: writeXml(element('pnml', { xmlns: `${GRAMMAR}/pnml` }, [net])), notes: notes.list() };
}

function noteLosses(model: Model, notes: Notes): void {
  notes.add(
    "Standard PNML has no timing, so it is in PM4Py's label, which many tools ignore. ProM has the same label, and would take each rate for a mean",
  );
  for (const { name, fluid } of model.places) if (fluid) notes.add('Other tools do not see the fluid places', name);
  for (const { name } of model.parameters) notes.add('Other tools see values in place of the parameters', name);
  if (model.measures.length > 0) notes.add(HIDDEN, 'measures');
  if (model.annotations.length > 0) notes.add(HIDDEN, 'notes and frames');
  for (const part of partsBeyondTheNet(model)) notes.add(HIDDEN, part);
}
