import type { Kind } from '../../../contract/data';
import type { Sort } from '../../../contract/sql';
import { kindAt, textAt } from './scan';
import type { Table } from './table';

/** As jq sorts. */
const KIND_ORDER: Kind[] = ['boolean', 'number', 'string', 'array', 'object'];

const compare = <T>(a: T, b: T) => (a < b ? -1 : Number(a > b));

/** A double cannot tell long integers apart. */
function numberOf(text: string): number | bigint {
  return text.length > 15 && /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
}

/** The table's rows in the order of one column. Those without a value come last either way. */
export function orderOf({ json, length, cellsOf }: Table, { column, descending }: Sort): number[] {
  const keys: { row: number; rank: number; value: number | bigint | string }[] = [];
  const empty: number[] = [];
  for (let row = 0; row < length; row++) {
    const at = cellsOf(row)[column];
    const kind = at === undefined ? 'null' : kindAt(json, at);
    if (at === undefined || kind === 'null') {
      empty.push(row);
    } else {
      const text = textAt(json, at);
      keys.push({
        row,
        rank: KIND_ORDER.indexOf(kind),
        value: kind === 'number' ? numberOf(text) : text,
      });
    }
  }
  const sign = descending ? -1 : 1;
  keys.sort((a, b) => sign * (a.rank - b.rank || compare(a.value, b.value)));
  return keys.map(({ row }) => row).concat(empty);
}
