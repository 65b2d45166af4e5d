import { printReference } from '../../lang/expression/print.ts';
import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';
import type { Arc, Place, Transition } from '../../model/schema.ts';
import { addGuard, type ImportBuilder } from '../foreign/net-builder.ts';
import type { Tag } from '../xml/read.ts';
import { label, type Dialect } from './dialect.ts';

export const ARC_TAGS = ['arc', 'inputArc', 'outputArc', 'inhibitorArc', 'transportArc'];

const MEANINGS = [
  ['plain', /^(normal|regular|ordinary|standard|default|timed|transport|)$/i],
  ['inhibitor', /inhibit/i],
  ['test', /^(read|test)/i],
  ['reset', /^reset/i],
] as const;

export interface ForeignArc {
  meaning: (typeof MEANINGS)[number][0];
  place: Place;
  transition: Transition;
  fromPlace: boolean;
  /** In words. */
  ends: string;
  fields: Pick<Arc, 'points' | 'smooth' | 'multiplicity'>;
}

interface ArcContext {
  builder: ImportBuilder;
  dialect: Dialect;
  /** The key of the node that an id stands for. */
  resolve: (id: string) => string;
  /** From the page's coordinates to the drawing's. */
  move: (point: Point) => Point;
}

/** TAPAAL's transport arc joins two places through the transition that it names, which makes it two arcs. */
export function readArcs(tag: Tag, context: ArcContext): ForeignArc[] {
  const { source = '', target = '', transition } = tag.attributes;
  if (!transition) return [readArc(tag, source, target, context)];
  return [readArc(tag, source, transition, context), readArc(tag, transition, target, context)];
}

function readArc(tag: Tag, source: string, target: string, context: ArcContext): ForeignArc {
  const { builder, dialect, resolve, move } = context;
  const [from, to] = [resolve(source), resolve(target)];
  const fromPlace = builder.places.has(from) && builder.transitions.has(to);
  const place = builder.places.get(fromPlace ? from : to);
  const transition = builder.transitions.get(fromPlace ? to : from);
  if (!place || !transition) {
    const isNode = (key: string): boolean => builder.places.has(key) || builder.transitions.has(key);
    const missing = [source, target].find((id) => !isNode(resolve(id)));
    const cause =
      missing === undefined ? 'does not join a place and a transition' : `ends at "${missing}", which is not there`;
    throw new ModelError(`The file is damaged: the arc "${tag.attributes.id ?? `${source} → ${target}`}" ${cause}.`);
  }

  const ends = fromPlace ? `${place.name} → ${transition.name}` : `${transition.name} → ${place.name}`;
  const byTag = tag.name === 'inhibitorArc' ? 'inhibitor' : '';
  const types = [byTag, tag.attributes.type ?? '', label(tag, 'type'), label(tag, 'arctype')];
  const type = types.find((text) => !MEANINGS[0][1].test(text)) ?? '';
  const meaning = MEANINGS.find(([, pattern]) => pattern.test(type))?.[0];
  if (!meaning) throw new ModelError(`The arc ${ends} has the type "${type}", which is not supported.`);

  const count = (text: string): string => (text ? dialect.count(text, `The multiplicity of the arc ${ends}`) : '1');
  const multiplicity = dialect.multiset?.(tag, place, ends) ?? count(dialect.inscription(tag, ends));
  const { points, smooth } = dialect.path(tag);
  return { meaning, place, transition, fromPlace, ends, fields: { points: points.map(move), smooth, multiplicity } };
}

/** Our parallel arcs add up, whereas a read or reset arc concerns the same tokens as an input arc beside it. */
export function addArcs(arcs: ForeignArc[], builder: ImportBuilder): void {
  const pairOf = ({ place, transition }: ForeignArc): string => `${place.id} ${transition.id}`;
  const drawingOn = new Map<string, ForeignArc[]>();
  for (const arc of arcs.filter(({ meaning, fromPlace }) =>
    meaning === 'plain' ? fromPlace : meaning !== 'inhibitor',
  ))
    drawingOn.set(pairOf(arc), [...(drawingOn.get(pairOf(arc)) ?? []), arc]);

  for (const arc of arcs) {
    const { meaning, place, transition, fromPlace, ends, fields } = arc;
    const backwards = { ...fields, points: fields.points.toReversed() };
    const [inwards, outwards] = fromPlace ? [fields, backwards] : [backwards, fields];
    const beside = drawingOn.get(pairOf(arc)) ?? [];
    const tokens = printReference('mark', place.name);
    if (meaning === 'plain') builder.addArc(fromPlace ? 'input' : 'output', place, transition, fields);
    else if (meaning === 'inhibitor') {
      const multiplicity = fields.multiplicity === '0' && !place.domain ? '1' : fields.multiplicity;
      builder.addArc('inhibitor', place, transition, { ...inwards, multiplicity });
    } else if (meaning === 'reset') {
      if (beside.find((other) => other.meaning === 'reset') !== arc) continue;
      const taken = beside.filter((other) => other.meaning === 'plain').map((other) => other.fields.multiplicity);
      const multiplicity = taken.length === 0 ? tokens : `max(0, ${[tokens, ...taken].join(' - ')})`;
      builder.addArc('input', place, transition, { ...inwards, multiplicity });
      builder.notes.add('Reset arcs became input arcs that take every token', ends);
    } else if (beside.length > 1) {
      addGuard(transition, `${tokens} >= ${fields.multiplicity}`);
      builder.notes.add('Read arcs that lie beside another arc became guards', ends);
    } else {
      builder.addArc('input', place, transition, inwards);
      builder.addArc('output', place, transition, outwards);
      builder.notes.add('Read arcs became pairs of an input and an output arc', ends);
    }
  }
}
