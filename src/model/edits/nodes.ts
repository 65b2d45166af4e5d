import { type Annotation, type Point, annotationSchema } from '../drawing-schema.ts';
import type { Box } from '../geometry/plane.ts';
import { type Law, argumentNames, defaultArguments } from '../laws.ts';
import { type Submodel, type Transition, parameterSchema, placeSchema, transitionSchema } from '../schema.ts';
import { byId, freshId, pick } from './elements.ts';
import { freshName } from './names.ts';

/** Each of these returns the new element's id. */
export function addPlace(draft: Submodel, position: Point, fluid = false): string {
  const id = freshId(draft);
  draft.places.push(placeSchema.parse({ id, name: freshName(draft, 'place', 'p0'), position, fluid }));
  return id;
}

export function addTransition(draft: Submodel, position: Point, law: Law = 'exponential', rotation = 0): string {
  const id = freshId(draft);
  const name = freshName(draft, 'transition', 't0');
  draft.transitions.push(
    transitionSchema.parse({ id, name, position, law, rotation, arguments: defaultArguments(law) }),
  );
  return id;
}

export function addAnnotation(draft: Submodel, kind: Annotation['kind'], { x, y, width, height }: Box): string {
  const id = freshId(draft);
  draft.annotations.push(annotationSchema.parse({ id, kind, position: { x, y }, width, height }));
  return id;
}

export function addParameter(draft: Submodel, name: string): string {
  const id = freshId(draft);
  draft.parameters.push(parameterSchema.parse({ id, name }));
  return id;
}

/** Arguments of other laws are kept, so that going back to one loses nothing. */
export function setLaw(transition: Transition, law: Law): void {
  const defaults = defaultArguments(law);
  transition.law = law;
  for (const name of argumentNames(law)) transition.arguments[name] ??= defaults[name];
}

/** Adds tokens to a place whose initial marking is a plain number, or takes them away. */
export function addTokens(draft: Submodel, ids: readonly string[], count: number): void {
  for (const place of pick(draft.places, ({ id, initial }) => ids.includes(id) && /^\s*\d{0,15}\s*$/.test(initial))) {
    place.initial = String(Math.max(0, Number(place.initial) + count));
  }
}

/** Whether a place holds fluid, an arc carries a flow, or a transition does nothing but move fluid. */
export function isFluid(model: Submodel, id: string): boolean {
  const arc = byId(model.arcs, id);
  if (arc) return isFluid(model, arc.place) && !arc.impulse;
  return byId(model.places, id)?.fluid ?? byId(model.transitions, id)?.law === 'flow';
}

/** Switches elements between discrete and fluid. A fluid arc makes its place fluid, and a discrete one is an impulse. */
export function setFluid(draft: Submodel, ids: readonly string[], fluid: boolean): void {
  const chosen = new Set(ids);
  const arcs = pick(draft.arcs, ({ id }) => chosen.has(id));
  if (fluid) for (const arc of arcs) chosen.add(arc.place);
  const places = pick(draft.places, (place) => chosen.has(place.id) && place.fluid !== fluid);
  for (const place of places) {
    place.fluid = fluid;
    for (const arc of pick(draft.arcs, (each) => each.place === place.id)) {
      // No time passes while an immediate transition is enabled, so nothing could flow.
      arc.impulse = fluid && arc.kind !== 'inhibitor' && byId(draft.transitions, arc.transition)?.law === 'immediate';
    }
  }
  for (const arc of arcs) if (arc.kind !== 'inhibitor' && isFluid(draft, arc.place)) arc.impulse = !fluid;
  if (places.length > 0 || arcs.length > 0) return;
  for (const transition of pick(draft.transitions, ({ id, law }) => chosen.has(id) && (law === 'flow') !== fluid)) {
    setLaw(transition, fluid ? 'flow' : 'exponential');
  }
}
