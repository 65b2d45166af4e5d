import { EXPORT_FORMATS, type ExportFormat } from '../../formats/export-formats.ts';
import { serializeModel } from '../../model/file.ts';
import type { Model } from '../../model/schema.ts';
import { download, fileStem } from '../ui/index.ts';

export function fileNameOf({ title }: Model, format: ExportFormat = 'model'): string {
  return fileStem(title) + EXPORT_FORMATS[format].extensions[0];
}

/** The last resort, so it needs no worker and no code that is still to be fetched. */
export function downloadModel(model: Model): void {
  download(fileNameOf(model), serializeModel(model), EXPORT_FORMATS.model.mediaType);
}
