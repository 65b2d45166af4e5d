import { annotationSchema, type Annotation, type Point } from '../drawing-schema.ts';
import type { Box } from '../geometry/plane.ts';
import { defaultArguments } from '../distribution-forms.ts';
import type { TimingKind } from '../distributions.ts';
import {
  parameterSchema,
  placeSchema,
  transitionSchema,
  type Place,
  type Submodel,
  type Transition,
} from '../schema.ts';
import { freshId, pick } from './elements.ts';
import { freshName } from './names.ts';

/** Each of these returns the new element's id. */
export function addPlace(draft: Submodel, position: Point, fluid = false): string {
  const id = freshId(draft);
  draft.places.push(placeSchema.parse({ id, name: freshName(draft, 'place', 'p0'), position, fluid }));
  return id;
}

export function addTransition(draft: Submodel, position: Point, law: TimingKind = 'exponential', rotation = 0): string {
  const id = freshId(draft);
  const name = freshName(draft, 'transition', 't0');
  const transition = { id, name, position, law, rotation, arguments: defaultArguments(law) };
  draft.transitions.push(transitionSchema.parse(transition));
  return id;
}

export function addAnnotation(draft: Submodel, kind: Annotation['kind'], { x, y, width, height }: Box): string {
  const id = freshId(draft);
  draft.annotations.push(annotationSchema.parse({ id, kind, position: { x, y }, width, height }));
  return id;
}

export function addParameter(draft: Submodel, name: string, integer = false): string {
  const id = freshId(draft);
  draft.parameters.push(parameterSchema.parse({ id, name, integer }));
  return id;
}

/** Keeps the arguments that the new distribution has too. */
export function setDistribution(transition: Transition, law: TimingKind): void {
  if (law === transition.law) return;
  transition.law = law;
  transition.arguments = defaultArguments(law, transition.arguments);
}

/** Whether a place's initial marking is a plain number of tokens, and not a formula, a level or a multiset. */
export const hasCountedTokens = ({ fluid, domain, initial }: Place): boolean =>
  !fluid && !domain?.trim() && /^\s*\d{0,15}\s*$/.test(initial);

export function addTokens(draft: Submodel, ids: readonly string[], count: number): void {
  for (const place of pick(draft.places, (each) => ids.includes(each.id) && hasCountedTokens(each))) {
    place.initial = String(Math.max(0, Number(place.initial) + count));
  }
}
