import { ModelError } from '../../lang/model-error.ts';
import { download, fileStem } from './download.ts';

/** Pixels for each of the drawing's, which gives about 300 dots an inch in print. */
const PNG_SCALE = 3;

/** Browsers refuse larger canvases. */
const MAX_SIDE = 16_000;
const MAX_PIXELS = 64e6;

async function rasterize(svg: string, pixelsAcross?: number): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const { width, height } = image;
  const wanted = pixelsAcross ? pixelsAcross / width : PNG_SCALE;
  const scale = Math.min(wanted, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  const context = canvas.getContext('2d');
  if (!context) throw new ModelError('The browser cannot make a picture of this size. Export it as SVG.');
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

export async function downloadPng(title: string, svg: string, pixelsAcross?: number): Promise<void> {
  download(`${fileStem(title)}.png`, await rasterize(svg, pixelsAcross));
}
