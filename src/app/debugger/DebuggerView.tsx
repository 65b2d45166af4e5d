import type { ReactElement } from 'react';

export function DebuggerView(): ReactElement {
  return <section aria-label="Debugger" />;
}
