// What the readers and writers of coloured nets share.
import { CONSTANTS } from '../../lang/expression/maths.ts';

/** No class, colour or variable may take these names. */
// prettier-ignore
export const COLOUR_KEYWORDS: readonly string[] = [
  ...CONSTANTS.keys(), 'All', 'CN', 'in', 'is', 'circular', 'ordered', 'unordered', 'enum', 'agent',
];

const NUMBERED = /^(.*\D)(0|[1-9]\d{0,8})$/;
/** Fewer colours than this are listed, even if they are numbered. */
const SHORTEST_RANGE = 3;

/** The parts of a class's definition, such as `{a, b} is Fast + s{1..3}`. `subclasses` has that of each colour. */
export function printColours(colours: readonly string[], subclasses: readonly (string | undefined)[] = []): string {
  const parts: { list?: string[]; range?: string; subclass?: string }[] = [];
  for (let at = 0, end = 1; at < colours.length; at = end++) {
    const [subclass, [, prefix, first]] = [subclasses[at], NUMBERED.exec(colours[at]) ?? []];
    while (prefix && colours[end] === prefix + (Number(first) + end - at) && subclasses[end] === subclass) end++;
    const last = parts.at(-1);
    if (end - at >= SHORTEST_RANGE)
      parts.push({ range: `${prefix}{${first}..${Number(first) + end - at - 1}}`, subclass });
    else if (last?.list && last.subclass === subclass) last.list.push(...colours.slice(at, end));
    else parts.push({ list: colours.slice(at, end), subclass });
  }
  return parts
    .map(({ list, range, subclass }) => (range ?? `{${list!.join(', ')}}`) + (subclass ? ` is ${subclass}` : ''))
    .join(' + ');
}
