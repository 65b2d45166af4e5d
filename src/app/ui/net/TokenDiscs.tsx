import type { ReactNode } from 'react';
import { tokenDrawer } from '../../../model/geometry/coloured-tokens.ts';
import type { ColouredTokens } from '../../../model/geometry/tokens.ts';
import type { Model, Place } from '../../../model/schema.ts';
import { useModel } from '../../stores/document-store.ts';
import { drawFigures } from './draw-figures.ts';

const drawers = new WeakMap<Model, ReturnType<typeof tokenDrawer>>();

/** The tokens of a coloured place of the open model. */
export function TokenDiscs({ place, holds }: { place: Place; holds?: ColouredTokens }): ReactNode {
  const model = useModel();
  if (!drawers.has(model)) drawers.set(model, tokenDrawer(model));
  return drawFigures(drawers.get(model)!(place, holds));
}
