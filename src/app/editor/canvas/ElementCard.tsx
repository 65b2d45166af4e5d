import { Tooltip } from 'radix-ui';
import { Fragment, useState, type ReactElement } from 'react';
import { useViewport } from '@xyflow/react';
import { constantValue } from '../../../lang/expression/evaluate.ts';
import { attributesOf } from '../../../model/edits/attributes.ts';
import { findElement, titleOf, type Element } from '../../../model/edits/elements.ts';
import { boxAround } from '../../../model/geometry/plane.ts';
import type { Scene } from '../../../model/geometry/scene.ts';
import type { Model } from '../../../model/schema.ts';
import { useModel } from '../../stores/document-store.ts';
import { useParameterValues } from '../../stores/parameter-values.ts';
import { kindOf } from '../describe.ts';
import { getEditor } from '../editor-store.ts';
import { useProblems } from '../problems-store.ts';

const GAP = 16;

/** Every attribute, with the value of a formula that reads parameters alone. */
function rowsOf(
  model: Model,
  { kind, item }: Element,
  values: ReadonlyMap<string, number>,
): [label: string, text: string][] {
  const rows = attributesOf(model, item.id).map(({ label, text }): [string, string] => {
    const value = Number.isNaN(Number(text)) ? constantValue(text, values) : undefined;
    return [label, value === undefined || !Number.isFinite(value) ? text : `${text} = ${Number(value.toPrecision(6))}`];
  });
  if (kind === 'place') rows.unshift(['Domain', item.domain ?? '']);
  if (kind === 'place' && item.fluid) rows.push(['Thresholds', item.thresholds.join(', ')]);
  if (kind === 'transition' && !['exponential', 'immediate', 'flow'].includes(item.law))
    rows.push(['Memory', item.policy.toUpperCase()]);
  return rows.filter(([, text]) => text.trim() !== '');
}

export function ElementCard({ id, scene }: { id: string; scene: Scene }): ReactElement | undefined {
  const model = useModel();
  const values = useParameterValues();
  const problems = useProblems().filter(({ owner }) => owner.id === id);
  const { x, y, zoom } = useViewport();
  const [pointer] = useState(() => getEditor().pointer);
  const element = findElement(model, id);
  if (!element || !pointer || element.kind === 'annotation') return undefined;
  const box = scene.nodes.get(id)?.box ?? boxAround(pointer, 0, 0);
  const spot = { left: x + box.x * zoom, top: y + box.y * zoom, width: box.width * zoom, height: box.height * zoom };
  return (
    <Tooltip.Root open>
      <Tooltip.Trigger asChild>
        <span className="canvas-card-anchor" style={spot} />
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content
          className="canvas-card floating"
          side="right"
          align="start"
          sideOffset={GAP}
          collisionPadding={8}
        >
          <p>
            <strong>{titleOf(model, element)}</strong> <span className="muted">{kindOf(element)}</span>
          </p>
          <dl>
            {rowsOf(model, element, values).map(([label, text]) => (
              <Fragment key={label}>
                <dt>{label}</dt>
                <dd className="mono">{text}</dd>
              </Fragment>
            ))}
          </dl>
          {'description' in element.item && element.item.description && <p>{element.item.description}</p>}
          {problems.map(({ severity, message }, i) => (
            <p key={i} className="expression-note" data-severity={severity}>
              {message}
            </p>
          ))}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
