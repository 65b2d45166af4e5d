import type { ReactElement } from 'react';
import { useProblems } from '../editor/problems-store.ts';
import { Badge } from '../ui/index.ts';

export function ProblemCount(): ReactElement | undefined {
  const problems = useProblems();
  if (problems.length === 0) return undefined;
  return <Badge tone={problems[0].severity === 'error' ? 'danger' : 'warning'}>{problems.length}</Badge>;
}
