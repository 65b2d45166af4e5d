import type { ComponentType } from 'react';
import { Button } from '../ui/index.ts';
import { slot } from './Boundary.tsx';

const found = import.meta.glob('../*/Gallery.tsx');
const pending = (path: string): Promise<Record<string, ComponentType>> =>
  found[path]() as Promise<Record<string, ComponentType>>;

export const Canvas = slot('Canvas', () => import('../editor/Canvas.tsx'));
export const Inspector = slot('Inspector', () => import('../editor/Inspector.tsx'));
export const Outline = slot('Outline', () => import('../editor/Outline.tsx'));
export const ElementTable = slot('ElementTable', () => import('../editor/ElementTable.tsx'));
export const Problems = slot('Problems', () => import('../editor/Problems.tsx'));
export const ParametersPanel = slot('ParametersPanel', () => import('../results/ParametersPanel.tsx'));
export const MeasuresPanel = slot('MeasuresPanel', () => import('../results/MeasuresPanel.tsx'));
export const AnalysisPanel = slot('AnalysisPanel', () => import('../results/AnalysisPanel.tsx'));
export const ResultsPanel = slot('ResultsPanel', () => import('../results/ResultsPanel.tsx'));
export const PlotsPanel = slot('PlotsPanel', () => import('../results/PlotsPanel.tsx'));
export const StudiesPanel = slot('StudiesPanel', () => import('../results/StudiesPanel.tsx'));
export const SimulationPanel = slot('SimulationPanel', () => import('../simulation/SimulationPanel.tsx'));
export const CodeView = slot('CodeView', () => import('../code/CodeView.tsx'));
export const Console = slot('Console', () => import('../code/Console.tsx'));
export const DebuggerView = slot('DebuggerView', () => import('../debugger/DebuggerView.tsx'));
export const Gallery = slot('Gallery', () => pending('../gallery/Gallery.tsx'));
export const HelpPanel = slot('HelpPanel', () => import('../help/HelpPanel.tsx'));

export const RunButton = slot(
  'RunButton',
  () => import('../results/RunButton.tsx'),
  (message, retry) => (
    <Button variant="danger" title={message} onClick={retry}>
      Run failed to start
    </Button>
  ),
);

export const ProblemCount = slot(
  'ProblemCount',
  () => import('./ProblemCount.tsx'),
  () => null,
);
