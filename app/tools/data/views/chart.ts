import type { Chart, ChartChoice } from '../../../contract/chart';
import { chartOf } from '../../../platform/chart';
import { kindAt, textAt } from './scan';
import type { Table } from './table';

export function tableChart(table: Table, choice: ChartChoice): Promise<Chart> {
  const { json, columns, length } = table;
  const cells = (column: number, count: number) =>
    Array.from({ length: count }, (_, row) => {
      const at = table.cellsOf(row)[column];
      return at === undefined || kindAt(json, at) === 'null' ? undefined : textAt(json, at);
    });
  const nameOf = table.keyed ? (row: number) => table.placeOf(row).label : undefined;
  return chartOf({ columns, length, cells, nameOf }, choice);
}
