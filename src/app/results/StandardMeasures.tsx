import { ChevronDown, ChevronRight } from 'lucide-react';
import { Fragment, useMemo, useState, type ReactElement } from 'react';
import { colouredNodes } from '../../model/edits/colours.ts';
import { valuePerCopy, type Result } from '../../model/report.ts';
import { formatValue } from '../../report/digits.ts';
import { exceptionsTo, isAsStated, sharedByRows, type SharedEvidence } from '../../report/evidence.ts';
import {
  standardHeaders,
  standardRows,
  withParts,
  type StandardRow,
  type StandardTable,
} from '../../report/standard-rows.ts';
import { count, whenOf } from '../../report/words.ts';
import { change, useModel } from '../stores/document-store.ts';
import { runModel } from '../stores/run-actions.ts';
import { useIsStale } from '../stores/run-store.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { Button } from '../ui/index.ts';
import { EvidenceLine, Exceptions, NumberHeader, PagedTable } from '../ui/outcome/cells.tsx';
import { ResultValue } from '../ui/outcome/ResultValue.tsx';

export interface MeasuresProps {
  results: Result[];
  /** The evidence that is stated above the tables. */
  stated: SharedEvidence;
  matches: (label: string) => boolean;
  /** The time that the toolbar names. A result at any other time is labelled with its own. */
  shownTime?: number | null;
  running: boolean;
}

/** The table of the places or that of the transitions. */
export function StandardMeasures(props: MeasuresProps & { table: StandardTable }): ReactElement | undefined {
  const { results, table, stated, matches, shownTime, running } = props;
  const totals = useMemo(() => standardRows(results, table), [results, table]);
  const own = useMemo(() => sharedByRows(withParts(totals).map((row) => row.results)), [totals]);
  const model = useModel();
  const coloured = useMemo(() => colouredNodes(model), [model]);
  const inSubnets = new Set(
    [...model.places, ...model.transitions].flatMap(({ name, subnet }) => (subnet ? name : [])),
  );
  const stale = useIsStale();
  const [opened, setOpened] = useState<string[]>([]);
  const isMatch = (row: StandardRow): boolean => row.results.some(({ label }) => matches(label));
  const rows = totals.flatMap((row) => {
    // A filter that only a copy's name can match, such as `[2]`, finds it without the total being opened.
    if (!isMatch(row)) return row.parts.filter(isMatch);
    return opened.includes(row.name) ? [row, ...row.parts] : row;
  });
  if (rows.length === 0) return undefined;

  const shared = isAsStated(stated, own) ? stated : own;
  const hasExceptions = rows.some((row) => exceptionsTo(shared, row.results).length > 0);
  const head = (
    <>
      <th scope="col">{table.noun}</th>
      {standardHeaders(totals, table).map((header) => (
        <NumberHeader key={header} label={header} />
      ))}
      {hasExceptions && <th scope="col">Evidence</th>}
    </>
  );

  const renderRow = (row: StandardRow, index: number): ReactElement => {
    const { name, cells, parts } = row;
    const [first] = row.results;
    const { copies, copy } = first.standard!;
    const isOpen = opened.includes(name);
    const part = !coloured.has(name) ? 'copy' : table.noun === 'Place' ? 'colour' : 'binding';
    // Stale results may be those of colours that the model no longer has, and their mean says nothing of any one.
    const isOfCopies = part === 'copy' && (!stale || inSubnets.has(name));
    const remarks = [
      first.time !== shownTime && whenOf(first),
      copies !== undefined &&
        (part === 'copy' || inSubnets.has(name) ? `total of ${copies.toLocaleString('en')}` : count(copies, part)),
    ];
    const remark = remarks.filter(Boolean).join(', ');
    return (
      <Fragment key={index}>
        <tr
          data-status={row.results.find(({ status }) => status === 'notConverged')?.status}
          className={copy && 'copy-result'}
        >
          <th scope="row">
            {copies || parts.length > 0 ? (
              <button
                type="button"
                className="result-opener"
                aria-expanded={isOpen}
                title={`One row for each ${part}`}
                onClick={() => setOpened(isOpen ? opened.filter((other) => other !== name) : [...opened, name])}
              >
                {name}
                {isOpen ? <ChevronDown /> : <ChevronRight />}
              </button>
            ) : (
              name
            )}
            {remark && <span className="result-remark"> {remark}</span>}
          </th>
          {cells.map((cell, column) => (
            <td key={column} className="number">
              {cell ? <ResultValue result={cell} /> : <span className="muted">–</span>}
              {cell && isOfCopies && (copies ?? 0) > 1 && (
                <div className="result-remark">
                  <Fitted text={`${formatValue(meanOverCopies(cell))} each`} />
                </div>
              )}
            </td>
          ))}
          {hasExceptions && <Exceptions shared={shared} results={row.results} running={running} />}
        </tr>
        {isOpen && !!copies && parts.length === 0 && (
          <tr className="result-note">
            <td colSpan={4}>
              <MissingParts part={part} running={running} />
            </td>
          </tr>
        )}
      </Fragment>
    );
  };

  return (
    <div className="standard-measures">
      {shared === own && <EvidenceLine shared={own} running={running} />}
      <PagedTable label={table.title} head={head} rows={rows} renderRow={renderRow} />
    </div>
  );
}

function meanOverCopies(total: Result): Result {
  const share = (value: number): number => valuePerCopy({ ...total, value });
  return { ...total, value: share(total.value), interval: total.interval?.map(share) as Result['interval'] };
}

function MissingParts({ part, running }: { part: string; running: boolean }): ReactElement {
  const isAsked = useModel(({ analysis }) => analysis.byCopy);
  const stale = useIsStale();
  if (running) return <>Running…</>;
  if (isAsked && !stale) return <>Each {part} is given in the long run and at the last time.</>;
  const run = (): void => {
    change(`Ask for each ${part}`, ({ analysis }) => void (analysis.byCopy = true));
    void runModel();
  };
  return (
    <Button onClick={run}>
      Run again, {part} by {part}
    </Button>
  );
}
