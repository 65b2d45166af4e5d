import type { CSSProperties, ReactElement } from 'react';
import { counted } from '../../../debugger/text.ts';
import { formatCount } from '../../../engine/reach/budget.ts';
import { MARKING_KINDS } from '../../../engine/structure/classify.ts';
import { exploreAll } from '../job-actions.ts';
import { Probabilities } from '../panels/Probabilities.tsx';
import { colouredCondition } from '../step-actions.ts';
import { useDebugger, type DebuggerState } from '../store.ts';
import type { ShownGraph } from './shown-graph.ts';

/** How much of the graph is shown, what stands in the way of the user's choices, and what the colours mean. */
export function GraphFooter({ shown }: { shown: ShownGraph }): ReactElement {
  const extent = useDebugger((state) => extentText(state, shown));
  const holding = useDebugger(holdingText);
  const present = new Set(shown.nodes.map(({ kind }) => kind));
  const kinds = MARKING_KINDS.filter((kind) => kind !== 'tangible' && present.has(kind));
  return (
    <div className="debugger-footer">
      <span className="tabular">{extent}</span>
      {holding && <span role="status">{holding}</span>}
      <WhatIsMissing />
      {kinds.length + shown.legend.length > 0 && (
        <ul className="debugger-legend" aria-label="Legend">
          {shown.legend.map(({ shade, text }, at) => (
            <li key={at} data-kind={shade} style={shade && ({ '--shade': `var(--${shade})` } as CSSProperties)}>
              {text}
            </li>
          ))}
          {kinds.map((kind) => (
            <li key={kind} data-kind={kind}>
              {kind}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function extentText({ overview, map }: DebuggerState, { view: { subgraph }, isFolded }: ShownGraph): string {
  const shown = subgraph.nodes.filter(({ repeat }) => !repeat).length;
  if (isFolded) {
    const total = counted(map?.classes?.total ?? shown, 'class', 'classes');
    return subgraph.whole ? total : `The nearest ${shown} of ${total}`;
  }
  if (subgraph.whole) return counted(shown, 'marking');
  if (overview?.graph) return `${shown} of ${counted(overview.graph.markings, 'marking')}`;
  if (!overview?.explored) return 'Around this marking';
  return `Overview of the first ${counted(overview.explored, 'marking')}`;
}

function holdingText(state: DebuggerState): string | undefined {
  const { map, overview } = state;
  if (!colouredCondition(state) || typeof map?.holding !== 'number' || !overview) return undefined;
  return `It holds in ${formatCount(map.holding)} of ${overview.graph ? '' : 'the first '}${formatCount(overview.explored)}`;
}

function WhatIsMissing(): ReactElement | null {
  const overview = useDebugger((state) => state.overview);
  const needsAll = useDebugger(({ scope }) => scope === 'classes') && !overview?.graph;
  const needsSolution = useDebugger(({ colouring, solved }) => colouring === 'probability' && !solved?.evidence);
  const hasFailed = useDebugger(({ solved }) => solved?.fault !== undefined);
  const isBusy = useDebugger(({ job, whyUnexplored }) => job !== undefined || (!overview && !whyUnexplored));
  if (isBusy) return null;
  if (needsAll && (overview?.unbounded?.proved || overview?.fault || overview?.explored === 0))
    return <span>Classes need the whole graph, which this net does not have.</span>;
  if (needsAll)
    return (
      <button type="button" className="debugger-link" onClick={() => void exploreAll({ solve: needsSolution })}>
        Explore the whole graph to find its classes
      </button>
    );
  if (!needsSolution) return null;
  if (hasFailed) return <span>No probabilities: Summary says why.</span>;
  return overview?.solvable === false ? <span>These markings have no probabilities.</span> : <Probabilities />;
}
