import type { ReactElement } from 'react';
import { formatNumber } from '../../formats/figure/number.ts';
import { probabilityText } from '../../model/diagram/captions.ts';
import type { Importance } from '../../model/diagram/results.ts';
import { blockId } from '../../model/diagram/structure.ts';
import type { Result } from '../../model/report.ts';
import { TIME_UNITS, YEAR } from '../../model/time-units.ts';
import { formatInterval } from '../../report/digits.ts';
import { STATUS_WORDS } from '../../report/evidence.ts';
import { IMPORTANCE_COLUMNS, whenText } from '../../report/importance.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { Button, Notice, Section } from '../ui/index.ts';
import { NumberHeader, PagedTable } from '../ui/outcome/cells.tsx';
import type { Analysis } from './use-analysis.ts';

const COLUMNS = IMPORTANCE_COLUMNS.filter(([key]) => key !== 'failed');

/** In the longest of seconds, minutes, hours and days of which it has two. */
function downtime(unavailability: Result): string {
  const seconds = unavailability.value * YEAR;
  const units = TIME_UNITS.filter(({ symbol }) => ['s', 'min', 'h', 'days'].includes(symbol));
  const unit = units.findLast((one) => seconds >= 2 * one.seconds) ?? units[0];
  const isExact = /^\d/.test(probabilityText(unavailability));
  return `${isExact ? '' : '≈ '}${formatNumber(seconds / unit.seconds, 3)} ${unit.symbol}`;
}

function weakest({ leaves }: Importance): string | undefined {
  const most = leaves[0]?.criticality;
  if (!most?.value || most.status === 'notConverged') return undefined;
  const least = most.interval?.[0] ?? most.value * (1 - 1e-6);
  const names = leaves
    .filter(({ criticality: one }) => one && (one.interval?.[1] ?? one.value) >= least)
    .map(({ name }) => name);
  return names.length > 3 ? `${names[0]} and ${names.length - 1} others alike` : names.join(', ');
}

function Value({ result }: { result?: Result }): ReactElement {
  const evidence = result && [STATUS_WORDS[result.status], result.method, formatInterval(result)].filter(Boolean);
  return (
    <td className="number" title={evidence?.join(', ')}>
      <Fitted text={probabilityText(result) || (result?.status === 'notConverged' ? 'not converged' : '–')} />
    </td>
  );
}

export function Findings({ analysis }: { analysis: Analysis }): ReactElement {
  const { probabilities, importance, isBusy, problem, action } = analysis;
  const { up, down } = probabilities?.[blockId([])] ?? {};
  const isKnown = down && down.status !== 'notConverged';
  const facts = [
    ['Availability', probabilityText(up, down)],
    ['Downtime a year', isKnown && down.time === null && down.status !== 'unobserved' && downtime(down)],
    ['Weakest part', importance && weakest(importance)],
  ].filter(([, value]) => value);
  const button = action && <Button onClick={action.run}>{action.label}</Button>;
  return (
    <>
      <Section title={down ? whenText(down.time) : 'Results'} help="diagrams#importance" actions={!problem && button}>
        <dl className="diagram-facts tabular">
          {facts.map(([name, value]) => (
            <div key={String(name)}>
              <dt className="muted">{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {isBusy && <p className="muted">Solving…</p>}
        {down && !isKnown && <Notice tone="danger">The solution did not converge.</Notice>}
        {problem && (
          <Notice tone={action ? 'neutral' : 'danger'} actions={button}>
            {problem}
          </Notice>
        )}
        {importance && importance.leaves.length > 0 && (
          <PagedTable
            label="Importance"
            head={[
              <th key="leaf" scope="col">
                Part
              </th>,
              ...COLUMNS.map(([key, label]) => <NumberHeader key={key} label={label} />),
            ]}
            rows={importance.leaves}
            renderRow={(leaf) => (
              <tr key={leaf.name}>
                <td>{leaf.name}</td>
                {COLUMNS.map(([key]) => (
                  <Value key={key} result={leaf[key]} />
                ))}
              </tr>
            )}
          />
        )}
        {importance?.notes.map((note) => (
          <p key={note} className="field-note">
            {note}
          </p>
        ))}
      </Section>
      {importance && importance.cutSets.length > 0 && (
        <Section title={`Minimal cut sets (${importance.cutSets.length})`} help="diagrams#minimal-cut-sets">
          <PagedTable
            label="Minimal cut sets"
            head={
              <>
                <th scope="col">The system is down if these fail</th>
                <NumberHeader label="Order" />
              </>
            }
            rows={importance.cutSets}
            renderRow={(names, at) => (
              <tr key={at}>
                <td>{names.join(', ') || 'It is never up.'}</td>
                <td className="number">{names.length}</td>
              </tr>
            )}
          />
        </Section>
      )}
    </>
  );
}
