import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { Figure } from '../../../formats/figure/figure.ts';
import { plotlyData, plotlyLayout, type PlotTheme } from './plotly-figure.ts';
import './plot.css';

type Plotly = typeof import('plotly.js');

async function loadPlotly(): Promise<Plotly> {
  return (await import('plotly.js-cartesian-dist-min')).default;
}

const CONFIG = { displayModeBar: false, showTips: false, doubleClick: 'autosize' } as const;

interface PlotProps {
  figure: Figure;
  /** Called with the index of the design whose mark is clicked. */
  onPick?: (index: number) => void;
}

/** Draws a figure in the current theme, at the size of its parent. Plotly is fetched when the first one is shown. */
export function Plot({ figure, onPick }: PlotProps): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [plotly, setPlotly] = useState<Plotly>();
  const [unavailable, setUnavailable] = useState(false);
  const [view, setView] = useState({ width: 0, height: 0, theme: 0 });

  useEffect(() => {
    loadPlotly().then(
      (loaded) => setPlotly(() => loaded),
      () => setUnavailable(true),
    );
  }, []);

  useEffect(() => {
    const element = holder.current!;
    const size = new ResizeObserver(() => {
      setView((last) => ({ ...last, width: element.clientWidth, height: element.clientHeight }));
    });
    const theme = new MutationObserver(() => setView((last) => ({ ...last, theme: last.theme + 1 })));
    size.observe(element);
    theme.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    return () => {
      size.disconnect();
      theme.disconnect();
      plotly?.purge(element);
    };
  }, [plotly]);

  useEffect(() => {
    const element = holder.current!;
    if (!plotly || view.width < 10 || view.height < 10) return;
    // Figures that come faster than the screen draws are skipped.
    const frame = requestAnimationFrame(() => {
      const layout = plotlyLayout(figure, themeOf(element), view.width, view.height);
      // Panels that do not fit are scrolled to, by the keyboard too.
      if (layout.height! > view.height) element.tabIndex = 0;
      else element.removeAttribute('tabindex');
      void plotly.react(element, plotlyData(figure), layout, CONFIG).then((drawn) => {
        drawn.removeAllListeners?.('plotly_click');
        if (!onPick) return;
        drawn.on(
          'plotly_click',
          ({ points: [{ customdata }] }) => typeof customdata === 'number' && onPick(customdata),
        );
      });
    });
    return () => cancelAnimationFrame(frame);
  }, [plotly, figure, view, onPick]);

  return (
    <div className="plot">
      <div ref={holder} className="plot-canvas" role="img" aria-label={figure.title || figure.y.label} />
      {unavailable && <p role="alert">The plotting library could not be loaded. Reload the page to try again.</p>}
    </div>
  );
}

function themeOf(element: HTMLElement): PlotTheme {
  const style = getComputedStyle(element);
  return { text: style.color, grid: style.borderTopColor, font: style.fontFamily };
}
