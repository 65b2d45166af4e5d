import { Download } from 'lucide-react';
import { lazy, Suspense, useState, type ReactElement } from 'react';
import { FIGURE_FORMATS } from '../../../formats/figure/export.ts';
import type { ExportStyle, Figure } from '../../../formats/figure/figure.ts';
import { toastError } from '../../stores/workspace-store.ts';
import { IconButton, Menu, type MenuItem } from '../index.ts';
import { exportFigure, exportFigureTable, exportForGnuplot } from '../outcome/exports.ts';

const FigureDialog = lazy(async () => ({ default: (await import('./FigureDialog.tsx')).FigureDialog }));

const FORMATS = ['pdf', 'svg', 'png', 'tex'] as const;

interface ExportMenuProps {
  label?: string;
  /** For the names of files. */
  name: string;
  figure: Figure | undefined;
  /** The figure with its curves in the order of a data file, if that is another. */
  indexed?: () => Figure;
  onStyle: (changes: ExportStyle) => void;
  before?: MenuItem[];
  after?: MenuItem[];
}

/** Saves a figure, at once or after a look at it. */
export function ExportMenu(props: ExportMenuProps): ReactElement {
  const { label = 'Export', name, figure, indexed, onStyle, before = [], after = [] } = props;
  const [isOpen, setOpen] = useState(false);
  const formats = FORMATS.map((format) => ({
    label: format === 'png' ? 'PNG' : FIGURE_FORMATS[format].label,
    save: () => void exportFigure(name, figure!, format).catch(toastError),
  }));
  const items: MenuItem[] = [
    ...before,
    { label: 'Figure for a paper or a slide…', onSelect: () => setOpen(true) },
    ...formats.map((format) => ({ label: `Plot as ${format.label}`, onSelect: format.save })),
    { label: 'Plot data as CSV', onSelect: () => exportFigureTable(name, figure!) },
    { label: 'Plot data for gnuplot', onSelect: () => exportForGnuplot(name, indexed?.() ?? figure!) },
    ...after,
  ];
  return (
    <>
      <Menu align="end" trigger={<IconButton icon={Download} label={label} disabled={!figure} />} items={items} />
      <Suspense>
        {isOpen && figure && (
          <FigureDialog figure={figure} formats={formats} onStyle={onStyle} onClose={() => setOpen(false)} />
        )}
      </Suspense>
    </>
  );
}
