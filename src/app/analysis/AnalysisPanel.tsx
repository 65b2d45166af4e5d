import { Check, Minus } from 'lucide-react';
import type { ReactElement } from 'react';
import { LIMITS } from '../../lang/limits.ts';
import type { AnalysisSettings } from '../../model/schema.ts';
import { lumpingOffers, methodsFor, type MethodOffer } from '../../solvers/methods.ts';
import { useCodeCheck } from '../stores/check-store.ts';
import { changeFields, useModel } from '../stores/document-store.ts';
import { showSideTab } from '../stores/workspace-store.ts';
import { ExpressionField } from '../ui/fields/ExpressionField.tsx';
import { TimeUnitField } from '../ui/fields/TimeUnitField.tsx';
import {
  bindFields,
  Checkbox,
  Field,
  FieldGroup,
  Notice,
  NumberInput,
  optionsOf,
  Section,
  Segmented,
} from '../ui/index.ts';
import { NumericSettings } from './NumericSettings.tsx';
import { SimulationSettings } from './SimulationSettings.tsx';
import { usePartsOffer } from './use-parts-offer.ts';
import './analysis.css';

const ENGINES = optionsOf({ auto: 'Automatic', numeric: 'Numeric', simulation: 'Simulation' });

function edit(changes: Partial<AnalysisSettings>): void {
  changeFields('Change the analysis', ({ analysis }) => analysis, changes);
}

export function AnalysisPanel(): ReactElement {
  const model = useModel();
  const { engine, start } = model.analysis;
  const { methods, needsSimulation, maySimulate } = methodsFor(model);
  const functions = new Map(
    useCodeCheck().symbols.flatMap((symbol) => (symbol.isFunction ? [[symbol.name, symbol]] : [])),
  );
  const parts = usePartsOffer(model);
  const simulates = engine === 'simulation' || (engine === 'auto' && needsSimulation !== undefined);
  const solves = !simulates;
  return (
    <div className="form-panel" data-help="results#analysis-settings">
      <FieldGroup name="Analysis" show={() => showSideTab('analysis')}>
        <WhatToFind analysis={model.analysis} solves={solves} />
        <Section title="Method" help="methods">
          <Segmented label="Engine" value={engine} options={ENGINES} onChange={(chosen) => edit({ engine: chosen })} />
          {needsSimulation && engine !== 'simulation' && (
            <Notice tone={engine === 'numeric' ? 'warning' : 'neutral'}>
              {needsSimulation} {engine === 'numeric' ? 'Choose Automatic or Simulation.' : 'Run will simulate.'}
            </Notice>
          )}
          <Methods methods={solves ? [...methods, ...lumpingOffers(model, functions), ...parts] : methods} />
        </Section>
        {/* A simulation refuses a starting weight, so one that is set stays in sight to be cleared. */}
        {(!simulates || start.weight.trim() !== '') && <Start start={start} />}
        {(simulates || (engine === 'auto' && maySimulate)) && <SimulationSettings />}
        {solves && <NumericSettings />}
      </FieldGroup>
    </div>
  );
}

function WhatToFind({ analysis, solves }: { analysis: AnalysisSettings; solves: boolean }): ReactElement {
  const hasTime = analysis.time.trim() !== '';
  const bind = bindFields(analysis, edit);
  const hasSubnets = useModel(({ subnets }) => subnets.length > 0);
  const hasColours = useModel(({ colourClasses }) => colourClasses.length > 0);
  return (
    <Section title="What to find">
      <Checkbox
        label="Steady state"
        checked={analysis.steadyState || !hasTime}
        disabled={!hasTime}
        onChange={(steadyState) => edit({ steadyState })}
      />
      <Field label="Up to time" inline>
        <ExpressionField {...bind('time')} scope="constant" optional field="time" placeholder="no transient" />
      </Field>
      {hasTime && (
        <Field label="Steps" inline>
          <NumberInput {...bind('steps')} integer min={1} max={LIMITS.steps.most} />
        </Field>
      )}
      <TimeUnitField {...bind('timeUnit')} />
      {(hasSubnets || hasColours || analysis.byCopy) && (
        <Checkbox
          label={`Standard measures of each ${!hasColours ? 'copy' : hasSubnets ? 'copy and colour' : 'colour'}`}
          checked={!!analysis.byCopy}
          onChange={(byCopy) => edit({ byCopy: byCopy || undefined })}
        />
      )}
      <Checkbox
        label={solves ? 'Sensitivity to each parameter' : 'Sensitivities (numeric methods only)'}
        checked={analysis.sensitivity}
        disabled={!solves && !analysis.sensitivity}
        onChange={(sensitivity) => edit({ sensitivity })}
      />
    </Section>
  );
}

function Methods({ methods }: { methods: MethodOffer[] }): ReactElement {
  return (
    <ul className="methods" aria-label="Methods that apply">
      {methods.map(({ label, applies, reason }) => (
        <li key={label} data-applies={applies}>
          {applies ? <Check /> : <Minus />}
          <div>
            <strong>{label}</strong>
            <span className="visually-hidden">{applies ? ' applies.' : ' does not apply.'}</span>
            <p>{reason}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

function Start({ start }: { start: AnalysisSettings['start'] }): ReactElement {
  const isWeighted = start.weight.trim() !== '';
  return (
    <Section title="Start" help="results#starting-distribution">
      <Field
        label="Weight"
        inline
        hint={isWeighted ? 'Each marking’s initial probability is proportional to this.' : undefined}
      >
        <ExpressionField
          value={start.weight}
          optional
          field="starting weight"
          placeholder="initial marking"
          onChange={(weight) => edit({ start: { ...start, weight } })}
        />
      </Field>
      {isWeighted && (
        <Checkbox
          label="Multiply by the steady-state probability"
          checked={start.fromSteadyState}
          onChange={(fromSteadyState) => edit({ start: { ...start, fromSteadyState } })}
        />
      )}
    </Section>
  );
}
