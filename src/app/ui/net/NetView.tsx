import { Maximize } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  type KeyboardEvent,
  type ReactElement,
  type SyntheticEvent,
} from 'react';
import { ReactFlowProvider, useReactFlow, type Viewport } from '@xyflow/react';
import { shallow } from 'zustand/shallow';
import { boundsWithBadges, placeBadges } from '../../../model/geometry/badges.ts';
import { pathData } from '../../../model/geometry/curve.ts';
import { isPlace } from '../../../model/geometry/outline.ts';
import { grow, type Box } from '../../../model/geometry/plane.ts';
import { buildScene, type Drawing, type Scene } from '../../../model/geometry/scene.ts';
import { amountInPlace, type ColouredTokens } from '../../../model/geometry/tokens.ts';
import { IconButton } from '../index.ts';
import { Badges } from './Badges.tsx';
import { Net, Sheet } from './layers.tsx';
import { addAppearance, type Appearance, type Appearances } from './appearance.ts';
import { Stage } from './Stage.tsx';
import { showsAll, useResize, viewportToFit } from './viewport.ts';

export interface FiringAnimation {
  /** The transition's id. */
  transition: string;
  /** A new key plays the animation again. */
  key: string | number;
  /** How long it lasts. */
  ms: number;
}

/** Elements are given by their ids throughout. */
export interface NetViewProps {
  model: Drawing;
  /** The accessible name. */
  label: string;
  /** Tokens, or the level of a fluid place. A place that is left out shows its initial marking. */
  tokens?: ReadonlyMap<string, number>;
  /** The tokens of coloured places. */
  colours?: ReadonlyMap<string, ColouredTokens>;
  /** The level at which a fluid place is drawn full. */
  bounds?: ReadonlyMap<string, number>;
  enabled?: readonly string[];
  /** Nodes and arcs. */
  highlighted?: readonly string[];
  badges?: ReadonlyMap<string, string>;
  /** Tokens travel along this transition's arcs. */
  firing?: FiringAnimation;
  /** It is part of a page that scrolls, so it leaves the wheel to the page. */
  inPage?: boolean;
  onPlaceClick?: (id: string) => void;
  onTransitionClick?: (id: string) => void;
}

function appearancesOf(scene: Scene, props: NetViewProps): Appearances {
  const appearances = new Map<string, Appearance>();
  for (const { id, source } of scene.nodes.values()) {
    if (isPlace(source) ? props.onPlaceClick : props.onTransitionClick)
      addAppearance(appearances, id, { button: 'clickable' });
  }
  for (const [id, amount] of props.tokens ?? []) {
    addAppearance(appearances, id, {
      content: amountInPlace(amount),
      colours: props.colours?.get(id),
      fullness: amount / (props.bounds?.get(id) ?? Infinity),
    });
  }
  for (const id of props.enabled ?? [])
    addAppearance(appearances, id, { emphasis: 'enabled', button: props.onTransitionClick && 'focusable' });
  for (const id of props.highlighted ?? []) addAppearance(appearances, id, { emphasis: 'highlighted' });
  return appearances;
}

/** Tokens run along the input arcs in the first half of the time, and along the output arcs in the second. */
function TravellingTokens({
  scene,
  firing: { transition, key, ms },
}: {
  scene: Scene;
  firing: FiringAnimation;
}): ReactElement {
  const arcs = [...scene.arcs.values()].filter((arc) => arc.source.transition === transition && arc.style === 'plain');
  return (
    <Sheet>
      {arcs.map(({ id, source, curve }) => {
        const timing = {
          animationDuration: `${ms / 2}ms`,
          animationDelay: `${source.kind === 'output' ? ms / 2 : 0}ms`,
        };
        return (
          <circle
            key={`${key} ${id}`}
            className="net-travelling-token"
            r={5}
            style={{ offsetPath: `path('${pathData(curve)}')`, ...timing }}
          />
        );
      })}
    </Sheet>
  );
}

function FittedNet(props: NetViewProps): ReactElement {
  const { subnets, places, transitions, arcs, annotations, display } = props.model;
  // Every subnet is open, so that each of its nodes can be seen and clicked.
  const scene = useMemo(
    () =>
      buildScene({
        subnets: subnets.map((subnet) => ({ ...subnet, collapsed: false })),
        places,
        transitions,
        arcs,
        annotations,
        display,
      }),
    [subnets, places, transitions, arcs, annotations, display],
  );
  const frame = useRef<HTMLDivElement>(null);
  const { getViewport, setViewport } = useReactFlow();
  const badges = useMemo(() => placeBadges(scene, props.badges ?? new Map()), [scene, props.badges]);
  const fitted = useRef<Viewport>(undefined);

  const whole = (): Box => ({ x: 0, y: 0, width: frame.current!.clientWidth, height: frame.current!.clientHeight });
  const fit = (): void => {
    fitted.current = viewportToFit(boundsWithBadges(scene, badges), grow(whole(), -24));
    void setViewport(fitted.current);
  };
  const makeRoom = useEffectEvent(() => {
    if (shallow(fitted.current, getViewport()) && !showsAll(boundsWithBadges(scene, badges), getViewport(), whole()))
      fit();
  });
  useEffect(() => makeRoom(), [badges]);
  const refit = useEffectEvent(fit);
  useResize(frame, fit);
  useEffect(() => refit(), [scene]);

  const activate = (event: SyntheticEvent): void => {
    const node = scene.nodes.get((event.target as Element).closest<SVGElement>('[data-id]')?.dataset.id ?? '');
    if (!node) return;
    event.preventDefault();
    (isPlace(node.source) ? props.onPlaceClick : props.onTransitionClick)?.(node.id);
  };
  const pressKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' || event.key === ' ') activate(event);
  };
  const sheets = (
    <>
      <Net scene={scene} appearances={appearancesOf(scene, props)} />
      {props.badges && <Badges badges={badges} />}
      {props.firing && <TravellingTokens scene={scene} firing={props.firing} />}
    </>
  );
  return (
    <div className="net-view" ref={frame}>
      <Stage
        sheets={sheets}
        aria-label={props.label}
        paneDragThreshold={4}
        {...(props.inPage && { panOnScroll: false, zoomOnScroll: false, preventScrolling: false })}
        onInit={fit}
        onClick={activate}
        onKeyDown={pressKey}
      />
      <IconButton
        className="net-view-fit floating"
        icon={Maximize}
        label="Fit the net in the view"
        side="right"
        onClick={fit}
      />
    </div>
  );
}

/** A net that cannot be edited, in a given marking. It fills its parent, and fits the net to it. */
export function NetView(props: NetViewProps): ReactElement {
  return (
    <ReactFlowProvider>
      <FittedNet {...props} />
    </ReactFlowProvider>
  );
}
