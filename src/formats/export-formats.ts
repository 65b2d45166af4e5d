/** What `writeModel` can write. A file gets the first of a format's extensions. */
export const EXPORT_FORMATS = {
  model: { label: 'SPN Studio model', extensions: ['.spn.json', '.json'], mediaType: 'application/json' },
  cspl: { label: 'CSPL program', extensions: ['.c'], mediaType: 'text/x-c' },
  typescript: { label: 'TypeScript', extensions: ['.ts', '.mts'], mediaType: 'text/plain' },
  pnml: { label: 'PNML', extensions: ['.pnml'], mediaType: 'application/xml' },
  pnpro: { label: 'GreatSPN project', extensions: ['.PNPRO'], mediaType: 'application/xml' },
  svg: { label: 'SVG picture', extensions: ['.svg'], mediaType: 'image/svg+xml' },
  tikz: { label: 'TikZ picture', extensions: ['.tex', '.tikz'], mediaType: 'text/x-tex' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export function exportFormatOf(name: string): ExportFormat | undefined {
  return (Object.keys(EXPORT_FORMATS) as ExportFormat[]).find((format) =>
    EXPORT_FORMATS[format].extensions.some((extension) => name.toLowerCase().endsWith(extension.toLowerCase())),
  );
}

export function unknownFormatMessage(name: string): string {
  const known = Object.values(EXPORT_FORMATS).map(({ extensions }) => extensions[0]);
  return `The extension of ${name} names no format that can be written. Use one of ${known.join(', ')}.`;
}

export function holdsPrograms(format: ExportFormat): boolean {
  return format === 'model' || format === 'cspl' || format === 'typescript';
}
