import { useState, type ReactElement, type ReactNode } from 'react';
import { foldCopies, foldNames } from '../../../debugger/folding.ts';
import type { Overview } from '../../../debugger/reachability-analyzer.ts';
import { invariantLists, type InvariantList } from '../../../debugger/structure-findings.ts';
import { formatCount } from '../../../engine/reach/budget.ts';
import { EmptyState, Notice, Section } from '../../ui/index.ts';
import { showCopiesOf } from '../copy-actions.ts';
import { set, useDebugger, type Highlight } from '../store.ts';
import { Unexplored } from './Unexplored.tsx';

const ROWS_AT_A_TIME = 50;

interface Entry {
  content: ReactNode;
  marks: Omit<Highlight, 'id'>;
}

export function StructurePanel(): ReactElement {
  const overview = useDebugger((state) => state.overview);
  if (!overview) return <Unexplored doing="Finding invariants…" />;
  const { structure } = overview;
  if (!structure) return <EmptyState title="A graph from a file has no arcs to analyse" />;
  const entriesOf = (list: InvariantList['invariants'], kind: 'places' | 'transitions'): Entry[] =>
    list.map((invariant) => ({
      content: invariant.text,
      marks: {
        [kind]: invariant.terms.map(({ name, weight }) => [
          name,
          weight === 1 ? undefined : `×${weight}`.replace('-', '−'),
        ]),
      },
    }));
  const idle = neverFiring(overview);
  return (
    <>
      {idle.length > 0 && <Entries title="Transitions that never fire" entries={idle} />}
      {invariantLists(structure).map(({ title, of, invariants, none }) => (
        <Entries key={title} title={title} entries={entriesOf(invariants, of)} none={none} />
      ))}
      <Entries title="Bounds" entries={bounds(overview)} />
      {structure.caveats.length > 0 && (
        <Section title="Caveats">
          {structure.caveats.map((caveat) => (
            <Notice key={caveat}>{caveat}</Notice>
          ))}
        </Section>
      )}
    </>
  );
}

function neverFiring({ structure, graph, symbolic }: Overview): Entry[] {
  const reasons = new Map(structure?.neverFiring.map(({ transition, reason }) => [transition, reason]));
  for (const transition of (graph ?? symbolic)?.deadTransitions ?? [])
    if (!reasons.has(transition)) reasons.set(transition, 'it can fire in no reachable marking');
  const idle = Array.from(reasons, ([name, reason]) => ({ name, flat: name, reason }));
  return foldCopies(idle, structure?.copies).map(({ name, flat, reason }) => ({
    content: `${name}: ${reason}`,
    marks: { transitions: [[flat]] },
  }));
}

/** Places with the same bound share a line. */
function bounds({ structure, graph, symbolic }: Overview): Entry[] {
  const groups = new Map<string, string[]>();
  structure?.bounds.forEach(({ place, bound }, at) => {
    const reached = (graph ?? symbolic)?.mostTokens[at].tokens;
    const claim = bound === null ? 'no structural bound' : `at most ${bound}`;
    const text =
      reached === undefined ? claim : reached === bound ? `${claim}, and reached` : `${claim}; ${reached} in the graph`;
    if (groups.has(text)) groups.get(text)!.push(place);
    else groups.set(text, [place]);
  });
  return Array.from(groups, ([text, places]) => ({
    content: (
      <span>
        {foldNames(places, structure?.copies).join(', ')} <span className="muted">{text}</span>
      </span>
    ),
    marks: { places: places.map((name) => [name]) },
  }));
}

function highlight(marks: Highlight | undefined): void {
  set({ highlight: marks });
  if (marks) void showCopiesOf([...(marks.places ?? []), ...(marks.transitions ?? [])].map(([name]) => name));
}

/** A list whose chosen entry is highlighted on the net. */
function Entries({
  title,
  entries,
  none = 'none found',
}: {
  title: string;
  entries: Entry[];
  none?: string;
}): ReactElement {
  const chosen = useDebugger((state) => state.highlight?.id);
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  return (
    <Section title={title}>
      {entries.length === 0 && <p className="muted">{none.replace('n', 'N')}.</p>}
      <ul className="debugger-list debugger-entries" aria-label={title}>
        {entries.slice(0, shown).map(({ content, marks }, at) => {
          const id = `${title} ${at}`;
          return (
            <li key={id}>
              <button
                type="button"
                aria-pressed={id === chosen}
                onClick={() => highlight(id === chosen ? undefined : { id, ...marks })}
              >
                {content}
              </button>
            </li>
          );
        })}
      </ul>
      {entries.length > shown && (
        <button type="button" className="debugger-link" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
          Show more of the {formatCount(entries.length)}
        </button>
      )}
    </Section>
  );
}
