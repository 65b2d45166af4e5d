import type { ReactElement } from 'react';

export function PlotsPanel(): ReactElement {
  return <div />;
}
