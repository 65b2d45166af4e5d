import { Fragment, useMemo, type ReactElement } from 'react';
import { formatNumber } from '../../formats/figure/number.ts';
import type { OmittedMeasure, Report, Result } from '../../model/report.ts';
import { inHandierUnit } from '../../model/time-units.ts';
import { exceptionsTo, noteLines, omissionsOf, ownOrAll, sharedEvidence } from '../../report/evidence.ts';
import { STANDARD_TABLES } from '../../report/standard-rows.ts';
import { describeRun, whenOf } from '../../report/words.ts';
import { useRunStore } from '../stores/run-store.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { EvidenceLine, Exceptions, NumberHeader, PagedTable } from '../ui/outcome/cells.tsx';
import { ResultValue } from '../ui/outcome/ResultValue.tsx';
import { StandardMeasures, type MeasuresProps } from './StandardMeasures.tsx';

interface ResultsTableProps extends Pick<MeasuresProps, 'results' | 'shownTime'> {
  /** The results are among its own. */
  report: Report;
  filter?: string;
  /** Leaves out the places and the transitions, if the model has measures of its own. */
  ownOnly?: boolean;
}

const STANDARD_LABEL = /^(mean|nonempty|enabled|throughput)\(.*\)$/;

/** The user's own measures and their evidence, and then the places and the transitions. */
export function ResultsTable({ report, results, filter = '', shownTime, ownOnly }: ResultsTableProps): ReactElement {
  const running = useRunStore(({ status }) => status === 'running');
  const leading = useMemo(() => ownOrAll(results), [results]);
  const stated = useMemo(() => sharedEvidence(leading), [leading]);
  const wanted = filter.trim().toLowerCase();
  const matches = (label: string): boolean => label.toLowerCase().includes(wanted);
  const shown = ownOnly ? leading : results;
  const omitted = (report.omitted ?? []).filter(({ label }) => matches(label));
  const isStandard = ({ label }: OmittedMeasure): boolean => STANDARD_LABEL.test(label);
  const common = { results: shown, stated, matches, shownTime, running };
  const ownNotes = new Set(shown.map(({ standard, note }) => !standard && note));
  const notes = [
    ...noteLines(shown.filter(({ standard, label, note }) => standard && matches(label) && !ownNotes.has(note))),
    ...omissionsOf({ omitted: ownOnly ? [] : omitted.filter(isStandard) }).map((line) => `Not given: ${line}`),
  ];
  // A doubt about all the values must be in sight with the first of them.
  const isDoubtful = stated.verdict !== 'converged';
  const evidence = (
    <EvidenceLine shared={stated} confidence={report.confidence} running={running}>
      {describeRun(report)}
    </EvidenceLine>
  );
  return (
    <div className="result-tables" role="group" aria-label="Tables of results">
      {isDoubtful && evidence}
      <OwnMeasures {...common} omitted={omitted.filter((one) => !isStandard(one))} />
      {!isDoubtful && evidence}
      <div className="standard-tables">
        {STANDARD_TABLES.map((table) => (
          <StandardMeasures key={table.title} table={table} {...common} />
        ))}
      </div>
      {notes.slice(0, 20).map((note) => (
        <p key={note} className="table-note">
          {note}
        </p>
      ))}
      {omitted.length === 0 && !shown.some(({ label }) => matches(label)) && (
        <p className="table-note">No measure matches the filter.</p>
      )}
    </div>
  );
}

function OwnMeasures(props: MeasuresProps & { omitted: OmittedMeasure[] }): ReactElement | undefined {
  const { results, omitted, stated, matches, shownTime, running } = props;
  const rows = results.filter(({ standard, label }) => !standard && matches(label));
  if (rows.length + omitted.length === 0) return undefined;
  const hasExceptions = rows.some((result) => exceptionsTo(stated, [result]).length > 0);
  const head = (
    <>
      <th scope="col">Measure</th>
      <NumberHeader label="Value" />
      <th scope="col" className="result-unit">
        <span className={rows.some(({ unit }) => unit) ? undefined : 'visually-hidden'}>Unit</span>
      </th>
      {hasExceptions && <th scope="col">Evidence</th>}
    </>
  );

  const renderRow = (result: Result | OmittedMeasure, index: number): ReactElement => {
    if ('reason' in result)
      return (
        <tr key={index}>
          <th scope="row">{result.label}</th>
          <td className="number muted">not given</td>
          <td className="muted result-reason" colSpan={2}>
            {result.reason}
          </td>
        </tr>
      );
    const { label, status, note, time, value, unit = '' } = result;
    const handier = inHandierUnit(value, unit);
    return (
      <Fragment key={index}>
        <tr data-status={status} className="own-measure">
          <th scope="row">
            {label}
            {time !== shownTime && <span className="result-remark"> {whenOf(result)}</span>}
          </th>
          <td className="number">
            <ResultValue result={result} />
          </td>
          <td className="muted">
            {unit}
            {handier && (
              <>
                {' '}
                <Fitted text={`(${formatNumber(handier.value, 3)} ${handier.unit})`} />
              </>
            )}
          </td>
          {hasExceptions && <Exceptions shared={stated} results={[result]} running={running} />}
        </tr>
        {note && rows.findIndex((other) => other.note === note) === index && (
          <tr className="result-note">
            <td colSpan={4}>{note}</td>
          </tr>
        )}
      </Fragment>
    );
  };

  return <PagedTable label="Results" head={head} rows={[...rows, ...omitted]} renderRow={renderRow} />;
}
