import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode } from 'react';
import { readPreference, writePreference } from '../stores/preferences.ts';

const KEY_STEP = 24;

/** By the edge that is dragged: the axis, which way along it the pane grows, and the keys that grow and shrink it. */
const EDGES = {
  right: { extent: 'width', pointer: 'clientX', sign: 1, keys: ['ArrowRight', 'ArrowLeft'] },
  left: { extent: 'width', pointer: 'clientX', sign: -1, keys: ['ArrowLeft', 'ArrowRight'] },
  top: { extent: 'height', pointer: 'clientY', sign: -1, keys: ['ArrowUp', 'ArrowDown'] },
} as const;

export interface PaneProps {
  /** Its class, and the name under which its size is remembered. */
  name: string;
  /** Its class, if that is not its name. */
  className?: string;
  label: string;
  edge: keyof typeof EDGES;
  initial: number;
  min: number;
  /** The most that it may take of its parent. */
  share: number;
  /** Takes its whole share, whatever size it was given. */
  maximized?: boolean;
  help?: string;
  /** The keys that move the focus among regions go to those inside it, and not to it. */
  holdsRegions?: boolean;
  children: ReactNode;
}

/** A region that is resized by dragging one edge, or with the arrow keys. A double click puts it back. */
export function Pane(props: PaneProps): ReactElement {
  const { name, className = name, label, edge, initial, min, share, maximized, help, holdsRegions, children } = props;
  const { extent, pointer, sign, keys } = EDGES[edge];
  const [chosen, setChosen] = useState<Record<string, number>>({});
  const size = chosen[name] ?? readPreference(`size.${name}`, initial);
  const pane = useRef<HTMLElement>(null);
  const grip = useRef({ at: 0, size: 0 });

  const shown = (): number => pane.current!.getBoundingClientRect()[extent];
  const resize = (wanted: number): void => {
    const max = pane.current!.parentElement!.getBoundingClientRect()[extent] * share;
    const next = Math.round(Math.max(min, Math.min(max, wanted)));
    setChosen({ ...chosen, [name]: next });
    writePreference(`size.${name}`, next);
  };
  const press = (event: PointerEvent): void => {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = { at: event[pointer], size: shown() };
  };
  const drag = (event: PointerEvent): void => {
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      resize(grip.current.size + sign * (event[pointer] - grip.current.at));
  };
  const step = (event: KeyboardEvent): void => {
    if (event.key !== keys[0] && event.key !== keys[1]) return;
    event.preventDefault();
    resize(shown() + (event.key === keys[0] ? KEY_STEP : -KEY_STEP));
  };

  const limit = `${share * 100}%`;
  return (
    <section
      ref={pane}
      className={`pane ${className}`}
      aria-label={label}
      data-edge={edge}
      data-help={help}
      data-region={holdsRegions ? undefined : true}
      tabIndex={-1}
      style={{ [extent]: maximized ? limit : `min(${size}px, ${limit})` }}
    >
      {children}
      {!maximized && (
        <div
          className="splitter nokey"
          role="separator"
          tabIndex={0}
          aria-label={`Resize: ${label}`}
          aria-orientation={extent === 'width' ? 'vertical' : 'horizontal'}
          aria-valuenow={size}
          aria-valuemin={min}
          aria-valuemax={Math.max(size, Math.round(share * (extent === 'width' ? innerWidth : innerHeight)))}
          onPointerDown={press}
          onPointerMove={drag}
          onKeyDown={step}
          onDoubleClick={() => resize(initial)}
        />
      )}
    </section>
  );
}
