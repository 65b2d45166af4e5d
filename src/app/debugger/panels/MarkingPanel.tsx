import { Route } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { keyOf } from '../../../debugger/marking.ts';
import type { MarkingView } from '../../../debugger/session.ts';
import { brief, markingText, PLACES_ON_A_LINE } from '../../../debugger/text.ts';
import { formatCount } from '../../../engine/reach/budget.ts';
import { Badge, IconButton, Notice } from '../../ui/index.ts';
import { find } from '../job-actions.ts';
import { useDebugger, useNet, useShownNodes } from '../store.ts';
import { fireOrAsk } from '../step-actions.ts';
import { KindBadge } from './KindBadge.tsx';

const ENABLED_LISTED = 200;
/** A marking of more characters may have to be scrolled, and so takes the focus. */
const SHORT_MARKING = 60;

/** The current marking, what can fire in it, and why the rest cannot. */
export function MarkingPanel(): ReactElement {
  const { places, unfolding } = useNet();
  const markingView = useDebugger((state) => state.markingView as MarkingView);
  const marking = useDebugger(({ trace, cursor }) => trace[cursor].marking);
  const facts = useDebugger((state) => state.facts.get(keyOf(marking)));
  const playing = useDebugger((state) => state.playing);
  const tokens = markingText(
    places.map(({ name }) => name),
    marking,
    PLACES_ON_A_LINE,
    unfolding,
  );
  return (
    <section className="debugger-marking" aria-label="Current marking" data-help="debugger#why-not">
      <div className="tabs-bar debugger-marking-bar">
        <p className="row grow" role="status" aria-label="Marking" aria-live={playing ? 'off' : 'polite'}>
          {facts && <strong>{facts.name} </strong>}
          <KindBadge kind={facts?.kind === 'loop' ? 'loop' : markingView.kind} />{' '}
          <span className="grow debugger-tokens" tabIndex={tokens.length > SHORT_MARKING ? 0 : undefined}>
            {tokens}
          </span>{' '}
          {facts?.probability !== undefined && <Badge tone="accent">P = {brief(facts.probability)}</Badge>}
        </p>
        {!places.some(({ fluid }) => fluid) && (
          <IconButton
            icon={Route}
            label="Find the shortest path to this marking"
            side="top"
            onClick={() => void find({ kind: 'marking', marking }, false)}
          />
        )}
      </div>
      <div className="pane-scroll">
        {markingView.error && <Notice tone="danger">{markingView.error}</Notice>}
        {markingView.halt && <Notice tone="warning">{markingView.halt}</Notice>}
        <Transitions markingView={markingView} />
      </div>
    </section>
  );
}

function Transitions({
  markingView: { exits, flowing, reasons, remaining },
}: {
  markingView: MarkingView;
}): ReactElement {
  const { transitions, unfolding } = useNet();
  const shown = useShownNodes();
  const asked = useDebugger((state) => state.asked);
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    list.current?.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: 'nearest' });
  }, [asked, reasons]);

  const able = new Set(exits.map(({ transition }) => transition));
  const enabled = [...new Set([...(shown?.transitions.filter((t) => able.has(t)) ?? []), ...able])];
  const detailOf = (t: number): string => {
    const { distribution } = transitions[t];
    const value = exits.reduce((sum, exit) => sum + (exit.transition === t ? exit.value : 0), 0);
    if (distribution === 'exponential' || distribution === 'immediate')
      return `${distribution === 'immediate' ? 'probability' : 'rate'} ${brief(value)}`;
    return remaining[t] === undefined ? distribution : `${distribution}, due in ${brief(remaining[t])}`;
  };
  const unlisted = transitions.length - Math.min(enabled.length, ENABLED_LISTED) - flowing.length - reasons.size;
  // Rows are keyed by their position in the list, so that the focus stays there from one marking to the next.
  return (
    <ul className="debugger-list debugger-transitions" aria-label="Transitions" ref={list}>
      {enabled.slice(0, ENABLED_LISTED).map((t, row) => (
        <li key={row}>
          <button type="button" data-enabled onClick={() => void fireOrAsk(t)}>
            <span className="visually-hidden">Fire </span>
            <span className="truncate">{transitions[t].name}</span> <span className="tabular">{detailOf(t)}</span>
          </button>
        </li>
      ))}
      {flowing.slice(0, ENABLED_LISTED).map((t) => (
        <li key={`flow ${t}`}>
          <div data-enabled>
            <span className="truncate">{transitions[t].name}</span>
            <span>flowing</span>
          </div>
        </li>
      ))}
      {[...reasons].map(([t, causes]) => (
        <li key={`idle ${t}`}>
          <button type="button" aria-pressed={t === asked} onClick={() => void fireOrAsk(t)}>
            <span className="truncate">{transitions[t].name}</span>{' '}
            <span>{causes.map(({ text }) => text).join(' ')}</span>
          </button>
        </li>
      ))}
      {unlisted > 0 && reasons.size > 0 && (
        <li className="muted debugger-note">
          And {formatCount(unlisted)} more: {unfolding?.subnets.length ? 'choose their copy, or ' : ''}click one on the
          net.
        </li>
      )}
    </ul>
  );
}
