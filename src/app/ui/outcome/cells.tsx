import { Check, Info, TriangleAlert } from 'lucide-react';
import { useState, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import type { Result, Verdict } from '../../../model/report.ts';
import { describeEvidence, exceptionsTo, type SharedEvidence } from '../../../report/evidence.ts';
import { Fitted } from '../Fitted.tsx';
import { Badge, Button, type Tone } from '../index.ts';

const PAGE = 200;

const TONES: Record<Verdict, Tone> = {
  converged: 'success',
  approximate: 'accent',
  notConverged: 'danger',
  stopped: 'warning',
  unobserved: 'warning',
  infinite: 'accent',
};

export function NumberHeader({ label }: { label: string }): ReactElement {
  return (
    <th scope="col" className="number">
      {label}
    </th>
  );
}

export function NumberCell({ text }: { text: string }): ReactElement {
  return (
    <td className="number">
      <Fitted text={text} />
    </td>
  );
}

interface EvidenceProps {
  shared: SharedEvidence;
  /** A simulation is under way, so its estimates are not yet "stopped early". */
  running?: boolean;
}

/** States the evidence of a table once. */
export function EvidenceLine(props: EvidenceProps & { confidence?: number; children?: string }): ReactElement {
  const { shared, confidence, running, children } = props;
  const tone = running && shared.verdict === 'stopped' ? 'accent' : TONES[shared.verdict];
  return (
    <p className="evidence-line" style={{ '--tone': `var(--${tone})` } as CSSProperties}>
      {tone === 'success' ? <Check /> : tone === 'accent' ? <Info /> : <TriangleAlert />}
      <span>
        <span className={tone === 'success' ? undefined : 'evidence-doubt'}>
          {describeEvidence(shared, confidence, running)}
        </span>
        {children && ` · ${children}`}
      </span>
    </p>
  );
}

/** A cell that says where the results of its row differ from the evidence that was stated. */
export function Exceptions({ shared, results, running }: EvidenceProps & { results: Result[] }): ReactElement {
  return (
    <td className="result-exceptions">
      {exceptionsTo(shared, results, running).map(({ text, verdict }) =>
        verdict ? (
          <Badge key={text} tone={running && verdict === 'stopped' ? 'accent' : TONES[verdict]}>
            {verdict === 'notConverged' && <TriangleAlert />}
            {text}
          </Badge>
        ) : (
          <span key={text} className="result-remark">
            {text.startsWith('error ') ? <Fitted text={text} /> : text}
          </span>
        ),
      )}
    </td>
  );
}

interface PagedTableProps<Row> {
  label: string;
  head: ReactNode;
  rows: Row[];
  renderRow: (row: Row, index: number) => ReactNode;
}

/** Draws rows a page at a time, so that a long table never holds up the page. */
export function PagedTable<Row>({ label, head, rows, renderRow }: PagedTableProps<Row>): ReactElement {
  const [limit, setLimit] = useState(PAGE);
  return (
    <div className="table-scroll" role="group" aria-label={label} tabIndex={0}>
      <table className="table results-table" aria-label={label}>
        <thead>
          <tr>{head}</tr>
        </thead>
        <tbody>{rows.slice(0, limit).map(renderRow)}</tbody>
      </table>
      {rows.length > limit && (
        <Button variant="ghost" className="table-more" onClick={() => setLimit(limit + 5 * PAGE)}>
          Show more ({(rows.length - limit).toLocaleString('en')} left)
        </Button>
      )}
      {rows.length === 0 && <p className="table-more muted">Nothing to show.</p>}
    </div>
  );
}
