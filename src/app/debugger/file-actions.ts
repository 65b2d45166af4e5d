import type { GraphFormat } from '../../debugger/graph-file.ts';
import { openGraphFile, useDebuggerRequests } from '../stores/debugger-requests.ts';
import { getModel } from '../stores/document-store.ts';
import { download, fileStem } from '../ui/index.ts';
import { pickFile } from '../ui/pickers.ts';
import { shownToDot } from './graph/dot.ts';
import { figureOf } from './graph/picture.ts';
import { graphSources, shownGraphOf } from './graph/shown-graph.ts';
import { pictureToSvg } from './graph/svg.ts';
import { runJob } from './job-actions.ts';
import { get } from './store.ts';

function fileName(extension: string): string {
  return `${fileStem(useDebuggerRequests.getState().file?.name.replace(/\.rg$/i, '') ?? getModel().title)}.${extension}`;
}

export async function chooseGraphFile(): Promise<void> {
  const file = await pickFile('.rg');
  if (file) openGraphFile(file.name, file.bytes);
}

/** Explores the whole graph again in a job of its own, so that the export can be stopped. */
export function exportGraph(format: GraphFormat): Promise<void> {
  return runJob('Exporting', async (worker) => {
    const { graph, unbounded, fault } = await worker.call('analyse', false);
    if (!graph)
      throw new Error(`There is no whole graph to export. ${(unbounded ?? fault)?.message ?? 'The net holds fluid.'}`);
    download(fileName(format), await worker.call('graphFile', format));
  });
}

/** What the pane shows, in print colours. */
export function exportShown(format: 'svg' | 'dot'): void {
  const shown = shownGraphOf(graphSources(get()));
  if (format === 'dot') return download(fileName('dot'), shownToDot(shown));
  const { picture, box } = figureOf(shown);
  download(fileName('svg'), pictureToSvg(picture, box), 'image/svg+xml');
}
