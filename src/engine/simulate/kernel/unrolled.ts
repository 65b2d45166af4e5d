import { CodeWriter } from '../../net/code-writer.ts';
import { Rule } from '../../net/rule.ts';
import type { RateTree } from './rate-tree.ts';
import type { Setup } from './setup.ts';
import type { Tally } from './tally.ts';
import type { Tracker } from './tracker.ts';
import { listOf, type Wiring } from './wiring.ts';

/** Past this many updates in all, the code would outgrow the processor's caches and be slower than the tables. */
const MAX_UPDATES = 400;

/**
 * For a small net: `Tracker.fire` with its loops unrolled, as a function for each transition that has constant arcs.
 * With constant addresses and next to no branches, it runs about twice as fast.
 */
export function unrollFirings(
  { net, now }: Setup,
  wiring: Wiring,
  parts: { tracker: Tracker; tally: Tally; tree: RateTree },
): ((() => void) | undefined)[] {
  const { tracker, tally, tree } = parts;
  const code = new CodeWriter(net);
  const rule = new Rule(code);
  const transitions = [...wiring.roles.keys()];
  const placesOf = transitions.map((t) => listOf(wiring.changes, t, 2));
  const updates = placesOf.flat().reduce((sum, place) => sum + 1 + listOf(wiring.arcs, place, 3).length, 0);
  if (updates > MAX_UPDATES) return transitions.map(() => undefined);

  const queue = (chore: number): string =>
    `${code.external(chore < wiring.timing ? tracker.urgent : tracker.deferred)}.add(${chore});`;
  const recount = (t: number): string => {
    const unmet = `${code.external(tracker.unmet)}[${t}]`;
    const count = `const count = ${wiring.tabled[t].map((source) => `+!(${source})`).join(' + ')};`;
    const follow =
      wiring.plainRates[t] < 0
        ? `if (+(count === 0) !== +(${unmet} === 0)) ${queue(t)}`
        : `const met = +(count === 0); ${tally.setEnabledSource(code, t, 'met')} ${tree.leafSource(code, t)} = ${wiring.plainRates[t]} * met;`;
    return `{ ${count} ${follow} ${unmet} = count; }`;
  };

  const sources = transitions.map((t) => {
    if (wiring.firesByNet[t]) return 'undefined';
    const places = placesOf[t];
    const touched = [...new Set(places.flatMap((place) => listOf(wiring.arcs, place, 3)))];
    const statements = [
      `const now = ${code.external(now)}[0];`,
      ...places.map((place) => tally.heldSource(code, place)),
      rule.fire(t),
      ...touched.map(recount),
      tree.resumSource(
        code,
        touched.filter((other) => wiring.plainRates[other] >= 0),
      ),
      ...[...new Set(places.flatMap((place) => listOf(wiring.chores, place, 1)))].map(queue),
    ];
    return `() => { ${statements.join('\n')} }`;
  });
  return code.build(`return [${sources.join(',\n')}];`);
}
