import { useMemo, type ReactElement } from 'react';
import { hasColours } from '../../../model/colours.ts';
import { setAttribute, type Attribute } from '../../../model/edits/attributes.ts';
import { expressionFields } from '../../../model/expressions.ts';
import { change, useModel } from '../../stores/document-store.ts';
import { ExpressionField, type ExpressionFieldProps } from '../../ui/fields/ExpressionField.tsx';

export interface AttributeFieldProps extends Partial<ExpressionFieldProps> {
  /** The elements whose attribute it sets. */
  ids: readonly string[];
  attribute: Attribute;
}

export const mergeKeyOf = (ids: readonly string[], key: string): string => `${key} of ${ids.join(' ')}`;

function typeAttribute(ids: readonly string[], { key, field }: Attribute, text: string): void {
  change(`Edit ${field}`, (draft) => ids.forEach((id) => setAttribute(draft, id, key, text)), {
    merge: mergeKeyOf(ids, key),
  });
}

export function AttributeField({ ids, attribute, ...rest }: AttributeFieldProps): ReactElement {
  const { text, scope, optional, field } = attribute;
  const [id] = ids;
  const coloured = useModel((model) => (hasColours(model) ? model : undefined));
  const site = useMemo(
    () => coloured && expressionFields(coloured).find((one) => one.owner.id === id && one.field === field),
    [coloured, id, field],
  );
  return (
    <ExpressionField
      value={text}
      scope={scope}
      site={site}
      optional={optional}
      field={field}
      onChange={(typed) => typeAttribute(ids, attribute, typed)}
      {...rest}
    />
  );
}
