import { HISTORY_MS, type CpuTime, type Traffic, type Vitals } from '../../../app/contract/system';

/** Readings further apart than this have a pause between them, which the charts leave blank. */
const PAUSE_MS = 7500;

export type Measure =
  | 'cpu'
  | 'load1'
  | 'load5'
  | 'load15'
  | 'memory'
  | 'swap'
  | 'disk'
  | 'read'
  | 'written'
  | 'received'
  | 'sent';

/** The CPU is in percent, memory in bytes, and traffic in bytes a second. */
export type Point = { at: number } & Partial<Record<Measure, number>>;

export interface History {
  latest: Vitals;
  /** The reading before it, unless a pause lies between. */
  previous?: Vitals;
  points: Point[];
}

/** A device that has just appeared, or whose counter started over, adds nothing. */
function moved(before: Traffic[], now: Traffic[], way: 'in' | 'out'): number {
  return now.reduce((sum, device) => {
    const earlier = before.find(({ name }) => name === device.name) ?? device;
    return sum + Math.max(device[way] - earlier[way], 0);
  }, 0);
}

function busyPercent(before: CpuTime, now: CpuTime): number {
  const busy = (now.busy - before.busy) / (now.total - before.total || Infinity);
  return Math.min(Math.max(busy, 0), 1) * 100;
}

export function busyCores({ latest, previous }: History): (number | undefined)[] {
  return latest.cpu.each.map((now, index) => {
    const before = previous?.cpu.each[index];
    return before && busyPercent(before, now);
  });
}

/** Puts an empty point into each pause. */
export function withPauses(points: Point[]): Point[] {
  return points.flatMap((point, index) =>
    point.at - (points[index - 1] ?? point).at > PAUSE_MS ? [{ at: point.at - 1 }, point] : [point],
  );
}

function ratesBetween(before: Vitals, now: Vitals): Omit<Point, 'at'> {
  const seconds = (now.at - before.at) / 1000;
  return {
    cpu: busyPercent(before.cpu, now.cpu),
    read: moved(before.disks, now.disks, 'in') / seconds,
    written: moved(before.disks, now.disks, 'out') / seconds,
    received: moved(before.networks, now.networks, 'in') / seconds,
    sent: moved(before.networks, now.networks, 'out') / seconds,
  };
}

export function extend(history: History | undefined, now: Vitals): History {
  const { at, load: [load1, load5, load15] = [], memory } = now;
  const swap = memory.swapTotal > 0 ? memory.swapUsed : undefined;
  const levels = { at, load1, load5, load15, memory: memory.total - memory.free, swap };
  // The clock can be set back.
  if (!history || at < history.latest.at) return { latest: now, points: [levels] };
  if (at === history.latest.at) return history;
  const previous = at - history.latest.at > PAUSE_MS ? undefined : history.latest;
  const added = previous
    ? [{ ...levels, ...ratesBetween(previous, now) }]
    : [{ at: at - 1 }, levels];
  const kept = history.points.filter((point) => point.at >= at - HISTORY_MS - PAUSE_MS);
  return { latest: now, previous, points: [...kept, ...added] };
}
