import type { DrawnNode, Unfolding } from '../engine/net/definition.ts';
import { indicesOfCopy } from '../engine/net/unfolding.ts';
import type { StandardQuery } from '../engine/query.ts';

export const LAST_TIME_ALONE =
  'the standard measures are given at the last time alone. Add a measure to follow one over time.';

type Named = readonly { name: string }[];
type Subject = Pick<StandardQuery, 'name' | 'first' | 'count' | 'drawn' | 'copy' | 'colours'> & { title: string };

/**
 * The two standard measures of each drawn place, and then of each transition. They are totals over copies, colours and
 * bindings, and `byCopy` adds those of each.
 */
export function standardQueries(
  { places, transitions, unfolding }: { places: Named; transitions: Named; unfolding?: Unfolding },
  when: Pick<StandardQuery, 'time' | 'over' | 'incidental' | 'isInnerPoint'>,
  byCopy = false,
): StandardQuery[] {
  const subjects = (flat: Named, nodes?: DrawnNode[], origins?: Unfolding['placeOrigins']): Subject[] => {
    if (!nodes) return flat.map(({ name }, first) => ({ title: name, name, first, count: 1 }));
    return nodes.flatMap(({ name, subnet, first, count, colouredBy }, drawn): Subject[] => {
      if (subnet < 0 && !colouredBy) return [{ title: name, name, first, count }];
      const copies = Array.from({ length: byCopy ? count : 0 }, (_, at) => first + at).map((at) => {
        const copy = indicesOfCopy(unfolding!, origins![at].copy);
        return {
          title: flat[at].name,
          name,
          first: at,
          count: 1,
          copy,
          ...(colouredBy && { colours: origins![at].colours }),
        };
      });
      return [{ title: name, name, first, count, drawn }, ...copies];
    });
  };
  const of = (all: Subject[], ...measures: StandardQuery['measure'][]): StandardQuery[] =>
    all.flatMap(({ title, ...subject }) =>
      measures.map((measure) => ({ kind: 'standard', label: `${measure}(${title})`, measure, ...subject, ...when })),
    );
  return [
    ...of(subjects(places, unfolding?.places, unfolding?.placeOrigins), 'mean', 'nonempty'),
    ...of(subjects(transitions, unfolding?.transitions, unfolding?.transitionOrigins), 'enabled', 'throughput'),
  ];
}
