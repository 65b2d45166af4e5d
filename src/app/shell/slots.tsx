import { Canvas as BareCanvas } from '../editor/Canvas.tsx';
import { Inspector as BareInspector } from '../editor/Inspector.tsx';
import { ParametersPanel as BareParametersPanel } from '../results/ParametersPanel.tsx';
import { ResultsPanel as BareResultsPanel } from '../results/ResultsPanel.tsx';
import { RunButton as BareRunButton } from '../results/RunButton.tsx';
import { Button } from '../ui/index.ts';
import { guarded, slot } from './Boundary.tsx';
import { ProblemCount as BareProblemCount } from './ProblemCount.tsx';

export const Canvas = guarded(BareCanvas);
export const Inspector = guarded(BareInspector);
export const Outline = slot('Outline', () => import('../editor/Outline.tsx'));
export const ElementTable = slot('ElementTable', () => import('../editor/ElementTable.tsx'));
export const Problems = slot('Problems', () => import('../editor/Problems.tsx'));
export const ParametersPanel = guarded(BareParametersPanel);
export const MeasuresPanel = slot('MeasuresPanel', () => import('../results/MeasuresPanel.tsx'));
export const AnalysisPanel = slot('AnalysisPanel', () => import('../results/AnalysisPanel.tsx'));
export const ResultsPanel = guarded(BareResultsPanel);
export const PlotsPanel = slot('PlotsPanel', () => import('../results/PlotsPanel.tsx'));
export const StudiesPanel = slot('StudiesPanel', () => import('../results/StudiesPanel.tsx'));
export const SimulationPanel = slot('SimulationPanel', () => import('../simulation/SimulationPanel.tsx'));
export const CodeView = slot('CodeView', () => import('../code/CodeView.tsx'));
export const Console = slot('Console', () => import('../code/Console.tsx'));
export const DebuggerView = slot('DebuggerView', () => import('../debugger/DebuggerView.tsx'));
export const Gallery = slot('Gallery', () => import('../gallery/Gallery.tsx'));
export const HelpPanel = slot('HelpPanel', () => import('../help/HelpPanel.tsx'));

export const RunButton = guarded(BareRunButton, (message, retry) => (
  <Button variant="danger" title={message} onClick={retry}>
    Run failed to start
  </Button>
));

export const ProblemCount = guarded(BareProblemCount, () => null);
