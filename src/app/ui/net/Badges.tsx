import { memo, useEffect, useRef, useState, type ReactElement, type RefObject } from 'react';
import { useShallow, useViewportStore } from '@xyflow/react';
import { BADGE_FONT, type Badge } from '../../../model/geometry/badges.ts';
import { encloses, overlapArea, type Box } from '../../../model/geometry/plane.ts';
import { Sheet } from './layers.tsx';
import { boxWithin, onScreen } from './viewport.ts';

/** Where toolbars and other floating panels lie over the stage, in its pixels. */
function useCovered(inside: RefObject<Element | null>): Box[] {
  const [covered, setCovered] = useState<Box[]>([]);
  useEffect(() => {
    const frame = inside.current?.closest('.canvas, .net-view');
    if (!frame) return undefined;
    const panels = (): Element[] => [...frame.querySelectorAll('.floating')];
    const sizes = new ResizeObserver(() => setCovered(panels().map((panel) => boxWithin(panel, frame))));
    const watch = (): void => {
      sizes.disconnect();
      for (const element of [frame, ...panels()]) sizes.observe(element);
    };
    const arrivals = new MutationObserver(watch);
    arrivals.observe(frame, { childList: true });
    for (const footer of frame.querySelectorAll('.canvas-footer')) arrivals.observe(footer, { childList: true });
    watch();
    return () => [sizes, arrivals].forEach((observer) => observer.disconnect());
  }, [inside]);
  return covered;
}

const BadgeFigure = memo(function BadgeFigure({ box, text }: Badge): ReactElement {
  return (
    <g className="net-badge">
      <rect {...box} rx={box.height / 2} />
      <text x={box.x + box.width / 2} y={box.y + box.height / 2 + BADGE_FONT * 0.35} fontSize={BADGE_FONT}>
        {text}
      </text>
    </g>
  );
});

/** Short texts beside nodes. One shows whole or not at all, since a part of a number reads as another number. */
export function Badges({ badges }: { badges: Badge[] }): ReactElement {
  const group = useRef<SVGGElement>(null);
  const covered = useCovered(group);
  const whole = useViewportStore(
    useShallow(({ transform: [x, y, zoom], width, height }) =>
      badges.filter((badge) => {
        const box = onScreen(badge.box, { x, y, zoom });
        return encloses({ x: 0, y: 0, width, height }, box) && covered.every((panel) => overlapArea(panel, box) === 0);
      }),
    ),
  );
  return (
    <Sheet>
      <g ref={group}>
        {whole.map((badge) => (
          <BadgeFigure key={badge.id} {...badge} />
        ))}
      </g>
    </Sheet>
  );
}
