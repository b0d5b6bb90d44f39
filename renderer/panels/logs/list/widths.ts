// How wide the columns are, in characters.
import type { CSSProperties } from 'react';
import type { LogsState, Row } from '../../../../app/contract/logs';
import { timeParts } from '../time';

const CLOCK = 12;
const WIDEST_SOURCE = 20;
const WIDEST_FIELD = 26;

/** A field's column only ever widens, so that it holds still while the list scrolls. */
const fieldWidths = new Map<string, number>();

/** Rows have as much of the date as differs within the range: none, month and day, or all. */
export function dateLengthOf(range: [number, number] | undefined, zone: string): number {
  const [first = '', last = ''] = range?.map((time) => timeParts(time, zone).date) ?? [];
  if (first === last) return 0;
  return first.slice(0, 4) === last.slice(0, 4) ? 5 : 10;
}

export function columnWidths(state: LogsState, rows: Row[], dateLength: number): CSSProperties {
  // A table's rows name their own logs, which are not known ahead.
  const names = state.sources.map(
    ({ brief, entries, isTable }) => entries && (isTable ? WIDEST_SOURCE : brief.length),
  );
  const source = Math.max(6, ...names);
  const widths: Record<string, string> = {
    '--time': `${dateLength > 0 ? CLOCK + dateLength + 1 : CLOCK}ch`,
    '--source': `${Math.min(source, WIDEST_SOURCE)}ch`,
  };
  const { columns = [] } = state.workspace;
  for (const [at, name] of columns.entries()) {
    // Rows that were fetched before a column came or went have other cells.
    const lengths = rows.map(
      ({ cells }) => (cells?.length === columns.length && cells[at]?.length) || 0,
    );
    fieldWidths.set(name, Math.max(fieldWidths.get(name) ?? name.length, ...lengths));
    widths[`--column-${at}`] = `${Math.min(fieldWidths.get(name) ?? 0, WIDEST_FIELD) + 0.5}ch`;
  }
  return widths;
}
