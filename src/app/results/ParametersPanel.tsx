import type { ReactElement } from 'react';

export function ParametersPanel(): ReactElement {
  return <div />;
}
