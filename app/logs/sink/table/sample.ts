import { exactly } from '../../source/clickhouse/condition';
import { Pager } from '../../source/clickhouse/pager';
import type { Request } from '../../source/clickhouse/server';
import { ALWAYS } from '../../source/clickhouse/sql';
import type { Extent, Table, TableRow } from '../../source/clickhouse/table';
import type { Wanted } from '../index/tasks/entries';
import { wantedOf } from './entry-ids';
import type { Shown } from './shown-table';

const PLACES = 4;
const ROWS_A_PLACE = 150;

/** Some rows from the end, and from a few times before. */
export async function sampleRows(table: Table, where: string, extent: Extent, request: Request) {
  const few = extent.count <= PLACES * ROWS_A_PLACE;
  const taken = Array.from({ length: few ? 1 : PLACES }, (_, at): Promise<TableRow[]> => {
    const time = Math.round(extent.to + 1 - (at * (extent.to - extent.from)) / PLACES);
    const pager = new Pager(table, exactly(where), extent, { from: { time }, backwards: true });
    return pager.take(few ? extent.count : ROWS_A_PLACE, request);
  });
  return (await Promise.all(taken)).flat();
}

/** A sample of the tables' shown entries, or of all. */
export async function sampleOf(
  tables: Shown[],
  of: 'shown' | 'all',
  request: Request = {},
): Promise<Wanted[]> {
  const samples = tables.map(async (from) => {
    const [where, extent] = of === 'all' ? [ALWAYS, from.whole] : [from.where, from.extent];
    const rows = await sampleRows(from.table, where, extent, request);
    return rows.map((row) => wantedOf({ from, row, time: row.time + from.skew, copy: 0 }));
  });
  return (await Promise.all(samples)).flat();
}
