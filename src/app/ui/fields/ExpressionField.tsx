import {
  lazy,
  Suspense,
  useContext,
  useId,
  useMemo,
  useRef,
  type ComponentProps,
  type ComponentType,
  type ReactElement,
} from 'react';
import type { FieldSite } from '../../../model/check-expression.ts';
import { addColourVariable } from '../../../model/edits/colours.ts';
import { addParameter } from '../../../model/edits/nodes.ts';
import type { ExpressionScope } from '../../../model/expressions.ts';
import type { Submodel } from '../../../model/schema.ts';
import { functionsOf, useCheckStore } from '../../stores/check-store.ts';
import { change, useModel } from '../../stores/document-store.ts';
import { showSideTab } from '../../stores/workspace-store.ts';
import { Fitted } from '../Fitted.tsx';
import { useFieldControl } from '../index.ts';
import type { FieldProblem } from './check-field.ts';
import type { CompletionListProps } from './CompletionList.tsx';
import { FieldErrors } from './field-errors.ts';
import './fields.css';
import { useChecks } from './use-checks.ts';
import { useCompletion } from './use-completion.ts';

// If the fetch fails, the field works without the list.
const CompletionList = lazy<ComponentType<CompletionListProps>>(async () => ({
  default: (await import('./CompletionList.tsx').catch(() => undefined))?.CompletionList ?? (() => null),
}));

export interface ExpressionFieldProps extends Omit<ComponentProps<'textarea'>, 'value' | 'onChange' | 'ref'> {
  value: string;
  /** Called at every keystroke, so give `change` a `merge` key. */
  onChange: (text: string) => void;
  /** What it may read. The default is the marking. */
  scope?: ExpressionScope;
  /** It is a measure's line, so the operators are offered. */
  isMeasure?: boolean;
  /** Where it is read. That makes it a multiset, or with a class as the owner a definition. */
  site?: FieldSite;
  /** Whether it may be blank. */
  optional?: boolean;
  /** The name by which `reveal(id, field)` finds it: the `field` of model/expressions.ts. */
  field?: string;
  /** An error that the caller knows of, shown if the text has none of its own. */
  error?: string;
  /** The model whose names it uses, if that is not the open one. */
  model?: Submodel;
}

/** A copy of the text lies under the field. It carries the underline, and gives the field its height. */
function Underlay({ text, problem }: { text: string; problem: FieldProblem | undefined }): ReactElement {
  const { start, end } = problem?.span ?? { start: 0, end: 0 };
  return (
    <div className="expression-underlay" aria-hidden>
      {text.slice(0, start)}
      {problem && <mark data-severity={problem.severity}>{text.slice(start, end) || '\u00a0'}</mark>}
      {text.slice(end)}
      {'\u200b'}
    </div>
  );
}

function declare({ missingParameter, missingVariable: variable }: FieldProblem, integer: boolean): void {
  if (variable) change('Add variable', (draft) => addColourVariable(draft, variable.name, variable.domain));
  else change('Add parameter', (draft) => addParameter(draft, missingParameter!, integer));
  showSideTab('parameters');
}

/** A field for an expression. It underlines errors and completes names as one types. Put it in a `Field`, or give it an `aria-label`. */
export function ExpressionField(props: ExpressionFieldProps): ReactElement {
  const {
    value,
    onChange,
    scope = 'marking',
    isMeasure,
    site,
    optional,
    field,
    error,
    model: given,
    className = '',
    onKeyDown,
    onBlur,
    ...rest
  } = props;
  const model = useModel((open) => given ?? open);
  const input = useRef<HTMLTextAreaElement>(null);
  const [listId, noteId] = [useId(), useId()];
  const diagnosed = useContext(FieldErrors);
  const functions = useCheckStore((check) => (given ? undefined : functionsOf(check)));
  const control = useFieldControl();
  const completion = useCompletion(
    (complete, text, caret) => complete(text, caret, scope, model, [...(functions?.keys() ?? [])], isMeasure, site),
    onChange,
  );
  const checks = useChecks();
  const problem = useMemo(
    () => (optional && value.trim() === '' ? undefined : checks?.checkField(value, scope, model, functions, site)),
    [value, optional, scope, model, functions, site, checks],
  );
  const isNumber = /^\s*-?[\d.]+(e[-+]?\d+)?\s*$/i.test(value);
  const isOpen = completion.items.length > 0;
  const message = problem?.message ?? error ?? diagnosed.get(field);
  const severity = problem?.severity ?? 'error';

  return (
    <div className={`expression ${className}`}>
      <div className="expression-box" data-number={isNumber || undefined}>
        <Underlay text={value} problem={problem} />
        <textarea
          ref={input}
          className="input"
          rows={1}
          value={value}
          data-field={field}
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          {...control}
          aria-invalid={(message !== undefined && severity === 'error') || control['aria-invalid']}
          aria-describedby={message ? noteId : control['aria-describedby']}
          aria-autocomplete="list"
          aria-controls={isOpen ? listId : undefined}
          aria-activedescendant={completion.active >= 0 ? `${listId}-${completion.active}` : undefined}
          onChange={({ target }) => {
            onChange(target.value.replaceAll('\n', ' '));
            completion.open(target);
          }}
          onKeyDown={(event) => {
            if (completion.pressKey(event)) {
              event.preventDefault();
              return event.stopPropagation();
            }
            if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey) event.preventDefault();
            onKeyDown?.(event);
          }}
          onBlur={(event) => {
            completion.close();
            onBlur?.(event);
          }}
          {...rest}
        />
        {isNumber && <Fitted text={value} overField />}
      </div>
      <Suspense>
        {isOpen && (
          <CompletionList
            id={listId}
            anchor={input}
            state={completion}
            onPick={(index) => completion.accept(input.current!, index)}
          />
        )}
      </Suspense>
      {message && (
        <p hidden={isOpen} id={noteId} className="expression-note" data-severity={severity}>
          {message}{' '}
          {(problem?.missingParameter || problem?.missingVariable) && !given && (
            <button
              type="button"
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => declare(problem, field === 'count' || field === 'definition' || !!site?.multisetOf)}
            >
              Add it
            </button>
          )}
        </p>
      )}
    </div>
  );
}
