import type { ReactElement } from 'react';
import { formatNumber } from '../../formats/figure/number.ts';
import { useModel } from '../stores/document-store.ts';
import { useParameterValues } from '../stores/parameter-values.ts';
import { hasSlider, Slider } from './ParameterItem.tsx';

/** The parameters for a reader, who can move their sliders and nothing else. */
export function Sliders(): ReactElement {
  const parameters = useModel((model) => model.parameters);
  const values = useParameterValues();
  return (
    <div className="sliders">
      {parameters.map((parameter) => {
        const { id, name, description, unit, source } = parameter;
        const value = values.get(name);
        return (
          <div key={id} role="group" aria-label={name}>
            <span>
              <strong>{name}</strong> <span className="muted">{description}</span>
            </span>
            <span className="tabular">
              {value !== undefined && formatNumber(value, 6)} <span className="muted">{unit}</span>
            </span>
            {hasSlider(parameter) ? (
              <Slider parameter={parameter} value={value} />
            ) : (
              <span className="muted">{source ? `from ${source.measure}` : `= ${parameter.value}`}</span>
            )}
          </div>
        );
      })}
    </div>
  );
}
