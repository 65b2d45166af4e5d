import { findDeclaration, findElement, titleOf } from '../../model/edits/elements.ts';
import type { Use } from '../../model/edits/references.ts';
import { breakageOf, remove } from '../../model/edits/remove.ts';
import type { Model } from '../../model/schema.ts';
import { change, getModel } from './document-store.ts';
import { showDockTab, toast } from './workspace-store.ts';

const MOST_LISTED = 4;

function describeUse(model: Model, { owner, field }: Use): string {
  if (owner.kind === 'code') return 'the code section';
  const element = findElement(model, owner.id);
  const title = element ? titleOf(model, element) : findDeclaration(model, owner.id)?.name;
  return title === undefined ? `the ${field}` : `the ${field} of ${title}`;
}

function listed(phrases: string[]): string {
  const distinct = [...new Set(phrases)];
  const rest = distinct.length - MOST_LISTED;
  return new Intl.ListFormat('en-GB').format(rest > 0 ? [...distinct.slice(0, MOST_LISTED), `${rest} more`] : distinct);
}

/** Deletes elements of any kind as one undo step, and tells the user what that breaks. */
export function deleteElements(ids: readonly string[], label = 'Delete'): void {
  const model = getModel();
  change(label, (draft) => remove(draft, ids));
  warnOfBreakage('Deleting', model, breakageOf(model, ids));
}

/** `model` is as it was before the edit. */
export function warnOfBreakage(doing: string, model: Model, broken: Use[]): void {
  if (broken.length === 0) return;
  const [names, places] = [broken.map(({ name }) => name), broken.map((use) => describeUse(model, use))];
  toast(`${doing} ${listed(names)} breaks ${listed(places)}.`, {
    tone: 'warning',
    action: { label: 'Show problems', run: () => showDockTab('problems') },
  });
}
