import { Plus, Trash2 } from 'lucide-react';
import { useMemo, useRef, type ReactElement } from 'react';
import type { ColourTable, Domain } from '../../model/colours.ts';
import { addColourClass, addColourVariable } from '../../model/edits/colours.ts';
import { byId } from '../../model/edits/elements.ts';
import { followColours } from '../../model/edits/follow-colours.ts';
import { freeLetter } from '../../model/edits/inscriptions.ts';
import { colourTableOf } from '../../model/edits/names.ts';
import { discFigures } from '../../model/geometry/coloured-tokens.ts';
import type { ColourClass, ColourVariable } from '../../model/schema.ts';
import { count } from '../../report/words.ts';
import { deleteElements } from '../stores/delete-elements.ts';
import { change, changeFields, useModel } from '../stores/document-store.ts';
import { reveal } from '../stores/workspace-store.ts';
import { ExpressionField } from '../ui/fields/ExpressionField.tsx';
import { ListItem } from '../ui/fields/ListItem.tsx';
import { NameField } from '../ui/fields/NameField.tsx';
import { Button, nameOptions, Select } from '../ui/index.ts';
import { drawFigures } from '../ui/net/draw-figures.ts';
import './colours.css';

const COLOURS_LISTED = 8;

const FORMS = [
  ['{gold, silver}', 'a list'],
  ['p{1..N}', 'a range'],
  ['circular p{1..N}', 'a ring'],
  ['{a, b} is Fast + {c} is Slow', 'subclasses'],
  ['Client * Server', 'pairs'],
];

/** The classes of colours and the variables of a model that has some. */
export function ColourDeclarations(): ReactElement {
  const model = useModel();
  const table = useMemo(() => colourTableOf(model), [model]);
  const addClass = (): void =>
    reveal(
      change('Add colour class', (draft) => addColourClass(draft)),
      'name',
    );
  const addVariable = (): void =>
    reveal(
      change('Add variable', (draft) => addColourVariable(draft, freeLetter(draft))),
      'name',
    );
  return (
    <section className="colour-declarations" aria-label="Colours" data-help="colours#in-the-app">
      <h2 className="section-title">Colours</h2>
      {model.colourClasses.map((one) => (
        <ClassItem key={one.id} item={one} table={table} />
      ))}
      {model.colourVariables.map((one) => (
        <VariableItem key={one.id} item={one} table={table} />
      ))}
      {!model.places.some(({ domain }) => domain) && (
        <p className="field-note">Select a place, and choose a class as its domain.</p>
      )}
      <div className="list-footer row">
        <Button icon={Plus} onClick={addClass}>
          Add class
        </Button>
        <Button icon={Plus} onClick={addVariable} disabled={model.colourClasses.length === 0}>
          Add variable
        </Button>
      </div>
    </section>
  );
}

function DeleteButton({ item, label }: { item: ColourClass | ColourVariable; label: string }): ReactElement {
  return (
    <Button variant="danger" icon={Trash2} onClick={() => deleteElements([item.id], label)}>
      Delete {item.name}
    </Button>
  );
}

function ErrorNotes({ id, table, skipped }: { id: string; table: ColourTable; skipped?: string }): ReactElement[] {
  return table.errors
    .filter(({ owner, field }) => owner.id === id && field !== skipped)
    .map(({ message }) => (
      <p key={message} className="expression-note">
        {message}
      </p>
    ));
}

function ClassItem({ item, table }: { item: ColourClass; table: ColourTable }): ReactElement {
  const { id, name, definition } = item;
  const site = useMemo(() => ({ owner: { kind: 'colourClass' as const, id } }), [id]);
  /** As it was before this typing. Renamed colours are followed only at the end, as names are. */
  const former = useRef<string>(undefined);
  const merge = `definition of ${id}`;
  const type = (text: string): void => {
    former.current ??= definition;
    change('Change class', (draft) => void (byId(draft.colourClasses, id)!.definition = text), { merge });
  };
  const finish = (): void => {
    const before = former.current;
    former.current = undefined;
    if (before !== undefined) change('Change class', (draft) => followColours(draft, id, before), { merge });
  };
  const head = (
    <>
      <NameField element={id} aria-label={`Name of ${name}`} />
      <ExpressionField
        aria-label={`Colours of ${name}`}
        field="definition"
        scope="constant"
        site={site}
        value={definition}
        onChange={type}
        onBlur={finish}
        onKeyDown={({ key }) => key === 'Enter' && finish()}
      />
    </>
  );
  const details = (): ReactElement => (
    <>
      <dl className="colour-forms">
        {FORMS.map(([text, meaning]) => (
          <div key={text}>
            <dt className="mono">{text}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <DeleteButton item={item} label="Delete class" />
    </>
  );
  const domain = table.classes.get(name);
  return (
    <ListItem id={id} name={name} head={head} details={details}>
      <ErrorNotes id={id} table={table} skipped="definition" />
      {domain && <Legend domain={domain} />}
    </ListItem>
  );
}

/** The first colours, each as its tokens are drawn. */
function Legend({ domain }: { domain: Domain }): ReactElement {
  const size = domain.reduce((product, { colours }) => product * colours.length, 1);
  const listed = domain.length === 1 ? domain[0].colours.slice(0, COLOURS_LISTED) : [];
  return (
    <p className="colour-legend">
      {listed.map((colour) => {
        const disc = discFigures([colour], domain, { x: 8, y: 8 }, 7);
        return (
          <span key={colour}>
            {disc && (
              <svg viewBox="0 0 16 16" aria-hidden>
                {drawFigures(disc)}
              </svg>
            )}
            {colour}
          </span>
        );
      })}
      {(size > listed.length || size === 0) && (
        <span>{count(size, domain.length > 1 ? 'tuple' : 'colour')} in all</span>
      )}
    </p>
  );
}

function VariableItem({ item, table }: { item: ColourVariable; table: ColourTable }): ReactElement {
  const { id, name, domain } = item;
  const classes = useModel(({ colourClasses }) => colourClasses);
  const simple = classes.flatMap((one) => (table.classes.get(one.name)?.[1] ? [] : one.name));
  const head = (
    <>
      <NameField element={id} aria-label={`Name of ${name}`} />
      <label className="row">
        <span className="muted">in</span>
        <Select
          aria-label={`Class of ${name}`}
          data-field="domain"
          value={domain}
          options={nameOptions(simple, domain)}
          onChange={(chosen) =>
            changeFields('Change variable', ({ colourVariables }) => byId(colourVariables, id), { domain: chosen })
          }
        />
      </label>
    </>
  );
  return (
    <ListItem id={id} name={name} head={head} details={() => <DeleteButton item={item} label="Delete variable" />}>
      <ErrorNotes id={id} table={table} />
    </ListItem>
  );
}
