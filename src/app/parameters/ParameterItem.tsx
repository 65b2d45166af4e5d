import { Trash2 } from 'lucide-react';
import { lazy, memo, Suspense, type ReactElement } from 'react';
import { formatReadable } from '../../formats/figure/number.ts';
import { byId } from '../../model/edits/elements.ts';
import { takesWholeSteps } from '../../model/parameters.ts';
import type { Parameter } from '../../model/schema.ts';
import { deleteElements } from '../stores/delete-elements.ts';
import { changeFields, useModel } from '../stores/document-store.ts';
import { useIsStale } from '../stores/run-store.ts';
import { reveal } from '../stores/workspace-store.ts';
import { ExpressionField } from '../ui/fields/ExpressionField.tsx';
import { ListItem } from '../ui/fields/ListItem.tsx';
import { NameField } from '../ui/fields/NameField.tsx';
import { defaultRange, rangeProblem, sliderScale, type SliderRange } from '../ui/fields/slider-range.ts';
import { Fitted } from '../ui/Fitted.tsx';
import { Button, Checkbox, Field, FieldGroup, NumberInput, TextInput } from '../ui/index.ts';
import { SubmodelLink } from './SubmodelLink.tsx';

const SourceFields = lazy(async () => ({ default: (await import('./SourceFields.tsx')).SourceFields }));

interface ParameterProps {
  parameter: Parameter;
  value: number | undefined;
}

function edit({ id }: Parameter, changes: Partial<Parameter>): void {
  changeFields('Change parameter', ({ parameters }) => byId(parameters, id), changes);
}

/** Only a plain number has one. */
export const hasSlider = ({ value, source }: Parameter): boolean =>
  !source && value.trim() !== '' && Number.isFinite(Number(value));

export const ParameterItem = memo(function ParameterItem(props: ParameterProps & { error?: string }): ReactElement {
  const { parameter, value, error } = props;
  const { id, name, unit, source } = parameter;
  const head = (
    <>
      <NameField element={id} aria-label={`Name of ${name}`} />
      {source ? (
        <UsedValue parameter={parameter} value={value} />
      ) : (
        <ValueField parameter={parameter} error={error} aria-label={`Value of ${name}`} />
      )}
    </>
  );
  return (
    <ListItem id={id} name={name} head={head} details={() => <Details parameter={parameter} value={value} />}>
      {parameter.description && (
        <p className="parameter-description truncate" title={parameter.description}>
          {parameter.description}
        </p>
      )}
      {(source || value !== undefined) && (
        <div className="parameter-line">
          {source ? (
            <span className="grow">
              from {source.measure || 'a measure'}
              {source.model !== undefined && (
                <>
                  {' '}
                  of <SubmodelLink name={source.model} />
                </>
              )}
            </span>
          ) : hasSlider(parameter) ? (
            <Slider parameter={parameter} value={value} />
          ) : (
            <span className="grow fitted-room">
              <Fitted text={`= ${formatReadable(value!, 8)}`} />
            </span>
          )}
          {unit && <span className="parameter-unit truncate">{unit}</span>}
        </div>
      )}
    </ListItem>
  );
});

function ValueField({
  parameter,
  ...rest
}: {
  parameter: Parameter;
  error?: string;
  'aria-label'?: string;
}): ReactElement {
  const onChange = (value: string): void => edit(parameter, { value });
  return (
    <ExpressionField value={parameter.value} onChange={onChange} scope="constant" field="value" optional {...rest} />
  );
}

/** What the last run found. */
function UsedValue({ parameter, value }: ParameterProps): ReactElement {
  const stale = useIsStale();
  const found = value === undefined ? undefined : formatReadable(value, 7);
  return (
    <span
      role="note"
      className="used-value fitted-room"
      aria-label={`Value of ${parameter.name}`}
      data-current={!!found && !stale}
    >
      {found ? <Fitted text={found} /> : 'found by Run'}
      {found && stale && ' (stale)'}
    </span>
  );
}

function useRange({ parameter, value = 1 }: ParameterProps): [range: SliderRange, isWhole: boolean] {
  const isWhole = useModel(({ subnets, colourClasses }) => takesWholeSteps(parameter, subnets, colourClasses));
  return [parameter.slider ?? defaultRange(Number.isFinite(value) ? value : 1, isWhole), isWhole];
}

export function Slider(props: ParameterProps): ReactElement {
  const { parameter, value = 0 } = props;
  const [range, isWhole] = useRange(props);
  const scale = sliderScale(range, isWhole);
  return (
    <input
      type="range"
      className="grow"
      aria-label={`${parameter.name} slider`}
      aria-valuetext={String(value)}
      title={`${range.min} to ${range.max}`}
      disabled={rangeProblem(range) !== undefined}
      max={scale.steps}
      value={scale.positionOf(value)}
      // The range is saved at the first move, or it would move with the value.
      onChange={({ target }) => edit(parameter, { value: String(scale.valueAt(target.valueAsNumber)), slider: range })}
    />
  );
}

function Details(props: ParameterProps): ReactElement {
  const { parameter } = props;
  const [range, isWhole] = useRange(props);
  const editRange = (changes: Partial<SliderRange>): void => edit(parameter, { slider: { ...range, ...changes } });
  return (
    <>
      <Field label="Unit" inline>
        <TextInput value={parameter.unit} onChange={(unit) => edit(parameter, { unit })} />
      </Field>
      <Field label="Description" inline>
        <TextInput value={parameter.description} onChange={(description) => edit(parameter, { description })} />
      </Field>
      {hasSlider(parameter) && (
        <FieldGroup name={`Parameter "${parameter.name}"`} owner={parameter.id} show={() => reveal(parameter.id)}>
          <div className="field-pair">
            <Field label="Slider from">
              <NumberInput value={range.min} onChange={(min) => editRange({ min })} />
            </Field>
            <Field label="Slider to" error={rangeProblem(range)}>
              <NumberInput value={range.max} onChange={(max) => editRange({ max })} />
            </Field>
          </div>
        </FieldGroup>
      )}
      <div className="field-pair">
        <Checkbox
          label="Whole number"
          checked={parameter.integer}
          onChange={(integer) => edit(parameter, { integer })}
        />
        {!isWhole && hasSlider(parameter) && (
          <Checkbox
            label="Logarithmic"
            checked={range.logarithmic}
            onChange={(logarithmic) => editRange({ logarithmic })}
          />
        )}
      </div>
      <Suspense>
        <SourceFields source={parameter.source} onChange={(source) => edit(parameter, { source })} />
      </Suspense>
      {parameter.source && (
        <Field label="Start at" inline hint="If sources form a cycle, Run seeks the fixed point from this value.">
          <ValueField parameter={parameter} aria-label={`Starting value of ${parameter.name}`} />
        </Field>
      )}
      <Button variant="danger" icon={Trash2} onClick={() => deleteElements([parameter.id], 'Delete parameter')}>
        Delete {parameter.name}
      </Button>
    </>
  );
}
