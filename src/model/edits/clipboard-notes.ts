// Where a copied or pasted part does not mean what it did.
import type { Parameter, Submodel } from '../schema.ts';
import { withContents } from './arrange.ts';
import { pastedPart } from './clipboard.ts';
import { withMembers } from './membership.ts';

const MOST_LISTED = 6;

function listed(phrases: string[]): string {
  const distinct = [...new Set(phrases)];
  return distinct.slice(0, MOST_LISTED).join(', ') + (distinct.length > MOST_LISTED ? ' and more' : '');
}

/** A subnet looks whole without the arcs that cross its frame, so those that a copy leaves out are named. */
export function copyNotes(model: Submodel, ids: readonly string[]): string[] {
  const chosen = new Set(withContents(model, ids));
  const framed = withMembers(
    model,
    model.subnets.flatMap(({ id }) => (chosen.has(id) ? id : [])),
  );
  const names = new Map([...model.places, ...model.transitions].map(({ id, name }) => [id, name]));
  const left = model.arcs.flatMap(({ kind, place, transition }) => {
    const ends = kind === 'output' ? [transition, place] : [place, transition];
    const crosses = ends.some((id) => framed.has(id)) && ends.some((id) => !chosen.has(id));
    return crosses ? ends.map((id) => names.get(id)).join(' → ') : [];
  });
  return left.length > 0 ? [`The copy leaves out the arcs that cross the frame: ${listed(left)}.`] : [];
}

const valueText = ({ value, source }: Parameter): string => (source ? `the measure "${source.measure}"` : value.trim());

/** `model` is as it was before the paste. */
export function pasteNotes(model: Submodel, copied: Submodel): string[] {
  const part = pastedPart(copied);
  const changed = part.parameters.flatMap((brought) => {
    const isNamesake = ({ name }: Parameter): boolean => name === brought.name;
    const [was, is] = [copied.parameters.find(isNamesake)!, model.parameters.find(isNamesake) ?? brought].map(
      valueText,
    );
    return was === is ? [] : `${brought.name} is ${is} (was ${was})`;
  });
  for (const { name, definition } of part.colourClasses) {
    const own = model.colourClasses.find((one) => one.name === name)?.definition ?? definition;
    if (own.replace(/\s/g, '') !== definition.replace(/\s/g, '')) changed.push(`${name} is ${own} (was ${definition})`);
  }
  const keepsOtherCode = part.code !== '' && model.code.trim() !== '' && model.code !== part.code;
  return [
    ...(changed.length > 0 ? [`The pasted part has other values here: ${listed(changed)}.`] : []),
    ...(keepsOtherCode ? ["The pasted part calls this model's C code, and its own was left out."] : []),
  ];
}
