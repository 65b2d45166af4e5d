import type { ReactElement } from 'react';

export function MeasuresPanel(): ReactElement {
  return <div />;
}
