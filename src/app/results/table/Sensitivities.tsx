import { useState } from 'react';
import type { ReactElement } from 'react';
import { formatNumber } from '../../../formats/figure/number.ts';
import type { Result } from '../../../model/report.ts';
import { rankSensitivities } from '../../../study/present/sensitivities.ts';
import type { Sensitivity } from '../../../study/present/sensitivities.ts';
import { Select } from '../../ui/index.ts';
import { formatValue, PagedTable } from './cells.tsx';
import { whenOf } from './ResultsTable.tsx';

/** Which parameter moves a measure most: the ranked chart of scaled sensitivities. */
export function Sensitivities({
  results,
  parameters,
}: {
  results: Result[];
  parameters: Record<string, number>;
}): ReactElement {
  const [chosen, setChosen] = useState('0');
  const result = results[Number(chosen)] ?? results[0];
  const ranked = rankSensitivities(result, parameters);
  const largest = Math.abs(ranked[0].scaled);
  const options = results.map((entry, index) => ({ value: String(index), label: `${entry.label} ${whenOf(entry)}` }));
  const head = (
    <>
      <th scope="col">Parameter</th>
      <th scope="col" className="number">
        Value
      </th>
      <th scope="col" className="number">
        Derivative
      </th>
      <th scope="col" className="number">
        Scaled
      </th>
      <th scope="col" className="sensitivity-chart">
        Change in the measure, in %, when the parameter grows by 1%
      </th>
    </>
  );

  const renderRow = ({ name, value, derivative, scaled }: Sensitivity): ReactElement => (
    <tr key={name} data-status={result.status}>
      <th scope="row">{name}</th>
      <td className="number muted">{formatNumber(value, 6)}</td>
      <td className="number">{formatNumber(derivative, 8)}</td>
      <td className="number result-value">{formatNumber(scaled, 4)}</td>
      <td>
        <div className="sensitivity-track">
          <div data-sign={Math.sign(scaled)} style={{ width: `${(50 * Math.abs(scaled)) / largest || 0}%` }} />
        </div>
      </td>
    </tr>
  );

  return (
    <div className="sensitivities" data-help="results#sensitivity">
      <div className="toolbar">
        <Select aria-label="Measure" value={String(results.indexOf(result))} options={options} onChange={setChosen} />
        <span className="tabular">= {formatValue(result)}</span>
      </div>
      <PagedTable label="Sensitivities" head={head} rows={ranked} renderRow={renderRow} />
    </div>
  );
}
