import { sketch } from '../../../engine/net/testing/sketch.ts';
import { Session } from '../session.ts';
import { openSubject } from '../subject.ts';

export const open = (spec) => openSubject({ model: sketch(spec) });

/** What the debugger shows in a marking, the initial one by default. */
export function look(subject, { marking = subject.walk.initial, ...question } = {}) {
  const session = new Session(subject, 1);
  const sight = session.look({ position: { marking }, behind: [], hideVanishing: false, watches: [], ...question });
  return { ...sight, scene: sight.scene ?? session.wholeScene(question.hideVanishing ?? false) };
}
