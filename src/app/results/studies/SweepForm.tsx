import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Axis, Sweep, Values } from '../../../model/study-schema.ts';
import { MAX_POINTS } from '../../../study/sweep/values.ts';
import { variableName } from '../../../study/variables.ts';
import { useModel } from '../../shell/document-store.ts';
import { Button, Field, IconButton, NumberInput, Select } from '../../ui/index.ts';
import { optionsOf } from '../fields.tsx';
import { defaultAxis, editStudy } from './edit-study.ts';
import { NumberList, unusedVariables, VariableSelect } from './variable-fields.tsx';

const SCALES = optionsOf<Values['scale']>({ linear: 'Linear', logarithmic: 'Logarithmic', listed: 'Listed' });
const CURVES_IN_A_FAMILY = 5;

export function SweepForm({ study }: { study: Sweep }): ReactElement {
  const model = useModel((open) => open);
  const { axes } = study;
  const used = axes.map(({ variable }) => variable);
  const [free] = unusedVariables(model, used);
  const setAxis = (index: number, axis: Axis): void => editStudy(study, { axes: axes.toSpliced(index, 1, axis) });
  const startAxis = (index: number, variable: Axis['variable']): void =>
    setAxis(index, defaultAxis(variable, model, index > 0 ? CURVES_IN_A_FAMILY : undefined));

  return (
    <>
      {axes.map(({ variable, values }, index) => (
        <div
          key={index}
          className="study-group"
          role="group"
          aria-label={`Axis ${index + 1}`}
          data-help="studies#sweeps"
        >
          <div className="list-item-head">
            <VariableSelect
              label="Variable"
              value={variable}
              used={used}
              onChange={(chosen) => startAxis(index, chosen)}
            />
            <Select
              aria-label="Spacing"
              value={values.scale}
              options={SCALES}
              onChange={(scale) => setAxis(index, { variable, values: rescale(values, scale) })}
            />
            <IconButton
              icon={X}
              label={`Do not vary ${variableName(variable)}`}
              disabled={axes.length === 1}
              onClick={() => editStudy(study, { axes: axes.toSpliced(index, 1) })}
            />
          </div>
          <ValueFields values={values} onChange={(changed) => setAxis(index, { variable, values: changed })} />
        </div>
      ))}
      {free && (
        <Button variant="ghost" className="add-row" icon={Plus} onClick={() => startAxis(axes.length, free)}>
          Vary another
        </Button>
      )}
    </>
  );
}

function rescale(values: Values, scale: Values['scale']): Values {
  if (values.scale !== 'listed')
    return scale === 'listed' ? { scale, list: [values.from, values.to] } : { ...values, scale };
  const { list } = values;
  return scale === 'listed'
    ? values
    : { scale, from: list[0] ?? 1, to: list.at(-1) ?? 10, count: Math.max(list.length, 2) };
}

function ValueFields({ values, onChange }: { values: Values; onChange: (values: Values) => void }): ReactElement {
  if (values.scale === 'listed')
    return (
      <Field label="Values">
        <NumberList value={values.list} onChange={(list) => onChange({ ...values, list })} />
      </Field>
    );
  const problem = (end: number): string | undefined =>
    values.scale === 'logarithmic' && end <= 0 ? 'Must be above 0.' : undefined;
  return (
    <div className="field-row">
      <Field label="From" error={problem(values.from)}>
        <NumberInput value={values.from} onChange={(from) => onChange({ ...values, from })} />
      </Field>
      <Field label="To" error={problem(values.to)}>
        <NumberInput value={values.to} onChange={(to) => onChange({ ...values, to })} />
      </Field>
      <Field label="Points">
        <NumberInput
          value={values.count}
          integer
          min={1}
          max={MAX_POINTS}
          onChange={(count) => onChange({ ...values, count })}
        />
      </Field>
    </div>
  );
}
