import type { ReactElement } from 'react';
import { formatNumber, formatReadable } from '../../formats/figure/number.ts';
import type { Result } from '../../model/report.ts';
import { rankSensitivities, type Sensitivity } from '../../report/sensitivities.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { NumberCell, NumberHeader, PagedTable } from '../ui/outcome/cells.tsx';

interface SensitivitiesProps {
  result: Result;
  parameters: Record<string, number>;
}

/** Which parameter moves a measure most: the ranked chart of scaled sensitivities. */
export function Sensitivities({ result, parameters }: SensitivitiesProps): ReactElement {
  const ranked = rankSensitivities(result, parameters);
  const largest = Math.abs(ranked[0].scaled);
  const head = (
    <>
      <th scope="col">Parameter</th>
      <NumberHeader label="Value" />
      <NumberHeader label="Derivative" />
      <NumberHeader label="Scaled" />
      <th scope="col" className="sensitivity-chart">
        Change in the measure, in %, when the parameter grows by 1%
      </th>
    </>
  );

  const renderRow = ({ name, value, derivative, scaled }: Sensitivity): ReactElement => (
    <tr key={name} data-status={result.status}>
      <th scope="row">{name}</th>
      <NumberCell text={formatReadable(value)} />
      <NumberCell text={formatNumber(derivative, 6)} />
      <td className="number result-value">
        <Fitted text={formatNumber(scaled, 4)} />
      </td>
      <td>
        <div className="sensitivity-track">
          <div data-sign={Math.sign(scaled)} style={{ width: `${(50 * Math.abs(scaled)) / largest || 0}%` }} />
        </div>
      </td>
    </tr>
  );

  return <PagedTable label="Sensitivities" head={head} rows={ranked} renderRow={renderRow} />;
}
