import type { ColouredTokens } from '../../../model/geometry/tokens.ts';

/** How an element is drawn at the moment, beyond what the model says: its selection, problems and shading. */
export interface Appearance {
  emphasis?: 'selected' | 'enabled' | 'highlighted';
  problem?: 'error' | 'warning';
  /** Tokens or a level to show instead of the initial ones. */
  content?: string;
  /** The same, for a coloured place. */
  colours?: ColouredTokens;
  /** How full a fluid place is, from 0 to 1. */
  fullness?: number;
  /** The depth of a tint, from 0 to 1. */
  shade?: number;
  /** It takes clicks, and with `focusable` is a stop for the Tab key too. */
  button?: 'clickable' | 'focusable';
}

export type Appearances = ReadonlyMap<string, Appearance>;

export function addAppearance(appearances: Map<string, Appearance>, id: string, appearance: Appearance): void {
  appearances.set(id, { ...appearances.get(id), ...appearance });
}
