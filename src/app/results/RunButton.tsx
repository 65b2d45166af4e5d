import type { ReactElement } from 'react';

export function RunButton(): ReactElement {
  return <div />;
}
