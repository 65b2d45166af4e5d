import { Fragment, type ReactElement } from 'react';
import { summaryLines, type GraphFindings } from '../../../debugger/graph-findings.ts';
import type { Overview } from '../../../debugger/reachability-analyzer.ts';
import type { SymbolicFindings } from '../../../debugger/set-findings.ts';
import type { Unboundedness } from '../../../engine/structure/unbounded.ts';
import { counted } from '../../../debugger/text.ts';
import { Button, EmptyState, Notice } from '../../ui/index.ts';
import { exploreAll, find, showError, showSequence } from '../job-actions.ts';
import { useDebugger } from '../store.ts';
import { Probabilities } from './Probabilities.tsx';
import { Unexplored } from './Unexplored.tsx';

const ROUNDS_SHOWN = 3;

function showLoop({ prefix, loop }: Unboundedness): void {
  const firings = [...prefix, ...Array.from({ length: ROUNDS_SHOWN }, () => loop).flat()];
  void showSequence(firings, `The trace goes ${ROUNDS_SHOWN} times round the loop that adds tokens.`);
}

export function SummaryPanel(): ReactElement {
  const overview = useDebugger((state) => state.overview);
  if (!overview) return <Unexplored doing="Exploring the first markings…" />;
  const { graph, symbolic, unbounded, fault } = overview;
  if (overview.explored === 0 && !fault)
    return (
      <EmptyState title="A net that holds fluid has no reachability graph">
        Play it with the clock, or see its structure.
      </EmptyState>
    );
  return (
    <div className="section">
      {fault && (
        <Notice
          tone="danger"
          actions={fault.trace && <Button onClick={() => void showError(fault)}>Show the trace</Button>}
        >
          {fault.message}
        </Notice>
      )}
      {unbounded && (
        <Notice tone="warning" actions={<Button onClick={() => showLoop(unbounded)}>Show the loop</Button>}>
          {unbounded.message}
        </Notice>
      )}
      {graph && <Findings graph={graph} overview={overview} />}
      {symbolic && <Counts symbolic={symbolic} overview={overview} />}
      {!graph && !symbolic && !fault && !unbounded?.proved && (
        <Notice actions={<Button onClick={() => void exploreAll({ solve: false })}>Explore all</Button>}>
          The first {counted(overview.explored, 'marking')} are explored. Counts, recurrent classes and liveness need
          all of them.
        </Notice>
      )}
    </div>
  );
}

function Lines({ lines }: { lines: [label: string, text: string][] }): ReactElement[] {
  return lines.map(([label, text]) => (
    <Fragment key={label}>
      <dt>{label}</dt>
      <dd>{text}</dd>
    </Fragment>
  ));
}

function Counts({ symbolic, overview }: { symbolic: SymbolicFindings; overview: Overview }): ReactElement {
  const { deadlock, mayBeLonger, notes } = symbolic;
  const message = `This path leads to a deadlock.${mayBeLonger ? ' There may be a shorter one.' : ''}`;
  const explore = <Button onClick={() => void exploreAll({ solve: false })}>Explore all</Button>;
  return (
    <>
      <dl className="debugger-facts">
        <Lines lines={summaryLines(symbolic, overview.structure?.copies)} />
        {deadlock && (
          <>
            <dt>Path to a deadlock</dt>
            <dd>
              <button type="button" className="debugger-link" onClick={() => void showSequence(deadlock, message)}>
                {counted(deadlock.length, 'firing')}
              </button>
            </dd>
          </>
        )}
      </dl>
      <Notice actions={overview.isPastBudget ? undefined : explore}>{notes.join(' ')}</Notice>
    </>
  );
}

function Findings({
  graph,
  overview: { classes, solvable, structure },
}: {
  graph: GraphFindings;
  overview: Overview;
}): ReactElement {
  const paths = classes.map(({ name, marking }, at) => (
    <button
      key={name}
      type="button"
      className="debugger-link"
      onClick={() => void find({ kind: 'marking', marking }, false)}
    >
      {name} ({counted(graph.nearestClasses[at].size, 'marking')})
    </button>
  ));
  return (
    <dl className="debugger-facts">
      <Lines lines={summaryLines(graph, structure?.copies)} />
      {!graph.reversible && (
        <>
          <dt>Path to a class</dt>
          <dd className="debugger-links">{paths}</dd>
        </>
      )}
      {solvable && (
        <>
          <dt>Probabilities</dt>
          <dd>
            <Probabilities />
          </dd>
        </>
      )}
    </dl>
  );
}
