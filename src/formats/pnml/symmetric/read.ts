import { ModelError } from '../../../lang/model-error.ts';
import type { Place } from '../../../model/schema.ts';
import { attempt } from '../../foreign/attempt.ts';
import type { ImportBuilder } from '../../foreign/net-builder.ts';
import { accountFor, child, children, someTag, type Tag } from '../../xml/read.ts';
import type { Dialect } from '../dialect.ts';
import { pagesOf } from '../pages.ts';
import { Sorts, type Sort } from './sorts.ts';
import { Terms } from './terms.ts';

const LABELS = ['hlinitialMarking', 'hlinscription', 'namedsort'];

export const isSymmetricNet = (net: Tag): boolean => someTag(net, ({ name }) => LABELS.includes(name));

/** Adds sorts, multisets and conditions to what `plain` reads. */
export function symmetricDialect(net: Tag, builder: ImportBuilder, plain: Dialect): Dialect {
  const labels = pagesOf(net).flatMap(({ tags }) => tags.filter(({ name }) => name === 'declaration'));
  const lists = labels.flatMap((label) => children(child(label, 'structure'), 'declarations'));
  accountFor(labels);
  const sorts = new Sorts(lists.flatMap((list) => list.children));
  const terms = new Terms(sorts, builder.notes);
  const sortOf = new Map<Place, Sort>();

  /** The `<text>` beside a `<structure>` only repeats it for people. */
  function structure<Result>(label: Tag | undefined, subject: string, read: (tag?: Tag) => Result): Result | undefined {
    accountFor([label]);
    if (!label || !someTag(label, (tag) => tag.name === 'structure' || !!tag.text)) return undefined;
    const result = attempt(() => read(child(label, 'structure')?.children[0]));
    if (!(result instanceof ModelError)) return result;
    const cause = result.message.replace(/^[A-Z]/, (first) => first.toLowerCase()).replace(/\.$/, '');
    throw new ModelError(`${subject} cannot be read: ${cause}.`, { code: result.code });
  }

  return {
    ...plain,
    colourPlace: (tag, place) => {
      const sort = structure(child(tag, 'type'), `The type of "${place.name}"`, (type) => sorts.sort(type)) ?? [];
      const subject = `The initial marking of "${place.name}"`;
      sortOf.set(place, sort);
      if (sort.length > 0) place.domain = sorts.nameOf(sort);
      const initial = structure(child(tag, 'hlinitialMarking'), subject, (term) => terms.multiset(term, sort));
      place.initial = initial ?? place.initial;
    },
    multiset: (arc, place, ends) => {
      const subject = `The inscription of the arc ${ends}`;
      const multiset = structure(child(arc, 'hlinscription'), subject, (term) =>
        terms.multiset(term, sortOf.get(place)!),
      );
      if (multiset === undefined && place.domain)
        throw new ModelError(
          `The file is damaged: the arc ${ends} is at a coloured place, and has no <hlinscription>.`,
        );
      return multiset;
    },
    timing: (tag, transition) => {
      const subject = `The condition of "${transition.name}"`;
      transition.guard = structure(child(tag, 'condition'), subject, (term) => terms.guard(term)) ?? '';
      plain.timing(tag, transition);
    },
    finish: () => {
      sorts.declareIn(builder.model);
      plain.finish?.();
    },
  };
}
