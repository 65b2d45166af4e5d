import type { Figure } from './figure.ts';

export interface FigureFormat {
  label: string;
  type: string;
  write: (figure: Figure) => Promise<string | Uint8Array>;
}

/** By extension, for the app and the command. Each writer is fetched when it is first used. */
export const FIGURE_FORMATS = {
  pdf: {
    label: 'PDF',
    type: 'application/pdf',
    write: async (figure) => (await import('./pdf.ts')).figureToPdf(figure),
  },
  svg: { label: 'SVG', type: 'image/svg+xml', write: async (figure) => (await import('./svg.ts')).figureToSvg(figure) },
  tex: {
    label: 'pgfplots',
    type: 'application/x-tex',
    write: async (figure) => (await import('./pgfplots.ts')).figureToPgfplots(figure),
  },
} satisfies Record<string, FigureFormat>;
