import { useMemo, type ReactElement } from 'react';
import { formatReadable } from '../../formats/figure/number.ts';
import { columnsOf, withUnit } from '../../report/columns.ts';
import { exceptionsTo, sharedByRows } from '../../report/evidence.ts';
import { answerTable } from '../../report/tables.ts';
import { formatVariable, variableHeaders } from '../../report/text-tables.ts';
import { designsOf } from '../../report/trade-off.ts';
import type { SolvedPoint, StudyResult } from '../../study/study-result.ts';
import { useModel } from '../stores/document-store.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { Badge, Button } from '../ui/index.ts';
import { EvidenceLine, Exceptions, NumberCell, NumberHeader, PagedTable } from '../ui/outcome/cells.tsx';
import { ResultValue } from '../ui/outcome/ResultValue.tsx';
import { applyDesign } from '../ui/plot/apply-design.ts';

/** A large net has too many columns to draw. The CSV has them all. */
const MAX_COLUMNS = 60;
const TONES = { feasible: 'success', undecided: 'warning', infeasible: 'neutral' } as const;

function numberHeaders(labels: string[]): ReactElement[] {
  return labels.map((label, index) => <NumberHeader key={index} label={label} />);
}

export function PointTable({ result }: { result: StudyResult }): ReactElement {
  const { points, study } = result;
  const model = useModel();
  const all = useMemo(() => columnsOf(points), [points]);
  const columns = all.slice(0, MAX_COLUMNS);
  const designs = useMemo(() => designsOf(result), [result]);
  const shared = useMemo(() => sharedByRows(points.map(({ results }) => results)), [points]);
  const hasExceptions = useMemo(
    () =>
      exceptionsTo(
        shared,
        points.flatMap(({ results }) => results),
      ).length > 0,
    [points, shared],
  );
  const head = (
    <>
      {numberHeaders(variableHeaders(result, model))}
      {study.kind === 'mission' && <th scope="col">Phase</th>}
      {designs && <th scope="col">Design</th>}
      {numberHeaders(columns.map(({ header, sample }) => withUnit(header, sample.unit)))}
      {hasExceptions && <th scope="col">Evidence</th>}
      {all.length > columns.length && <th scope="col">{all.length - columns.length} more measures in the CSV</th>}
    </>
  );

  const renderCells = ({ results }: SolvedPoint, row: number): ReactElement => (
    <>
      {columns.map((column, index) => {
        const entry = column.results[row];
        return (
          <td key={index} className="number" data-status={entry?.status}>
            {entry && <ResultValue result={entry} />}
          </td>
        );
      })}
      {hasExceptions && <Exceptions shared={shared} results={results} />}
    </>
  );

  const renderRow = (point: SolvedPoint, row: number): ReactElement => (
    <tr key={point.index}>
      {point.values.map((value, index) => (
        <th key={index} scope="row" className="number">
          <Fitted text={formatVariable(value, result)} />
        </th>
      ))}
      {point.phase !== undefined && <td>{point.phase}</td>}
      {designs && (
        <td>
          <Button variant="ghost" onClick={() => applyDesign(result, point.index)}>
            Apply
          </Button>{' '}
          <Badge tone={TONES[designs.verdicts[row]]}>{row === designs.best ? 'best' : designs.verdicts[row]}</Badge>
          {designs.front.includes(row) && <span className="result-remark"> on the front</span>}
        </td>
      )}
      {point.fault ? (
        <td colSpan={columns.length + 1} className="point-error">
          <Badge tone="danger">failed</Badge> {point.fault.message}
        </td>
      ) : (
        renderCells(point, row)
      )}
    </tr>
  );

  return (
    <div className="point-table">
      <PagedTable label="Points" head={head} rows={points} renderRow={renderRow} />
      {shared.methods.length > 0 && <EvidenceLine shared={shared} />}
    </div>
  );
}

export function AnswerTable({ label: name, result }: { label: string; result: StudyResult }): ReactElement {
  const { header, rows } = useMemo(() => answerTable(result)!, [result]);
  const head = (
    <>
      <th scope="col">{header[0]}</th>
      {header.slice(1).map((label, index) =>
        typeof rows[0]?.[index + 1] === 'string' ? (
          <th key={index} scope="col">
            {label}
          </th>
        ) : (
          <NumberHeader key={index} label={label} />
        ),
      )}
    </>
  );
  const renderRow = ([label, ...cells]: (typeof rows)[number], row: number): ReactElement => (
    <tr key={row}>
      <th scope="row">{label}</th>
      {cells.map((cell, index) =>
        typeof cell === 'number' ? <NumberCell key={index} text={formatReadable(cell)} /> : <td key={index}>{cell}</td>,
      )}
    </tr>
  );
  return <PagedTable label={name} head={head} rows={rows} renderRow={renderRow} />;
}
