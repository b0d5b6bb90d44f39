import { useState, type KeyboardEvent, type PointerEvent } from 'react';
import type { Preferences } from '../../../app/contract/logs-workspace';
import styles from './LogsPanel.module.css';
import { current, prefer, useLogs } from './store';

type Pane = keyof NonNullable<Preferences['sizes']>;

/** Sizes are in pixels. `grows` is the direction on its axis in which a pane gets larger. */
const PANES = {
  side: { label: 'Side panel width', axis: 'x', grows: -1, min: 230, usual: 260, max: 720 },
  detail: { label: 'Entry height', axis: 'y', grows: -1, min: 80, usual: 170, max: 900 },
  timeline: { label: 'Timeline height', axis: 'y', grows: 1, min: 20, usual: 50, max: 320 },
} as const;
const KEYS: Record<'x' | 'y', Record<string, number>> = {
  x: { ArrowLeft: -16, ArrowRight: 16 },
  y: { ArrowUp: -16, ArrowDown: 16 },
};

function remember(pane: Pane, size: number): void {
  prefer({ sizes: { ...current().state?.preferences.sizes, [pane]: size } });
}

/** A pane's size, and the edge to drag it by, which goes inside the pane. A double click resets it. */
export function useResizer(pane: Pane, usual: number = PANES[pane].usual) {
  const { label, axis, grows, min, max } = PANES[pane];
  const stored = useLogs(({ state }) => state?.preferences.sizes?.[pane]);
  const [drag, setDrag] = useState<{ origin: number; size: number }>();
  const size = drag?.size ?? stored ?? usual;
  const within = (wanted: number) => Math.round(Math.min(Math.max(wanted, min), max));
  const along = ({ clientX, clientY }: PointerEvent) => grows * (axis === 'x' ? clientX : clientY);

  function onKeyDown(event: KeyboardEvent): void {
    const step = KEYS[axis][event.key];
    if (!step) return;
    event.preventDefault();
    remember(pane, within(size + grows * step));
  }

  const edge = (
    <div
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={axis === 'x' ? 'vertical' : 'horizontal'}
      aria-valuenow={size}
      aria-valuemin={min}
      aria-valuemax={max}
      data-pane={pane}
      className={styles.edge}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ origin: along(event) - size, size });
      }}
      onPointerMove={(event) =>
        drag && setDrag({ ...drag, size: within(along(event) - drag.origin) })
      }
      onLostPointerCapture={() => {
        remember(pane, size);
        setDrag(undefined);
      }}
      onDoubleClick={() => remember(pane, usual)}
      onKeyDown={onKeyDown}
    />
  );
  return { size, edge };
}
