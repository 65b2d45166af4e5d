import type { ReactElement } from 'react';

export function AnalysisPanel(): ReactElement {
  return <div />;
}
