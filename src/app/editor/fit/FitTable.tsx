import type { ReactElement } from 'react';
import type { FittedName } from '../../../engine/fit/fit.ts';
import { timingLabel } from '../../../model/distributions.ts';
import type { FittedTimes } from '../../../study/fit-times.ts';
import { Fitted } from '../../ui/Fitted.tsx';

export type Choice = FittedName | 'empirical';

const short = (value: number): string => (value === Infinity ? 'infinite' : String(Number(value.toPrecision(4))));

export function FitTable({
  fitted: { fits, empirical },
  chosen,
  onChoose,
}: {
  fitted: FittedTimes;
  chosen: Choice;
  onChoose: (choice: Choice) => void;
}): ReactElement {
  const row = (law: Choice, given: string, ...numbers: string[]): ReactElement => (
    <tr key={law} data-chosen={law === chosen} onClick={() => onChoose(law)}>
      <td>
        <label className="checkbox">
          <input type="radio" name="fit" checked={law === chosen} onChange={() => onChoose(law)} />
          {timingLabel(law)}
        </label>
      </td>
      <td className="muted">{given}</td>
      {numbers.map((number, at) => (
        <td key={at} className="number">
          <Fitted text={number} />
        </td>
      ))}
    </tr>
  );
  return (
    <table className="table fit-table">
      <caption className="field-note">
        Maximum-likelihood fits, ranked by Akaike’s criterion (AIC). Those within 2 of the best do about as well. The
        distance is the largest gap between the fitted and the measured distribution function.
      </caption>
      <thead>
        <tr>
          <th>Distribution</th>
          <th>Arguments</th>
          <th className="number">Mean</th>
          <th className="number">ΔAIC</th>
          <th className="number">Distance</th>
        </tr>
      </thead>
      <tbody>
        {fits.map(({ law, arguments: values, mean, aic, distance }) => {
          const given = Object.entries(values).map(([name, value]) => `${name} ${short(value)}`);
          return row(law, given.join(', '), short(mean), (aic - fits[0].aic).toFixed(1), distance.toFixed(3));
        })}
        {row('empirical', 'the times themselves', short(empirical.mean), '', '')}
      </tbody>
    </table>
  );
}
