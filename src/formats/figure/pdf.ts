import fontkit from '@cantoo/fontkit';
import {
  clip,
  degrees,
  endPath,
  LineJoinStyle,
  PDFDocument,
  popGraphicsState,
  pushGraphicsState,
  rectangle,
  rgb,
  setLineJoin,
  type Color,
  type PDFFont,
  type PDFPage,
} from '@cantoo/pdf-lib';
// Arimo has the widths of Arial and Helvetica, which the SVG names.
import fontData from '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?inline';
import { ModelError } from '../../lang/model-error.ts';
import type { Figure } from './figure.ts';
import { layOutFigure } from './layout.ts';
import { INK } from './marks.ts';
import { shapesOf, type Path, type Text } from './shapes.ts';
import { SCRIPT } from './typeset.ts';

/** One page of the figure's size, in vectors, with its font embedded as publishers require. */
export async function figureToPdf(figure: Figure): Promise<Uint8Array> {
  const layout = layOutFigure(figure);
  const document = await PDFDocument.create({ updateMetadata: false });
  document.setTitle(figure.title || figure.y.label);
  document.registerFontkit(fontkit);
  const font = await document.embedFont(fontData, { subset: true });
  const known = new Set(font.getCharacterSet());
  const page = document.addPage([layout.width, layout.height]);
  page.pushOperators(setLineJoin(LineJoinStyle.Round));
  for (const shape of shapesOf(layout)) {
    if ('path' in shape) drawPath(page, shape);
    else if ('runs' in shape) {
      const label = shape.runs.map(({ text }) => text).join('');
      const missing = [...label].find((letter) => !known.has(letter.codePointAt(0)!));
      if (missing)
        throw new ModelError(
          `The font of a PDF has no "${missing}", which is in "${label}". Export the plot as SVG or, in the app, as PNG.`,
        );
      drawText(page, shape, font, layout.fontSize);
    } else {
      const { left, top, width, height } = shape.clip;
      page.pushOperators(
        pushGraphicsState(),
        rectangle(left, layout.height - top - height, width, height),
        clip(),
        endPath(),
      );
      for (const path of shape.paths) drawPath(page, path);
      page.pushOperators(popGraphicsState());
    }
  }
  return document.save({ useObjectStreams: false });
}

function colourOf(hex: string): Color {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
  return rgb(red, green, blue);
}

function drawPath(page: PDFPage, { path, fill, opacity, stroke, width, dash }: Path): void {
  page.drawSvgPath(path, {
    x: 0,
    y: page.getHeight(),
    ...(fill && { color: colourOf(fill), opacity }),
    ...(stroke && { borderColor: colourOf(stroke), borderWidth: width, borderDashArray: dash }),
  });
}

function drawText(page: PDFPage, { runs, at, anchor, isUpright }: Text, font: PDFFont, em: number): void {
  const sizes = runs.map(({ script }) => (script ? SCRIPT.size * em : em));
  const widths = runs.map(({ text }, index) => font.widthOfTextAtSize(text, sizes[index]));
  let along = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((sum, width) => sum + width, 0);
  runs.forEach(({ text, script }, index) => {
    const drop = script ? SCRIPT[script] * em : 0;
    const [right, up] = isUpright ? [drop, along] : [along, -drop];
    page.drawText(text, {
      x: at[0] + right,
      y: page.getHeight() - at[1] + up,
      font,
      size: sizes[index],
      color: colourOf(INK),
      rotate: degrees(isUpright ? 90 : 0),
    });
    along += widths[index];
  });
}
