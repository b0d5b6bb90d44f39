// The table that `sysdeck log-ship` fills. docs/stored-formats.md describes its columns.
import { LEVELS } from '../../../contract/levels';
import { valuesAt, type Columns, type StoredEntry } from './columns';
import { ALWAYS, and, literal } from './sql';

/** What few entries need to be read back just as they were. It is stored as JSON, or empty. */
export interface Details {
  /** The text with its colour codes. */
  colored?: string;
  /** Of a record: its message, or where in the text that starts. */
  message?: string | number;
  /** How many of the fields, from the first, came from its carrier. */
  carried?: number;
  listsFields?: boolean;
}

/** The columns that a shipper sends, in order. */
export const SENT_COLUMNS = {
  micros: 'Int64',
  nanos: 'UInt16',
  level: `Enum8(${LEVELS.map((name, at) => `'${name}' = ${at}`).join(', ')})`,
  host: 'String',
  source: 'String',
  line: 'UInt32',
  text: 'String',
  other_message: 'String',
  pattern: 'String',
  field_names: 'Array(String)',
  field_values: 'Array(String)',
  stamp_from: 'UInt32',
  stamp_to: 'UInt32',
  details: 'String',
  log: 'UInt64',
};

export const SORT_KEY = ['micros', 'nanos', 'source', 'host', 'line', 'id'];

export function isShippedTable(types: Map<string, string>): boolean {
  return [...Object.keys(SENT_COLUMNS), 'id', 'shipped'].every((name) => types.has(name));
}

/** An entry that names no host has the one that it was shipped from as a field. */
const LACKS_HOST = "not(arrayExists(_n -> _n = 'host' OR endsWith(_n, '.host'), field_names))";
const withHost = (array: string, value: string) =>
  `arrayConcat(${array}, if(${LACKS_HOST}, [${value}], emptyArrayString()))`;

const SELECTED = [
  'text',
  'toInt8(level)',
  'source',
  'line',
  'nanos',
  'stamp_from',
  'stamp_to',
  'details',
  `if(${LACKS_HOST}, host, '')`,
  ...['field_names', 'field_values'].map(
    (array) =>
      `arrayFilter((_v, _i) -> _i <= visitParamExtractUInt(details, 'carried'), ${array}, arrayEnumerate(${array}))`,
  ),
];
type Selected = [
  string,
  number,
  string,
  number,
  number,
  number,
  number,
  string,
  string,
  string[],
  string[],
];

function entryOf(values: unknown[], time: number): StoredEntry {
  const [plain, level, source, line, nanos, from, to, json, host, names, texts] =
    values as Selected;
  const { colored: text = plain, message, listsFields } = (json ? JSON.parse(json) : {}) as Details;
  const fields = Object.fromEntries(names.map((name, at) => [name, texts[at]!]));
  if (host) fields.host = host;
  return {
    record: {
      text,
      message: typeof message === 'number' ? text.slice(message) : message,
      time,
      nanos,
      level: LEVELS[level],
      stampAt: to > from ? [from, to] : undefined,
      source,
      line,
      fields,
      listsFields,
    },
  };
}

const [fieldNames, fieldValues] = [
  withHost('field_names', "'host'"),
  withHost('field_values', 'toString(host)'),
];

export const SHIPPED: Columns = {
  layout: 'Shipped entries',
  micros: 'micros',
  time: 'time',
  between: (from, to) =>
    and(
      from > -Infinity ? `micros >= ${from}` : ALWAYS,
      to < Infinity ? `micros <= ${to}` : ALWAYS,
    ),
  ties: SORT_KEY.slice(1).map((sql) => ({ sql, numeric: sql !== 'source' && sql !== 'host' })),
  id: 'id',
  arrival: 'toUInt32(shipped)',
  arrivedFrom: (second) => `shipped >= toDateTime(${second})`,
  stampsArrival: true,
  level: 'toInt8(level)',
  text: 'text',
  message: `if(other_message = '' AND stamp_from = 0 AND stamp_to > 0 AND details = '',
    substring(text, stamp_to + 1), other_message)`,
  source: 'source',
  host: 'host',
  line: 'line',
  fieldNames: 'field_names',
  fieldValues: 'field_values',
  valuesNamed: (name) =>
    name === 'host'
      ? valuesAt(fieldNames, fieldValues, "'host'")
      : valuesAt('field_names', 'field_values', literal(name)),
  pattern: 'pattern',
  others: ['micros', 'field_names', 'field_values', 'shipped'],
  selected: SELECTED,
  entryOf,
};
