// Keeps down the number of rows that are drawn at once, since each costs most of a millisecond.
import type { Rows } from '../../../../app/contract/logs';

/** So many rows are drawn in one task, or those in sight if they are more. */
const MOST_NEW_ROWS = 40;

/**
 * As much of a fetched page as may be drawn now: the rows in sight, and then those around them. A
 * row that has not changed keeps its old object, so it is not drawn again and counts for nothing.
 * @param sight How many rows the viewport can hold, and how many of them are above the focus.
 */
export function drawable(
  fetched: Rows,
  old: Rows | undefined,
  sight: { rows: number; above: number },
): Rows {
  const known = new Map(old?.rows.map((row) => [JSON.stringify(row), row]));
  const rows = fetched.rows.map((row) => known.get(JSON.stringify(row)) ?? row);
  const isNew = (at: number) => rows[at] === fetched.rows[at];
  const focus = fetched.focus - fetched.start;
  let from = Math.max(Math.min(focus - sight.above, focus, rows.length - sight.rows), 0);
  let to = Math.min(Math.max(from + sight.rows, focus + 1), rows.length);
  let room = MOST_NEW_ROWS;
  for (let at = from; at < to; at++) if (isNew(at)) room--;
  const takes = (at: number) => at >= 0 && at < rows.length && (!isNew(at) || room-- > 0);
  for (let length = 0; length < to - from;) {
    length = to - from;
    if (takes(to)) to++;
    if (takes(from - 1)) from--;
  }
  return { ...fetched, start: fetched.start + from, rows: rows.slice(from, to) };
}
