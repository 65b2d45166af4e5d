import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Uncertainty, UncertaintyLaw, Variable } from '../../../model/study-schema.ts';
import { MAX_POINTS } from '../../../study/sweep/values.ts';
import { variableName } from '../../../study/variables.ts';
import { useModel } from '../../shell/document-store.ts';
import { Button, Field, IconButton, NumberInput, Select } from '../../ui/index.ts';
import { optionsOf } from '../fields.tsx';
import { defaultLaw, editStudy } from './edit-study.ts';
import { NumberList, unusedVariables, VariableSelect } from './variable-fields.tsx';

const LAWS = optionsOf<UncertaintyLaw['law']>({
  uniform: 'Uniform',
  logUniform: 'Log-uniform',
  triangular: 'Triangular',
  normal: 'Normal',
  lognormal: 'Lognormal',
});

const ARGUMENTS = {
  low: 'Low',
  mode: 'Mode',
  high: 'High',
  mean: 'Mean',
  deviation: 'Standard deviation',
  median: 'Median',
  errorFactor: 'Error factor',
};

export function UncertaintyForm({ study }: { study: Uncertainty }): ReactElement {
  const model = useModel((open) => open);
  const { variables } = study;
  const used = variables.map(({ variable }) => variable);
  const [free] = unusedVariables(model, used);
  const put = (index: number, variable: Variable, distribution: UncertaintyLaw): void =>
    editStudy(study, { variables: variables.toSpliced(index, 1, { variable, distribution }) });
  const start = (index: number, variable: Variable, law: UncertaintyLaw['law']): void =>
    put(index, variable, defaultLaw(law, variable, model));

  return (
    <>
      {variables.map(({ variable, distribution }, index) => (
        <div
          key={index}
          className="study-group"
          role="group"
          aria-label={`Uncertain value ${index + 1}`}
          data-help="studies#uncertainty"
        >
          <div className="list-item-head">
            <VariableSelect
              label="Variable"
              value={variable}
              used={used}
              onChange={(chosen) => start(index, chosen, distribution.law)}
            />
            <Select
              aria-label="Distribution"
              value={distribution.law}
              options={LAWS}
              onChange={(law) => start(index, variable, law)}
            />
            <IconButton
              icon={X}
              label={`Do not vary ${variableName(variable)}`}
              disabled={variables.length === 1}
              onClick={() => editStudy(study, { variables: variables.toSpliced(index, 1) })}
            />
          </div>
          <div className="field-row">
            {Object.entries(ARGUMENTS).map(
              ([key, label]) =>
                key in distribution && (
                  <Field key={key} label={label}>
                    <NumberInput
                      value={Reflect.get(distribution, key) as number}
                      onChange={(value) => put(index, variable, { ...distribution, [key]: value })}
                    />
                  </Field>
                ),
            )}
          </div>
        </div>
      ))}
      {free && (
        <Button
          variant="ghost"
          className="add-row"
          icon={Plus}
          onClick={() => start(variables.length, free, 'uniform')}
        >
          Vary another
        </Button>
      )}
      <div className="study-group">
        <div className="field-row">
          <Field label="Samples">
            <NumberInput
              value={study.samples}
              integer
              min={2}
              max={MAX_POINTS}
              onChange={(samples) => editStudy(study, { samples })}
            />
          </Field>
          <Field label="Seed">
            <NumberInput value={study.seed} integer onChange={(seed) => editStudy(study, { seed })} />
          </Field>
          <Field label="Percentiles">
            <NumberList
              value={study.percentiles}
              accepts={(level) => level >= 0 && level <= 100}
              onChange={(percentiles) => editStudy(study, { percentiles })}
            />
          </Field>
        </div>
      </div>
    </>
  );
}
