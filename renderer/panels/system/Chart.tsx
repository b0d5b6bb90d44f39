import { useState, type PointerEvent } from 'react';
import { HISTORY_MS } from '../../../app/contract/system';
import { classes, formatDuration } from '../../lib/format';
import { Card } from './Card';
import styles from './Chart.module.css';
import type { Measure, Point } from './history';

/** Lines differ by their dashes as well as by their colours. */
const DASHES = [undefined, '5 3', '2 3'];
/** The drawing is this many units wide and high, and is stretched to fit. */
const SIZE = 1000;
/** A young history gets a shorter span, so that it does not huddle at the right edge. */
const SHORT_SPANS_MS = [30_000, 60_000];

export interface ChartKind {
  title: string;
  lines: { measure: Measure; label: string; color: string }[];
  format: (value: number) => string;
}

interface ChartProps {
  kind: ChartKind;
  points: Point[];
  /** The top of the scale, unless the values pass it. */
  top: number;
  note?: string;
  /** For one line in little room: the top of the scale is not shown. */
  small?: boolean;
}

type Run = [x: number, y: number][];

/** The unbroken stretches of one measure. */
function runsOf(points: Point[], measure: Measure, xOf: (point: Point) => number, max: number) {
  const runs: Run[] = [[]];
  for (const point of points) {
    const value = point[measure];
    if (value === undefined) runs.push([]);
    else runs.at(-1)?.push([xOf(point), Math.round(SIZE * (1 - value / max))]);
  }
  return runs.filter((run) => run.length > 1);
}

const lineOf = (run: Run) => `M${run.join('L')}`;
const areaUnder = (run: Run) => `${lineOf(run)}V${SIZE}H${run[0]?.[0] ?? 0}Z`;

/** A rolling chart. Its legend shows the latest values, or those under the pointer. */
export function Chart({ kind: { title, lines, format }, points, top, note, small }: ChartProps) {
  const [pointerX, setPointerX] = useState<number>();
  const values = lines.flatMap(({ measure }) => points.map((point) => point[measure] ?? 0));
  const max = Math.max(top, ...values);
  const now = points.at(-1)?.at ?? 0;
  const spanMs = SHORT_SPANS_MS.find((ms) => ms >= now - (points[0]?.at ?? now)) ?? HISTORY_MS;
  const span = `last ${spanMs / 1000} s`;
  const xOf = ({ at }: Point) => Math.round(SIZE * (1 - (now - at) / spanMs));
  const pointed = pointerX === undefined ? undefined : points.find((one) => xOf(one) >= pointerX);
  const shown = pointed ?? points.at(-1);

  function follow({ clientX, currentTarget }: PointerEvent) {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointerX(((clientX - left) / width) * SIZE);
  }

  return (
    <Card
      title={title}
      note={pointed && pointed.at < now ? `${formatDuration(now - pointed.at)} ago` : note}
    >
      <dl className={classes(styles.legend, small && styles.low)}>
        {lines.map(({ measure, label, color }, index) => (
          <div key={measure}>
            <dt className={small ? 'visually-hidden' : styles.small}>
              <svg aria-hidden width="13" height="2">
                <path d="M0,1H13" stroke={color} strokeWidth="2" strokeDasharray={DASHES[index]} />
              </svg>
              {label}
            </dt>
            <dd>{shown?.[measure] === undefined ? '–' : format(shown[measure])}</dd>
          </div>
        ))}
      </dl>
      <div className={classes(styles.small, styles.scale)}>
        <span>{span}</span>
        {!small && <span>{format(max)}</span>}
      </div>
      <svg
        role="img"
        aria-label={`${title} over the ${span}`}
        className={classes(styles.plot, small && styles.low)}
        viewBox={`0 0 ${SIZE} ${SIZE}`}
        preserveAspectRatio="none"
        onPointerMove={follow}
        onPointerLeave={() => setPointerX(undefined)}
      >
        {lines.map(({ measure, color }, index) => {
          const runs = runsOf(points, measure, xOf, max);
          return (
            <g key={measure}>
              {index === 0 && <path d={runs.map(areaUnder).join('')} fill={color} opacity="0.12" />}
              <path d={runs.map(lineOf).join('')} stroke={color} strokeDasharray={DASHES[index]} />
            </g>
          );
        })}
        {pointed && <path d={`M${xOf(pointed)},0V${SIZE}`} stroke="var(--border-strong)" />}
      </svg>
    </Card>
  );
}
