import { type NameKind, renameInExpression } from '../../lang/expression/print.ts';
import { type FieldOwner, expressionFields } from '../expressions.ts';
import type { Submodel } from '../schema.ts';
import { plain } from './elements.ts';

/** Gives a name's replacement, or nothing to leave it. */
export type Renamer = (kind: NameKind, name: string) => string | undefined;

/** Somewhere that a name is used. */
export interface Use {
  kind: NameKind;
  name: string;
  owner: FieldOwner;
  /** In words: "rate", "guard". */
  field: string;
  text: string;
}

/** Rewrites the names in every expression. */
export function rewriteReferences(draft: Submodel, rename: Renamer): void {
  for (const { text, write } of expressionFields(draft)) {
    if (/[A-Za-z_#]/.test(text)) write(renameInExpression(text, rename));
  }
}

/** Every use of a name by a field that is in use. */
export function usesIn(model: Submodel): Use[] {
  const uses: Use[] = [];
  for (const { owner, field, text, active } of expressionFields(plain(model))) {
    if (!active || !/[A-Za-z_#]/.test(text)) continue;
    renameInExpression(text, (kind, name) => void uses.push({ kind, name, owner, field, text }));
  }
  return uses;
}
