import type { ReactElement } from 'react';
import type { MarkingKind } from '../../../engine/structure/classify.ts';
import { Badge, type Tone } from '../../ui/index.ts';

const TONES: Record<MarkingKind, Tone> = {
  tangible: 'neutral',
  vanishing: 'accent',
  absorbing: 'danger',
  loop: 'warning',
};

export function KindBadge({ kind }: { kind: MarkingKind }): ReactElement {
  return <Badge tone={TONES[kind]}>{kind}</Badge>;
}
