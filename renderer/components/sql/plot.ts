import './language-tag';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Chart } from '../../../app/contract/chart';

/** In pixels. */
const LEGEND_HEIGHT = 34;
const LABEL_SPACE = 150;
const DATE_SPACE = 72;
const MAX_LABEL_LENGTH = 24;

const precise = new Intl.NumberFormat('en', { maximumSignificantDigits: 12 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 5 });

/** A canvas takes no CSS variables, so each is read when it is drawn. */
function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

function describeX({ labels, bin, time }: Chart, x: number): string {
  if (labels) return labels[x] ?? '';
  if (bin) return `${precise.format(x - bin / 2)} to under ${precise.format(x + bin / 2)}`;
  return time ? new Date(x * 1000).toLocaleString() : precise.format(x);
}

const DAY = '\n{YYYY}-{MM}-{DD}';
/** In uPlot's form: a tick's size in seconds, its label, and what a new year, month or day adds. */
const TIME_LABELS = [
  [31_536_000, '{YYYY}', null, null, null, null, null, null, 1],
  [2_419_200, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [86_400, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [60, '{HH}:{mm}', DAY, null, DAY, null, null, null, 1],
  [1, '{HH}:{mm}:{ss}', DAY, null, DAY, null, null, null, 1],
  [0.001, '{mm}:{ss}.{fff}', DAY, null, DAY, null, null, null, 1],
];

function optionsFor(chart: Chart): Omit<uPlot.Options, 'width' | 'height'> {
  const { labels, bin, xs } = chart;
  const isHistogram = chart.x === undefined;
  const xName = (isHistogram ? chart.y : chart.x) || 'row';
  const yName = isHistogram ? 'count' : chart.y;
  const colour = () => token('--series-0');
  const lines = { stroke: () => token('--border'), width: 1 };
  const axis = {
    stroke: () => token('--text-muted'),
    font: `${token('--text-xs')} ${token('--font-ui')}`,
    labelFont: `${token('--text-sm')} ${token('--font-ui')}`,
    labelSize: 18,
    grid: lines,
    ticks: lines,
  };
  const shorten = (label = '') =>
    label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label;
  const named: uPlot.Axis = {
    space: LABEL_SPACE,
    incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000],
    values: (_, ticks) => ticks.map((tick) => shorten(labels?.[tick])),
  };
  const margin = (bin ?? 1) * 0.6;
  const barScales: uPlot.Scales = {
    x: { time: false, range: [(xs[0] ?? 0) - margin, (xs.at(-1) ?? 0) + margin] },
    y: { range: (_, min, max) => [Math.min(min, 0) * 1.05, Math.max(max, 0) * 1.05 || 1] },
  };

  return {
    padding: [16, labels ? LABEL_SPACE / 2 : DATE_SPACE / 2, 0, 8],
    scales: isHistogram ? barScales : { x: { time: chart.time === true } },
    cursor: { y: false, drag: { x: !isHistogram } },
    axes: [
      {
        ...axis,
        label: xName,
        ...(labels && named),
        ...(chart.time && { values: TIME_LABELS, space: DATE_SPACE }),
        grid: { ...lines, show: !isHistogram },
      },
      {
        ...axis,
        label: yName,
        size: 60,
        values: (_, ticks) => ticks.map((tick) => compact.format(tick)),
      },
    ],
    series: [
      {
        label: xName,
        value: (_, x: number | null) => (x === null ? '–' : describeX(chart, x)),
      },
      {
        label: yName,
        value: (_, y: number | null) => (y === null ? '–' : precise.format(y)),
        stroke: colour,
        ...(isHistogram
          ? {
              fill: colour,
              paths: uPlot.paths.bars?.({ size: [0.85, 120] }),
              points: { show: false },
            }
          : { width: 1.5, points: { fill: colour } }),
      },
    ],
  };
}

/** Draws a chart that follows its element's size and the theme. Returns what removes it. */
export function drawChart(element: HTMLElement, chart: Chart): () => void {
  const size = () => ({
    width: element.clientWidth,
    height: Math.max(element.clientHeight - LEGEND_HEIGHT, 0),
  });
  const plot = new uPlot({ ...size(), ...optionsFor(chart) }, [chart.xs, chart.ys], element);
  const resizes = new ResizeObserver(() => plot.setSize(size()));
  resizes.observe(element);
  const themes = new MutationObserver(() => plot.redraw());
  themes.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return () => {
    resizes.disconnect();
    themes.disconnect();
    plot.destroy();
  };
}
