import { useMemo, useState, type ReactElement } from 'react';
import type { Marking } from '../../debugger/marking.ts';
import type { NetSummary } from '../../debugger/session.ts';
import { brief, counted, multisetText } from '../../debugger/text.ts';
import type { DrawnNode, Unfolding } from '../../engine/net/definition.ts';
import { formatCount } from '../../engine/reach/budget.ts';
import { hasColours } from '../../model/colours.ts';
import type { ColouredTokens } from '../../model/geometry/tokens.ts';
import type { Model } from '../../model/schema.ts';
import { useDebuggerRequests } from '../stores/debugger-requests.ts';
import { toast } from '../stores/workspace-store.ts';
import { EmptyState } from '../ui/index.ts';
import { NetView } from '../ui/net/NetView.tsx';
import { BindingMenu } from './BindingMenu.tsx';
import { CopyBar } from './CopyBar.tsx';
import { set, useDebugger, useNet, useShownNodes, type Highlight } from './store.ts';
import { fireOrAsk } from './step-actions.ts';

const LONGEST_BADGE = 30;

type Kind = 'places' | 'transitions';

/** The drawing's ids by the net's names and indices. All the copies of a node have the same id. */
interface Ids extends Record<Kind, string[]> {
  names: Record<Kind, Map<string, string>>;
}

function identify(drawing: Model, net: NetSummary): Ids {
  const idsOf = (kind: Kind, origins?: { drawn: number }[]): string[] => {
    const byName = new Map(drawing[kind].map(({ id, name }) => [name, id]));
    return net[kind].map(
      ({ name }, at) => byName.get(origins ? net.unfolding![kind][origins[at].drawn].name : name) ?? '',
    );
  };
  const ids = {
    places: idsOf('places', net.unfolding?.placeOrigins),
    transitions: idsOf('transitions', net.unfolding?.transitionOrigins),
  };
  const named = (kind: Kind): Map<string, string> => new Map(net[kind].map(({ name }, at) => [name, ids[kind][at]]));
  return { ...ids, names: { places: named('places'), transitions: named('transitions') } };
}

/** What the other copies hold: the total of each place, and how many copies of each transition can fire. */
function totalBadges(
  { places, transitions, subnets }: Unfolding,
  ids: Ids,
  marking: Marking,
  enabled: number[],
): [string, string][] {
  const replicated = ({ subnet, count }: DrawnNode): boolean => count > 0 && subnets[subnet]?.count > 1;
  return [
    ...places.filter(replicated).map(({ first, count }): [string, string] => {
      const total = marking.slice(first, first + count).reduce((sum, amount) => sum + amount, 0);
      return [ids.places[first], `Σ ${Number.isInteger(total) ? formatCount(total) : brief(total)}`];
    }),
    ...transitions.filter(replicated).flatMap(({ first, count }): [string, string][] => {
      const able = enabled.filter((t) => t >= first && t < first + count).length;
      return able > 0 ? [[ids.transitions[first], `${formatCount(able)} of ${formatCount(count)}`]] : [];
    }),
  ];
}

/** What each coloured place holds among these flat places, by its id. */
function coloursHeld(
  { placeOrigins }: Unfolding,
  ids: Ids,
  marking: Marking,
  shown: number[],
): Map<string, ColouredTokens> {
  const held = new Map<string, ColouredTokens>();
  for (const place of shown) {
    const [id, { colours }, count] = [ids.places[place], placeOrigins[place], marking[place]];
    if (!colours || count === 0) continue;
    if (!held.has(id)) held.set(id, []);
    held.get(id)!.push({ colours, count });
  }
  return held;
}

function colourBadge(tokens: ColouredTokens): string {
  const text = multisetText(tokens.slice(0, LONGEST_BADGE));
  return text.length <= LONGEST_BADGE || tokens.length === 1 ? text : counted(tokens.length, 'colour');
}

export function NetPane(): ReactElement {
  const drawing = useDebugger((state) => state.drawing);
  const net = useNet();
  const file = useDebuggerRequests((requests) => requests.file);
  const fits = !file || net.places.every((place) => drawing?.places.some(({ name }) => name === place.name));
  return (
    <section className="debugger-net" aria-label="Net" data-help="debugger#the-token-game">
      {!!net.unfolding?.subnets.length && <CopyBar unfolding={net.unfolding} />}
      {drawing && fits ? (
        <LiveNet drawing={drawing} net={net} />
      ) : file ? (
        <EmptyState title="This graph has no net beside it">
          Open the model that {file.name} came from, and then the graph again, to see the two in step.
        </EmptyState>
      ) : (
        <EmptyState title="Drawing the program's net…" />
      )}
    </section>
  );
}

