// The columns of `logs` on a server: those that files have, as far as a table can give them.
import { LEVELS } from '../../../contract/levels';
import type { SqlColumn } from '../../../contract/sql';
import { entryFields } from '../../entries/fields';
import { quantityOf, unitOfName, UNITS } from '../../entries/quantity';
import { valuesOf } from '../../filter/clickhouse/fields';
import { float, partsOf } from '../../filter/clickhouse/values';
import { identifier, literal } from '../../source/clickhouse/sql';
import type { Table, TableRow } from '../../source/clickhouse/table';
import { contentOf } from './totals';

export interface LogsColumn extends SqlColumn {
  sql: string;
}

const text = (name: string, sql: string): LogsColumn => ({
  name,
  sql,
  type: 'String',
  kind: 'text',
});

export function entryColumns({ columns }: Table, zone: string, skew: number): LogsColumn[] {
  const { time, level, pattern, micros } = columns;
  const names = `[${LEVELS.map(literal).join()}]`;
  const instant = skew === 0 ? time : `toDateTime(intDiv(${micros} + ${skew}, 1000000))`;
  return [
    {
      name: 'time',
      sql: `toTimeZone(${instant}, ${literal(zone)})`,
      type: 'DateTime',
      kind: 'time',
    },
    text('source', columns.source),
    { name: 'line', sql: columns.line, type: 'UInt32', kind: 'number' },
    text('level', `nullIf(${names}[${level} + 1], 'none')`),
    text('text', columns.text),
    text('message', columns.message),
    ...(pattern ? [text('pattern', pattern)] : []),
    text('host', columns.host),
  ];
}

export function ownColumn(name: string): LogsColumn {
  return text(name, identifier(name));
}

/** In milliseconds or bytes where it has a unit, and NULL where it is no number. */
function asNumber(value: string, name: string): string {
  const { digits, unit, amount } = partsOf(value);
  const units = ['', '%', 'M', ...UNITS];
  const scales = units.map((one) => float(quantityOf(`1${one}`, unitOfName(name))!.amount));
  const listed = units.map(literal).join();
  const scale = `transform(${unit}, [${listed}], [${scales.join()}], ${float(0)})`;
  return `if(${digits} != '' AND ${unit} IN (${listed}), ${amount} * ${scale}, NULL)`;
}

/** The fields of some rows, the most frequent first. One that is mostly a number there is numeric. */
export function fieldColumns({ columns }: Table, sample: TableRow[]): LogsColumn[] {
  const seen = new Map<string, { count: number; numbers: number }>();
  for (const { record } of sample) {
    // The server knows only the columns of a table that was not shipped, not what its text says.
    const fields = columns.pattern
      ? entryFields(contentOf(record))
      : Object.entries(record.fields ?? {});
    for (const [whole, value] of fields)
      for (const name of value === '-' ? [] : new Set([whole, whole.replace(/^.*\./, '')])) {
        const { count, numbers } = seen.get(name) ?? { count: 0, numbers: 0 };
        const isNumber = quantityOf(value) !== undefined && !/^0\d|^\d{16}/.test(value);
        seen.set(name, { count: count + 1, numbers: numbers + Number(isNumber) });
      }
  }
  return [...seen]
    .sort(([, a], [, b]) => b.count - a.count)
    .map(([name, { count, numbers }]) => {
      const { values } = valuesOf(columns, name);
      return numbers * 2 > count
        ? { name, sql: asNumber(`${values}[1]`, name), type: 'Float64', kind: 'number' }
        : text(name, `if(empty(${values}), NULL, ${values}[1])`);
    });
}
