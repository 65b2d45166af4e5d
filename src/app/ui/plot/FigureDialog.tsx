import { useMemo, type ReactElement } from 'react';
import { DEFAULT_SIZE, FIGURE_SIZES, type ExportStyle, type Figure } from '../../../formats/figure/figure.ts';
import { figureToSvg } from '../../../formats/figure/svg.ts';
import { attempt } from '../../../lang/expression/numbers.ts';
import { ModelError } from '../../../lang/model-error.ts';
import { Button, Checkbox, Dialog, Notice, Segmented, Select } from '../index.ts';

interface FigureDialogProps {
  figure: Figure;
  formats: { label: string; save: () => void }[];
  onStyle: (changes: ExportStyle) => void;
  onClose: () => void;
}

const SIZES = Object.entries(FIGURE_SIZES).map(([value, { label }]) => ({
  value: value as keyof typeof FIGURE_SIZES,
  label,
}));
const USUAL_FONTS = [6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 24, 28];

/** Shows a figure as it will be exported. */
export function FigureDialog({ figure, formats, onStyle, onClose }: FigureDialogProps): ReactElement {
  const { size = DEFAULT_SIZE, fontSize = FIGURE_SIZES[size].fontSize, blackAndWhite = false } = figure;
  const svg = useMemo(() => attempt(() => figureToSvg(figure)), [figure]);
  const fonts = [...new Set([...USUAL_FONTS, fontSize])].sort((a, b) => a - b);
  const footer = formats.map(({ label, save }, index) => (
    <Button
      key={label}
      variant={index === 0 ? 'primary' : 'default'}
      disabled={svg instanceof ModelError}
      onClick={save}
    >
      {label}
    </Button>
  ));
  return (
    <Dialog title="Figure" size="medium" help="results#figures" footer={footer} onClose={onClose}>
      <div className="figure-style">
        <Segmented
          label="Size"
          value={size}
          options={SIZES}
          onChange={(chosen) => onStyle({ size: chosen, fontSize: undefined })}
        />
        <Select
          aria-label="Font size"
          value={String(fontSize)}
          options={fonts.map((points) => ({ value: String(points), label: `${points} pt` }))}
          onChange={(points) => onStyle({ fontSize: Number(points) })}
        />
        <Checkbox
          label="Black and white"
          checked={blackAndWhite}
          onChange={(checked) => onStyle({ blackAndWhite: checked })}
        />
      </div>
      {svg instanceof ModelError ? (
        <Notice tone="danger">{svg.message}</Notice>
      ) : (
        <img
          className="figure-preview"
          alt="The figure as it will be saved"
          src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
        />
      )}
    </Dialog>
  );
}