function LiveNet({ drawing, net }: { drawing: Model; net: NetSummary }): ReactElement {
  const ids = useMemo(() => identify(drawing, net), [drawing, net]);
  const marking = useDebugger(({ frame, trace, cursor }) => (frame ?? trace[cursor]).marking);
  const markingView = useDebugger((state) => state.markingView);
  const asked = useDebugger((state) => state.asked);
  const firing = useDebugger((state) => state.firing);
  const highlight = useDebugger((state) => state.highlight);

  const shown = useShownNodes() ?? { places: [...net.places.keys()], transitions: [...net.transitions.keys()] };
  const shownPlaces = new Set(shown.places);
  const shownTransitions = new Set(shown.transitions);
  const [choosing, setChoosing] = useState<string>();
  const bindingsOf = (id: string): number[] => shown.transitions.filter((t) => ids.transitions[t] === id);
  const fireShown = (id: string): void => {
    const bindings = bindingsOf(id);
    const canFire = new Set(markingView?.exits.map(({ transition }) => transition));
    if (bindings.length === 0) {
      if (hasColours(drawing))
        toast('It can never fire: no colours that its places may hold satisfy its arcs and its guard.');
    } else if (bindings.length > 1 && bindings.some((t) => canFire.has(t))) {
      set({ playing: false });
      setChoosing(id);
    } else {
      // The session explains first the binding that is nearest to firing.
      const explained = [asked ?? -1, ...(markingView?.reasons.keys() ?? [])];
      void fireOrAsk(explained.find((t) => bindings.includes(t)) ?? bindings[0]);
    }
  };

  const enabled = [...(markingView?.exits.map(({ transition }) => transition) ?? []), ...(markingView?.flowing ?? [])];
  const reasons = (asked !== undefined && markingView?.reasons.get(asked)) || [];
  const blamed = reasons.flatMap(({ places, transitions }) => [
    ...places.map((place) => ids.places[place]),
    ...transitions.map((transition) => ids.transitions[transition]),
  ]);
  const marked = highlight && markedBy(highlight, ids.names);
  const nodes = new Set(
    marked?.keys() ?? (asked !== undefined && reasons.length > 0 ? [ids.transitions[asked], ...blamed] : []),
  );
  const arcs = drawing.arcs.filter(({ place, transition, kind }) =>
    marked
      ? kind !== 'inhibitor' && (nodes.has(place) || nodes.has(transition))
      : kind !== 'output' && nodes.has(place) && transition === ids.transitions[asked ?? -1],
  );
  const badges = [...(marked ?? [])].flatMap(([id, badge]): [string, string][] => (badge ? [[id, badge]] : []));
  // A place that is to blame in another copy is named, since the drawing shows the tokens of this one.
  const elsewhere = reasons.flatMap(({ places }) => (places.length === 1 && !shownPlaces.has(places[0]) ? places : []));
  const culprits = elsewhere
    .toReversed()
    .map((place): [string, string] => [ids.places[place], `${net.places[place].name}: ${brief(marking[place])}`]);
  const held = net.unfolding && coloursHeld(net.unfolding, ids, marking, shown.places);
  const totals = new Map(net.unfolding && !marked ? totalBadges(net.unfolding, ids, marking, enabled) : []);
  for (const [id, tokens] of held && !marked ? held : [])
    totals.set(id, colourBadge(tokens) + (totals.has(id) ? `, ${totals.get(id)}` : ''));
  // A place with no copies holds nothing, whatever its initial marking.
  const empty = (net.unfolding ? drawing.places : []).map(({ id }): [string, number] => [id, 0]);
  return (
    <>
      <NetView
        model={drawing}
        label="The net in the current marking"
        tokens={
          new Map([...empty, ...shown.places.map((place): [string, number] => [ids.places[place], marking[place]])])
        }
        colours={held && new Map(drawing.places.map(({ id }) => [id, held.get(id) ?? []]))}
        bounds={new Map(shown.places.map((place) => [ids.places[place], net.places[place].bound]))}
        enabled={enabled.filter((t) => shownTransitions.has(t)).map((t) => ids.transitions[t])}
        highlighted={[...nodes, ...arcs.map(({ id }) => id)]}
        badges={new Map([...totals, ...(marked ? [] : culprits), ...badges])}
        firing={
          firing && shownTransitions.has(firing.transition)
            ? { ...firing, transition: ids.transitions[firing.transition] }
            : undefined
        }
        onTransitionClick={fireShown}
      />
      {choosing !== undefined && (
        <BindingMenu
          key={choosing}
          id={choosing}
          bindings={bindingsOf(choosing)}
          onClose={() => setChoosing(undefined)}
        />
      )}
    </>
  );
}

/** Badges by id. */
function markedBy(highlight: Highlight, names: Ids['names']): Map<string, string | undefined> {
  const kinds = ['places', 'transitions'] as const;
  return new Map(
    kinds.flatMap((kind) =>
      (highlight[kind] ?? []).map(([name, badge]) => [names[kind].get(name) ?? '', badge] as const),
    ),
  );
}
