import { Download, Ellipsis, FolderOpen, X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { useShallow } from 'zustand/shallow';
import { useDebuggerRequests } from '../stores/debugger-requests.ts';
import { toastError } from '../stores/workspace-store.ts';
import { Button, IconButton, Menu, optionsOf, Segmented, Select, type MenuItem, type Option } from '../ui/index.ts';
import { chooseGraphFile, exportGraph, exportShown } from './file-actions.ts';
import './graph/graph.css';
import { GraphCanvas } from './graph/GraphCanvas.tsx';
import { GraphFooter } from './graph/GraphFooter.tsx';
import { graphSources, shownGraphOf } from './graph/shown-graph.ts';
import { ConditionField } from './panels/ConditionField.tsx';
import { colouredCondition, lookUpFacts, refresh, reportFailure } from './step-actions.ts';
import { get, set, useDebugger, type Colouring, type DebuggerState, type GraphScope } from './store.ts';
import { callOn } from './workers.ts';

const TYPING_PAUSE_MS = 300;

const COLOURINGS = optionsOf<Colouring>({
  none: 'No shading',
  probability: 'By probability',
  condition: 'By a condition',
});

const EXPORTS: MenuItem[] = [
  { label: 'What is shown, as a picture (.svg)', onSelect: () => exportShown('svg') },
  { label: 'What is shown, for Graphviz (.dot)', onSelect: () => exportShown('dot') },
  'separator',
  { label: 'Whole graph for SPNP (.rg)', onSelect: () => void exportGraph('rg') },
  { label: 'Whole graph for Graphviz (.dot)', onSelect: () => void exportGraph('dot') },
];

function choose(options: Partial<DebuggerState>): void {
  set(options);
  void refresh();
}

function moreItems(): MenuItem[] {
  const { tree, hideVanishing, scope, net } = get();
  const disabled = scope === 'classes';
  return [
    { label: 'Unfold into a tree', checked: tree && !disabled, disabled, onSelect: () => choose({ tree: !tree }) },
    {
      label: 'Hide vanishing markings',
      checked: hideVanishing && !disabled,
      disabled: disabled || !net?.transitions.some(({ distribution }) => distribution === 'immediate'),
      onSelect: () => choose({ hideVanishing: !hideVanishing }),
    },
    'separator',
    {
      label: 'Open a reachability graph (.rg)…',
      icon: FolderOpen,
      onSelect: () => chooseGraphFile().catch(toastError),
    },
  ];
}

/** Keeps the map in step with the explored graph and with the user's choices. */
function useMap(): void {
  const overview = useDebugger((state) => state.overview);
  const solved = useDebugger((state) => state.solved);
  const condition = useDebugger(colouredCondition);
  const classes = useDebugger(({ scope }) => scope === 'classes');
  const start = useDebugger(({ outcome }) => outcome?.replayFrom);
  const trace = useDebugger((state) => (start === undefined ? undefined : state.trace));
  useEffect(() => {
    if (!overview?.explored) return set({ map: undefined });
    let isWanted = true;
    const update = async (): Promise<void> => {
      const path = trace?.slice(start).map(({ marking }) => marking);
      const map = await callOn('analyzer', 'map', { condition, classes, path });
      if (map.classes) await lookUpFacts(true);
      if (isWanted) set({ map });
    };
    update().catch(reportFailure);
    return () => void (isWanted = false);
  }, [overview, solved, condition, classes, start, trace]);
}

export function GraphPane(): ReactElement {
  useMap();
  const sources = useDebugger(useShallow(graphSources));
  const shown = useMemo(() => shownGraphOf(sources), [sources]);
  const { scope, colouring, markingView } = sources;
  const { subgraph } = shown.view;
  const file = useDebuggerRequests((requests) => requests.file);
  const scopes: Option<GraphScope>[] = [
    { value: 'nearby', label: 'Nearby' },
    { value: 'whole', label: 'Whole', disabled: !markingView?.fitsWhole },
    { value: 'classes', label: 'Classes' },
  ];
  return (
    <>
      <div className="toolbar debugger-graph-bar">
        <Segmented
          label="Show"
          options={scopes}
          value={scope === 'classes' ? scope : subgraph.whole ? 'whole' : 'nearby'}
          onChange={(value) => choose({ scope: value })}
        />
        <Select
          className="debugger-colouring"
          aria-label="Colour the markings"
          options={COLOURINGS}
          value={colouring}
          onChange={(value) => choose({ colouring: value, colourCondition: get().colourCondition || get().condition })}
        />
        {colouring === 'condition' && <ColourCondition />}
        {file && (
          <Button
            icon={X}
            className="debugger-graph-extra"
            aria-label={`Close ${file.name}`}
            onClick={() => useDebuggerRequests.setState({ file: undefined })}
          >
            {file.name}
          </Button>
        )}
        <div className="debugger-buttons">
          <Menu align="end" trigger={<IconButton icon={Download} label="Export the graph" />} items={EXPORTS} />
          <Menu align="end" trigger={<IconButton icon={Ellipsis} label="More graph options" />} items={moreItems} />
        </div>
      </div>
      <GraphCanvas shown={shown} />
      <GraphFooter shown={shown} />
      <ChosenArc isDrawn={!shown.isFolded} />
    </>
  );
}

function ColourCondition(): ReactElement {
  const [text, setText] = useState(get().colourCondition);
  const error = useDebugger(({ markingView, map }) =>
    [markingView?.holding, map?.holding].find((holding) => typeof holding === 'string'),
  );
  useEffect(() => {
    if (text === get().colourCondition) return undefined;
    const timer = setTimeout(() => choose({ colourCondition: text }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return (
    <div className="grow debugger-graph-extra">
      <ConditionField aria-label="Colour where" value={text} onChange={setText} error={error} />
    </div>
  );
}

/** Says what the canvas shows by colour: to a screen reader, and to everyone where classes hide the arc. */
function ChosenArc({ isDrawn }: { isDrawn: boolean }): ReactElement {
  const text = useDebugger(({ graph, chosenArc, facts, playing }) => {
    if (!graph || chosenArc === undefined || playing) return '';
    const { label, to } = graph.subgraph.arcs[chosenArc];
    const target = facts.get(graph.subgraph.nodes[to].key)?.name ?? graph.labels[to].lines.join(' ');
    return `Arc ${graph.exits.indexOf(chosenArc) + 1} of ${graph.exits.length}: ${label}, to ${target}`;
  });
  return (
    <p className={isDrawn ? 'visually-hidden' : 'debugger-footer'} role="status" aria-label="Chosen arc">
      {text}
    </p>
  );
}
