import { ZoomOut } from 'lucide-react';
import { useState, type PointerEvent } from 'react';
import type { Histogram, LogsState } from '../../../../app/contract/logs';
import { Button } from '../../../components/Button';
import { Segmented } from '../../../components/Form';
import { classes, formatCount, formatDuration } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { goTo, narrow, perform, TIMELINE_BARS } from '../commands';
import { formatAmount } from '../numbers';
import { useResizer } from '../Resizer';
import { useSummary } from '../side/summary';
import { logs, updateWorkspace, useLogs } from '../store';
import { timeRange } from '../time';
import { FieldLines, LINES } from './FieldLines';
import { layersOf, sumOf, type Layer } from './layers';
import styles from './Timeline.module.css';

export type Stacking = 'level' | 'source';

const STACKINGS = [
  { value: 'level', label: 'Level' },
  { value: 'source', label: 'Source' },
] as const;
/** Lines need more height than bars, in pixels. */
const PLOT_HEIGHT = 96;
/** In hundredths of the height: one error among thousands of entries must still be seen. */
const MIN_SEGMENT = 3;
/** A pointer that moved less than this share of the width has clicked. */
const CLICK_SHARE = 0.005;

function Bars({ layers, bars }: { layers: Layer[]; bars: number }) {
  const totals = Array.from({ length: bars }, (_, bar) =>
    layers.reduce((sum, { counts }) => sum + (counts[bar] ?? 0), 0),
  );
  const scale = 92 / Math.max(...totals, 1);
  const tops = totals.map(() => 100);
  const paths = layers.map(({ counts }) =>
    counts.map((count, bar) => {
      if (count === 0) return '';
      const height = Math.max(count * scale, MIN_SEGMENT);
      const top = (tops[bar] = (tops[bar] ?? 0) - height);
      return `M${bar + 0.08} ${top}h.84v${height}h-.84z`;
    }),
  );
  return (
    <svg viewBox={`0 0 ${bars} 100`} preserveAspectRatio="none" aria-hidden>
      {layers.map(({ name, color }, at) => (
        <path key={name} d={paths[at]?.join('')} fill={color} />
      ))}
    </svg>
  );
}

function band(from: number, to: number) {
  const [left, right] = [Math.max(Math.min(from, to), 0), Math.min(Math.max(from, to), 1)];
  return { left: `${left * 100}%`, width: `${(right - left) * 100}%` };
}

/** Where the rows in the viewport are. */
function InSight({ histogram }: { histogram: Histogram }) {
  const { from, to } = useLogs(({ visible }) => visible);
  const share = (time: number) => (time - histogram.from) / (histogram.to - histogram.from);
  if (from === undefined || to === undefined) return null;
  return <div className={styles.inSight} style={band(share(from), share(to))} />;
}

interface TimelineProps {
  state: LogsState;
  histogram: Histogram;
  by: Stacking;
  onBy: (by: Stacking) => void;
}

/** Entries over time. Drag to zoom to a span; click to jump. */
export function Timeline({ state, histogram, by, onBy }: TimelineProps) {
  const [pointer, setPointer] = useState<{ at: number; from?: number }>();
  const { from, to, step } = histogram;
  const { zone, span, plotted } = state.workspace;
  const { size, edge } = useResizer('timeline', plotted ? PLOT_HEIGHT : undefined);
  const measured = useSummary(
    logs.fieldNumbers,
    plotted ? { name: plotted, bars: TIMELINE_BARS } : undefined,
    state,
  );
  const numbers = plotted ? measured.value : undefined;
  const bars = Math.round((to - from) / step);
  const layers = layersOf(histogram, state);
  const timeAt = (share: number) => Math.round(from + share * (to - from));
  const bar = pointer && Math.min(Math.floor(pointer.at * bars), bars - 1);

  function shareOf({ currentTarget, clientX }: PointerEvent): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return Math.min(Math.max((clientX - left) / width, 0), 1);
  }

  function release(event: PointerEvent) {
    const [start, end] = [pointer?.from, shareOf(event)];
    setPointer({ at: end });
    if (start === undefined) return;
    if (Math.abs(end - start) < CLICK_SHARE)
      attempt(goTo({ kind: 'time', time: from + (bar ?? 0) * step }));
    else
      narrow({
        span: { from: timeAt(Math.min(start, end)), to: timeAt(Math.max(start, end)) },
      });
  }

  const [first, last] =
    bar === undefined ? [from, to] : [from + bar * step, from + (bar + 1) * step];
  const spread =
    bar === undefined ? numbers : numbers?.bars[Math.floor((first - numbers.from) / numbers.step)];
  const legend = numbers
    ? LINES.map((line) => ({
        ...line,
        figure: spread ? formatAmount(spread[line.name], numbers.kind) : '–',
      }))
    : layers.map((layer) => ({
        ...layer,
        figure: formatCount(bar === undefined ? sumOf(layer.counts) : (layer.counts[bar] ?? 0)),
      }));

  function choose(choice: Stacking | 'field'): void {
    if (choice === 'field') return;
    onBy(choice);
    if (plotted) updateWorkspace({ plotted: '' });
  }

  return (
    <section className={styles.timeline} aria-label="Timeline">
      <div
        className={classes('row', styles.caption, by === 'source' && !numbers && styles.ofSources)}
      >
        <span className={styles.range}>{timeRange(first, last, zone, step < 1e6)}</span>
        {span && (
          <Button icon={ZoomOut} onClick={() => perform('zoomOut')}>
            Zoom out
          </Button>
        )}
        <ul className={classes('grow', styles.legend)}>
          {legend.map(({ name, color, figure }) => (
            <li key={name}>
              <i style={{ background: color }} />
              <span className="truncate">{name}</span>&nbsp;{figure}
            </li>
          ))}
          {numbers === null && <li>{plotted} has no numbers here</li>}
        </ul>
        {plotted && measured.status}
        <Segmented<Stacking | 'field'>
          label="Stack by"
          value={plotted ? 'field' : by}
          choices={plotted ? [...STACKINGS, { value: 'field', label: plotted }] : STACKINGS}
          onChange={choose}
        />
      </div>
      <div
        role="img"
        aria-label={`Entries in bars of ${formatDuration(step / 1000)}. Drag to zoom, click to jump.`}
        className={classes(styles.chart, Boolean(numbers) && styles.behindLines)}
        style={{ height: size }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setPointer({ at: shareOf(event), from: shareOf(event) });
        }}
        onPointerMove={(event) => setPointer({ ...pointer, at: shareOf(event) })}
        onPointerUp={release}
        onPointerLeave={() => setPointer(undefined)}
      >
        <Bars layers={layers} bars={bars} />
        {numbers && <FieldLines numbers={numbers} histogram={histogram} />}
        <InSight histogram={histogram} />
        {pointer && bar !== undefined && (
          <div
            className={styles.chosen}
            style={
              pointer.from === undefined
                ? band(bar / bars, (bar + 1) / bars)
                : band(pointer.from, pointer.at)
            }
          />
        )}
      </div>
      {edge}
    </section>
  );
}
