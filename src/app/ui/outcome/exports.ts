import { figureTable } from '../../../formats/csv/figure-table.ts';
import { tableToCsvFile, type Table } from '../../../formats/csv/index.ts';
import { FIGURE_FORMATS } from '../../../formats/figure/export.ts';
import type { Figure } from '../../../formats/figure/figure.ts';
import { figureToGnuplot } from '../../../formats/gnuplot/index.ts';
import type { Report } from '../../../model/report.ts';
import { resultsTable } from '../../../report/tables.ts';
import { fingerprint, studyFingerprint } from '../../../study/fingerprint.ts';
import type { Outcome } from '../../../study/study-result.ts';
import { getModel } from '../../stores/document-store.ts';
import { useRunStore } from '../../stores/run-store.ts';
import { useStudyStore } from '../../stores/study-store.ts';
import { toast, toastError } from '../../stores/workspace-store.ts';
import { downloadPng } from '../download-png.ts';
import { download, fileStem } from '../index.ts';

/** In pixels: over 300 to the inch across two columns. */
const PNG_WIDTH = 2400;

function fileName(name: string, extension: string): string {
  return `${fileStem(`${getModel().title} ${name}`)}.${extension}`;
}

export function exportTable(name: string, table: Table): void {
  download(fileName(name, 'csv'), tableToCsvFile(table), 'text/csv');
}

export function exportResults({ results }: Report): void {
  exportTable('results', resultsTable(results));
}

export async function exportFigure(
  name: string,
  figure: Figure,
  extension: keyof typeof FIGURE_FORMATS | 'png',
): Promise<void> {
  if (extension === 'png')
    return downloadPng(`${getModel().title} ${name}`, await FIGURE_FORMATS.svg.write(figure), PNG_WIDTH);
  const { type, write } = FIGURE_FORMATS[extension];
  download(fileName(name, extension), await write(figure), type);
}

export function exportForGnuplot(name: string, figure: Figure): void {
  download(fileName(name, 'dat'), figureToGnuplot(figure), 'text/plain');
}

export function exportFigureTable(name: string, figure: Figure): void {
  exportTable(`${name} plot`, figureTable(figure));
}

/** The report shows the model as it is now, so it leaves out stale results. */
export function exportReport(): void {
  const model = getModel();
  const { report, reportOf } = useRunStore.getState();
  const { runs } = useStudyStore.getState();
  const candidates: [Outcome | undefined, boolean][] = [
    [report, reportOf === fingerprint(model)],
    ...model.studies.map((study): [Outcome | undefined, boolean] => {
      const run = runs.get(study.id);
      return [
        run?.result.points.length ? { ...run.result, study } : undefined,
        run?.resultOf === studyFingerprint(model, study),
      ];
    }),
  ];
  const outcomes = candidates.flatMap(([outcome, current]) => (current && outcome) || []);
  if (outcomes.length === 0)
    return void toast('Run the model or a study first: a report holds only current results.', { tone: 'warning' });
  if (candidates.some(([outcome, current]) => outcome && !current))
    toast('Stale results were left out of the report.', { tone: 'warning' });
  import('../../../report/document.ts')
    .then(({ writeReport }) => download(fileName('report', 'html'), writeReport(model, outcomes), 'text/html'))
    .catch(toastError);
}
