import type { ComponentType } from 'react';
import { Canvas } from '../editor/Canvas.tsx';
import { ParametersPanel } from '../parameters/ParametersPanel.tsx';
import { ResultsPanel } from '../results/ResultsPanel.tsx';
import { useIsProgram } from '../stores/document-store.ts';
import type { DockTab, SideTab, View } from '../stores/workspace-store.ts';
import { withErrorBoundary, lazyPanel } from './ErrorBoundary.tsx';

const InputsPanel = lazyPanel('InputsPanel', () => import('../code/InputsPanel.tsx'));

/** The feature that fills each region of the workspace. Those that the first screen does not show load on demand. */
export const PANELS: Record<View | SideTab | DockTab | 'help', ComponentType> = {
  drawing: withErrorBoundary(Canvas),
  code: lazyPanel('CodeView', () => import('../code/CodeView.tsx')),
  debugger: lazyPanel('DebuggerView', () => import('../debugger/DebuggerView.tsx')),
  diagram: lazyPanel('DiagramView', () => import('../diagram/DiagramView.tsx')),
  inspector: lazyPanel('Inspector', () => import('../editor/Inspector.tsx')),
  help: lazyPanel('HelpPanel', () => import('../help/HelpPanel.tsx')),
  parameters: withErrorBoundary(function ParametersOrInputs() {
    return useIsProgram() ? <InputsPanel /> : <ParametersPanel />;
  }),
  measures: lazyPanel('MeasuresPanel', () => import('../measures/MeasuresPanel.tsx')),
  analysis: lazyPanel('AnalysisPanel', () => import('../analysis/AnalysisPanel.tsx')),
  outline: lazyPanel('Outline', () => import('../editor/Outline.tsx')),
  results: withErrorBoundary(ResultsPanel),
  plots: lazyPanel('PlotsPanel', () => import('../plots/PlotsPanel.tsx')),
  studies: lazyPanel('StudiesPanel', () => import('../studies/StudiesPanel.tsx')),
  simulation: lazyPanel('SimulationPanel', () => import('../simulation/SimulationPanel.tsx')),
  elements: lazyPanel('ElementTable', () => import('../editor/ElementTable.tsx')),
  problems: lazyPanel('Problems', () => import('../editor/Problems.tsx')),
  console: lazyPanel('Console', () => import('../code/Console.tsx')),
};
