import { Plus, SlidersHorizontal } from 'lucide-react';
import { lazy, Suspense, useMemo, type ReactElement } from 'react';
import { freshName } from '../../model/edits/names.ts';
import { addParameter } from '../../model/edits/nodes.ts';
import { tryEvaluateParameters } from '../../model/parameters.ts';
import { change, useModel } from '../stores/document-store.ts';
import { useParameterValues } from '../stores/parameter-values.ts';
import { reveal } from '../stores/workspace-store.ts';
import { Button, EmptyState } from '../ui/index.ts';
import { ModelNotes } from './ModelNotes.tsx';
import { ParameterItem } from './ParameterItem.tsx';
import './parameters.css';

const Submodels = lazy(async () => ({ default: (await import('./Submodels.tsx')).Submodels }));

const ColourDeclarations = lazy(async () => ({
  default: (await import('./ColourDeclarations.tsx')).ColourDeclarations,
}));

function add(): void {
  reveal(
    change('Add parameter', (draft) => addParameter(draft, freshName(draft, 'parameter', 'k'))),
    'name',
  );
}

export function ParametersPanel(): ReactElement {
  const parameters = useModel((model) => model.parameters);
  const hasSubmodels = useModel((model) => model.submodels.length > 0);
  const hasColours = useModel((model) => model.colourClasses.length + model.colourVariables.length > 0);
  const { errors } = useMemo(() => tryEvaluateParameters(parameters), [parameters]);
  const values = useParameterValues();
  const addButton = (
    <Button icon={Plus} onClick={add}>
      Add parameter
    </Button>
  );

  return (
    <div className="form-panel parameters-panel" data-help="studies#live-results">
      <ModelNotes />
      {parameters.length === 0 && !hasColours ? (
        <EmptyState icon={SlidersHorizontal} title="No parameters" actions={addButton}>
          Name a rate or a count here, use the name in the net, and the results follow its slider.
        </EmptyState>
      ) : (
        <>
          {parameters.map((parameter) => (
            <ParameterItem
              key={parameter.id}
              parameter={parameter}
              value={values.get(parameter.name)}
              error={errors.get(parameter.name)}
            />
          ))}
          <div className="list-footer">{addButton}</div>
        </>
      )}
      <Suspense>{hasColours && <ColourDeclarations />}</Suspense>
      <Suspense>{hasSubmodels && <Submodels />}</Suspense>
    </div>
  );
}
