import type { Column, Path, TableRow } from '../../../contract/data';
import { cellAt, childrenAt, isContainer, kindAt, lineStarts, stepTo, type Children } from './scan';

export const MAX_SHOWN_COLUMNS = 100;
/** Columns are as wide as their cells in this many rows, within these many characters. */
const WIDTH = { rows: 200, min: 4, max: 48 };

export interface Table {
  json: Buffer;
  columns: Column[];
  /** Whether columns past the limit were left out. */
  moreColumns: boolean;
  length: number;
  /** Whether the rows are the entries of one object. */
  keyed: boolean;
  placeOf: (row: number) => { label: string; root: number; path: Path };
  /** Where each cell of a row starts; nowhere if the row lacks the field. */
  cellsOf: (row: number) => (number | undefined)[];
}

function findColumns(json: Buffer, rows: number[], maxColumns: number) {
  const kinds = new Set(rows.map((row) => kindAt(json, row)));
  kinds.delete('null');
  const spread = kinds.size === 1 && (kinds.has('object') || kinds.has('array'));
  const columns = new Map<string | number, Column & { index: number; mixed?: boolean }>();
  let moreColumns = false;

  function fieldsOf(row: number): [step: string | number, at: number][] {
    if (!spread) return [['value', row]];
    const fields = childrenAt(json, row);
    return fields.values.map((at, index) => [stepTo(json, fields, index), at]);
  }

  rows.forEach((row, rowIndex) => {
    for (const [step, at] of fieldsOf(row)) {
      let column = columns.get(step);
      if (!column && columns.size >= maxColumns) {
        moreColumns = true;
        continue;
      }
      if (!column) {
        const name = String(step);
        const width = Math.min(Math.max(name.length, WIDTH.min), WIDTH.max);
        column = { name, path: spread ? [step] : [], numeric: false, width, index: columns.size };
        columns.set(step, column);
      }
      const kind = kindAt(json, at);
      if (kind === 'number') column.numeric = true;
      else if (kind !== 'null') column.mixed = true;
      if (rowIndex < WIDTH.rows || rowIndex >= rows.length - WIDTH.rows) {
        column.width = Math.min(Math.max(column.width, cellAt(json, at).text.length), WIDTH.max);
      }
    }
  });

  function cellsOf(row: number) {
    const cells = new Array<number | undefined>(columns.size).fill(undefined);
    for (const [step, at] of fieldsOf(rows[row] ?? 0)) {
      const column = columns.get(step);
      if (column) cells[column.index] = at;
    }
    return cells;
  }

  const list = [...columns.values()].map(({ name, path, numeric, mixed, width }) => {
    return { name, path, width, numeric: numeric && !mixed };
  });
  return { columns: list, moreColumns, cellsOf };
}

/** The rows are the items of a single array or object, and otherwise the values themselves. */
export function tableOf(json: Buffer, maxColumns: number): Table {
  const roots = lineStarts(json);
  const inside = roots.length === 1 && isContainer(json, 0);
  const rows: Children = inside ? childrenAt(json, 0) : { values: roots };
  return {
    json,
    ...findColumns(json, rows.values, maxColumns),
    length: rows.values.length,
    keyed: rows.keys !== undefined,
    placeOf(row) {
      const step = stepTo(json, rows, row);
      return { label: String(step), root: inside ? 0 : row, path: inside ? [step] : [] };
    },
  };
}

/** A run of rows, in the table's own order or in `order`. */
export function tableRows(table: Table, from: number, count: number, order?: number[]): TableRow[] {
  const length = Math.max(0, Math.min(count, table.length - from));
  return Array.from({ length }, (_, index) => order?.[from + index] ?? from + index).map((row) => ({
    ...table.placeOf(row),
    cells: table.cellsOf(row).map((at) => (at === undefined ? null : cellAt(table.json, at))),
  }));
}
