import { KEYWORDS } from '../../lang/c/lexer.ts';
import { findNames, renameInC, type NameToken } from '../../lang/c/names.ts';
import { renameInExpression, type NameKind } from '../../lang/expression/print.ts';
import { colouredName, splitColouredName } from '../colours.ts';
import { TIME } from '../distributions.ts';
import { colourFields, expressionFields, type ExpressionScope, type FieldOwner } from '../expressions.ts';
import type { Submodel } from '../schema.ts';
import { copyName, splitCopyName } from '../subnets.ts';
import { plain } from './elements.ts';

/** Gives a name's replacement, or nothing to leave it. */
type Renamer = (kind: NameKind, name: string) => string | undefined;

/** Somewhere that a name is used. A class, a colour or a variable counts as a parameter, with which it shares its names. */
export interface Use {
  kind: NameKind;
  name: string;
  owner: FieldOwner | { kind: 'code'; id: '' };
  /** In words: "rate", "guard". */
  field: string;
}

const hasNames = (text: string): boolean => /[\p{L}_#]/u.test(text);

/** The name of one copy, as in `#"up[2]"`, or of one colour or binding, holds that of a place or a transition. */
function withCopies(rename: Renamer): Renamer {
  return (kind, name) => {
    let renamed = rename(kind, name);
    const coloured = renamed === undefined && (kind === 'place' || kind === 'transition') && splitColouredName(name);
    if (coloured) {
      const { stem, colours, variables } = coloured;
      const [node, follow] = [withCopies(rename)(kind, stem), (one: string): string => rename('parameter', one) ?? one];
      const followed = colouredName(node ?? stem, colours.map(follow), variables?.map(follow));
      return followed === colouredName(stem, colours, variables) ? undefined : followed;
    }
    for (const { drawn, indices } of kind === 'place' || kind === 'transition' ? splitCopyName(name) : []) {
      const stem = renamed === undefined ? rename(kind, drawn) : undefined;
      if (stem !== undefined) renamed = copyName(stem, indices);
    }
    return renamed;
  };
}

/** The label of a standard measure, as in `measure("mean(p)")`, holds the name of a place or a transition. */
function withStandardMeasures(rename: Renamer): Renamer {
  return (kind, name) => {
    const renamed = withCopies(rename)(kind, name);
    const standard = kind === 'measure' && /^(mean|nonempty|enabled|throughput)\((.*)\)$/s.exec(name);
    if (renamed !== undefined || !standard) return renamed;
    const [, measure, node] = standard;
    const inner = withCopies(rename)(measure === 'mean' || measure === 'nonempty' ? 'place' : 'transition', node);
    return inner && `${measure}(${inner})`;
  };
}

/** The time in a density is no parameter. */
const inScope = (scope: ExpressionScope, rename: Renamer): Renamer =>
  withStandardMeasures((kind, name) =>
    scope === 'density' && kind === 'parameter' && name === TIME ? undefined : rename(kind, name),
  );

const isCalled = ({ end }: NameToken, code: string): boolean => /^\s*\(/.test(code.slice(end, end + 80));

const functionsIn =
  (code: string) =>
  (name: string): boolean =>
    findNames(code).some((token) => token.kind === 'identifier' && token.name === name && isCalled(token, code));

/** What a name in the code section may stand for. Any string may be passed on to `mark` or `enabled`. */
function meaningsOf(token: NameToken, code: string): NameKind[] {
  const { kind, name } = token;
  if (kind === 'identifier') return KEYWORDS.has(name) || isCalled(token, code) ? [] : ['parameter'];
  return kind === 'place' || kind === 'transition' ? [kind] : ['place', 'transition'];
}

/**
 * Rewrites the names in every expression and in the code section. A local variable that hides a parameter is renamed
 * with it, which changes nothing so long as the code does not use the new name already. The code does not
 * see classes and variables, so its identifiers stay if the names `areOfColours`.
 */
export function rewriteReferences(draft: Submodel, rename: Renamer, areOfColours = false): void {
  const isOwn = functionsIn(draft.code);
  for (const { text, scope, write } of expressionFields(draft)) {
    if (hasNames(text)) write(renameInExpression(text, inScope(scope, rename), isOwn));
  }
  for (const { text, write } of colourFields(draft)) write(renameInExpression(text, rename));
  const { code } = draft;
  draft.code = renameInC(code, (token) =>
    meaningsOf(token, code)
      .filter((kind) => !areOfColours || kind !== 'parameter')
      .map((kind) => withCopies(rename)(kind, token.name))
      .find(Boolean),
  );
}

/** Every use of a name by the code section, or by a field that is in use. */
export function usesIn(model: Submodel): Use[] {
  const uses: Use[] = [];
  const isOwn = functionsIn(model.code);
  for (const { owner, field, text, scope, active } of expressionFields(plain(model))) {
    const record = inScope(scope, (kind, name) => void uses.push({ kind, name, owner, field }));
    if (active && hasNames(text)) renameInExpression(text, record, isOwn);
  }
  for (const { owner, field, text } of colourFields(plain(model)))
    renameInExpression(text, (kind, name) => void uses.push({ kind, name, owner, field }));
  for (const token of findNames(model.code)) {
    for (const kind of meaningsOf(token, model.code))
      uses.push({ kind, name: token.name, owner: { kind: 'code', id: '' }, field: 'code' });
  }
  return uses;
}
