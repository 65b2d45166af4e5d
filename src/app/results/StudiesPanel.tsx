import type { ReactElement } from 'react';

export function StudiesPanel(): ReactElement {
  return <div />;
}
