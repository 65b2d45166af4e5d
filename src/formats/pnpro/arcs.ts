import type { Arc, Place, Transition } from '../../model/schema.ts';
import { addGuard, type ImportBuilder } from '../foreign/net-builder.ts';

/** In GreatSPN an inhibitor arc of multiplicity 0 always inhibits, and parallel arcs do not add up. */
export function addGreatSpnArc(
  builder: ImportBuilder,
  kind: Arc['kind'],
  place: Place,
  transition: Transition,
  fields: Partial<Arc> & Pick<Arc, 'multiplicity'>,
): void {
  if (kind !== 'inhibitor' && builder.arcBetween(kind, place, transition))
    builder.notes.warn('Parallel arcs add up here, and do not in GreatSPN', `${place.name} and ${transition.name}`);
  if (kind === 'inhibitor' && !place.fluid && !place.domain && !(Number(fields.multiplicity) > 0)) {
    transition.guard &&= `(${transition.guard})`;
    addGuard(transition, `(${fields.multiplicity}) > 0`);
  }
  builder.addArc(kind, place, transition, fields);
}
