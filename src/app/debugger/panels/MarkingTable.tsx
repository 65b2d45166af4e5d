import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { MarkingOrder, MarkingRow } from '../../../debugger/marking-index.ts';
import { keyOf } from '../../../debugger/marking.ts';
import type { Overview } from '../../../debugger/reachability-analyzer.ts';
import { brief } from '../../../debugger/text.ts';
import { formatCount } from '../../../engine/reach/budget.ts';
import { Fitted } from '../../ui/Fitted.tsx';
import { EmptyState, IconButton } from '../../ui/index.ts';
import { exploreAll } from '../job-actions.ts';
import { useDebugger, useNet, useShownNodes } from '../store.ts';
import { reportFailure, visit } from '../step-actions.ts';
import { callOn } from '../workers.ts';
import { KindBadge } from './KindBadge.tsx';
import { Probabilities } from './Probabilities.tsx';
import { Unexplored } from './Unexplored.tsx';

/** A page has at most so many rows, and fewer when there are many places. */
const PAGE = { rows: 100, leastRows: 10, cells: 4000 };

/** With more places than this, only those of the chosen copies have a column. */
const COLUMNS_OF_COPIES = 100;

export function MarkingTable(): ReactElement {
  const overview = useDebugger((state) => state.overview);
  if (!overview) return <Unexplored doing="Exploring the first markings…" />;
  if (overview.explored === 0) return <EmptyState title="There are no markings to list" />;
  return <Pages key={overview.explored} overview={overview} />;
}

function useRows(ordering: MarkingOrder, offset: number, count: number): MarkingRow[] {
  const solved = useDebugger((state) => state.solved);
  const [rows, setRows] = useState<MarkingRow[]>([]);
  useEffect(() => {
    let wanted = true;
    callOn('analyzer', 'rows', ordering, offset, count).then((page) => wanted && setRows(page), reportFailure);
    return () => void (wanted = false);
  }, [ordering, offset, count, solved]);
  return rows;
}

function Pages({ overview }: { overview: Overview }): ReactElement {
  const { explored, graph, isPastBudget, solvable, unbounded, fault } = overview;
  const { places } = useNet();
  const hasProbabilities = useDebugger(({ solved }) => solved?.evidence !== undefined);
  const current = useDebugger(({ trace, cursor }) => keyOf(trace[cursor].marking));
  const [ordering, setOrdering] = useState<MarkingOrder>({ by: 'found', descending: false });
  const [offset, setOffset] = useState(0);
  const shown = useShownNodes()?.places;
  const columns = shown && places.length > COLUMNS_OF_COPIES ? shown : [...places.keys()];
  const count = Math.max(PAGE.leastRows, Math.min(PAGE.rows, Math.floor(PAGE.cells / places.length)));
  const rows = useRows(ordering, offset, count);

  const heading = (by: MarkingOrder['by'], label: string): ReactElement => {
    const isKey = ordering.by === by;
    const sort = (): void => {
      setOrdering({ by, descending: isKey ? !ordering.descending : by !== 'found' });
      setOffset(0);
    };
    const direction = ordering.descending ? 'descending' : 'ascending';
    return (
      <th
        key={by}
        scope="col"
        className={by === 'found' || by === 'kind' ? undefined : 'number'}
        aria-sort={isKey ? direction : undefined}
      >
        <button type="button" onClick={sort}>
          {label}
        </button>
      </th>
    );
  };
  return (
    <>
      <div className="pane-scroll">
        <table className="table debugger-table" aria-label="Markings">
          <thead>
            <tr>
              {heading('found', 'Marking')}
              {heading('kind', 'Kind')}
              {hasProbabilities && heading('probability', 'Probability')}
              {columns.map((place) => heading(place, places[place].name))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <Row
                key={row.name}
                row={row}
                columns={columns}
                isCurrent={keyOf(row.marking) === current}
                hasProbabilities={hasProbabilities}
              />
            ))}
          </tbody>
        </table>
      </div>
      {(explored > count || (solvable && !hasProbabilities)) && (
        <div className="debugger-pager">
          <IconButton
            icon={ChevronLeft}
            label="Previous page"
            side="top"
            disabled={offset === 0}
            onClick={() => setOffset(offset - count)}
          />
          <IconButton
            icon={ChevronRight}
            label="Next page"
            side="top"
            disabled={offset + count >= explored}
            onClick={() => setOffset(offset + count)}
          />
          <span className="muted tabular grow">
            {formatCount(offset + 1)} to {formatCount(Math.min(explored, offset + count))} of{' '}
            {graph ? '' : 'the first '}
            {formatCount(explored)}
          </span>
          {graph && solvable && !hasProbabilities && <Probabilities />}
          {!graph && !isPastBudget && !fault && !unbounded?.proved && (
            <button type="button" className="debugger-link" onClick={() => void exploreAll({ solve: false })}>
              Explore all
            </button>
          )}
        </div>
      )}
    </>
  );
}

function Row({
  row,
  columns,
  isCurrent,
  hasProbabilities,
}: {
  row: MarkingRow;
  columns: number[];
  isCurrent: boolean;
  hasProbabilities: boolean;
}): ReactElement {
  return (
    <tr className={isCurrent ? 'selected' : undefined} onClick={() => void visit(row.marking)}>
      <th scope="row">
        <button type="button" className="debugger-link">
          {row.name}
        </button>
      </th>
      <td>
        <KindBadge kind={row.kind} />
      </td>
      {hasProbabilities && (
        <td className="number">{row.probability !== undefined && <Fitted text={brief(row.probability)} />}</td>
      )}
      {columns.map((place) => (
        <td key={place} className={row.marking[place] === 0 ? 'number muted' : 'number'}>
          {row.marking[place] > 9 ? <Fitted text={String(row.marking[place])} /> : row.marking[place] || '·'}
        </td>
      ))}
    </tr>
  );
}
