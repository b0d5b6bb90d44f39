// Tables that something else fills: OpenTelemetry's, and any whose columns the address names.
import { LEVELS } from '../../../contract/levels';
import { ESCAPES } from '../../../platform/text/ansi';
import { isoMicros } from '../journal-record';
import { Refusal } from '../source';
import type { Role, TableAddress } from './address';
import type { Columns, StoredEntry } from './columns';
import { ALWAYS, and, identifier, literal } from './sql';

/** The columns that are tried for a role that the address leaves out, in any case. */
const USUAL: Record<Exclude<Role, 'fields' | 'order'>, string[]> = {
  time: ['timestamp', 'time', 'ts', 'event_time_microseconds', 'event_time'],
  text: ['body', 'message', 'msg', 'text'],
  level: ['severitytext', 'severity_text', 'level', 'severity'],
  source: ['servicename', 'service_name', 'service', 'source'],
  host: ['host', 'hostname', 'host_name'],
};
const OPEN_TELEMETRY = ['Timestamp', 'SeverityText', 'ServiceName', 'Body', 'LogAttributes'];
const OPEN_TELEMETRY_FIELDS = [
  'LogAttributes',
  'ResourceAttributes',
  'ServiceName',
  'TraceId',
  'SpanId',
  'ScopeName',
];
const SCALAR = /^(?:U?Int|Float|Decimal|String|FixedString|Enum|UUID|IPv|Bool|Date)/;
const LAST_SECOND = 2 ** 32 - 2;

/** Gives the level's number for a column's text or number; the source stage knows no level names. */
export type LevelSql = (value: string, column: { name: string; numeric: boolean }) => string;

export interface Described {
  types: Map<string, string>;
  address: TableAddress;
  current: boolean;
  levelSql: LevelSql;
  /** The greatest value of a column of numbers. */
  greatest: (sql: string) => Promise<number>;
}

interface Column {
  name: string;
  sql: string;
  /** Without Nullable and LowCardinality. */
  type: string;
  nullable: boolean;
}

function columnNamed({ types }: Described, name: string): Column {
  const whole = types.get(name);
  if (whole === undefined)
    throw new Refusal(`there is no column "${name}"; it has ${[...types.keys()].join(', ')}`);
  const type = whole.replace(/^(?:LowCardinality\(|Nullable\()+/, '');
  return { name, sql: identifier(name), type, nullable: /^(?:\w+\()?Nullable\(/.test(whole) };
}

function columnFor(table: Described, role: keyof typeof USUAL): Column | undefined {
  const names = [...table.types.keys()];
  const usual = USUAL[role].flatMap((one) => names.filter((name) => name.toLowerCase() === one));
  const name = table.address.columns[role] ?? usual[0];
  return name === undefined ? undefined : columnNamed(table, name);
}

function asText({ sql, type, nullable }: Column): string {
  const text = type.startsWith('String') ? sql : `toString(${sql})`;
  return nullable ? `ifNull(${text}, '')` : text;
}

const isNumber = ({ type }: Column) => /^(?:U?Int|Float|Decimal)/.test(type);

/** The time in microseconds, the nanoseconds beyond, and a second as the column's kind of value. */
async function clockOf(table: Described, column: Column) {
  const { sql, type, name, nullable } = column;
  const known = (value: string) => (nullable ? `ifNull(${value}, 0)` : value);
  const at = (second: number) => `toDateTime(${second})`;
  if (type.startsWith('DateTime64')) {
    const fine = /^DateTime64\([789]/.test(type);
    const nanos = fine ? known(`toUnixTimestamp64Nano(${sql}) % 1000`) : '0';
    return { micros: known(`toUnixTimestamp64Micro(${sql})`), nanos, at };
  }
  if (type.startsWith('DateTime'))
    return { micros: known(`toInt64(toUInt32(${sql})) * 1000000`), nanos: '0', at };
  if (!isNumber(column))
    throw new Refusal(`the column ${name} is a ${type}; time= takes a DateTime or a number`);
  // Numbers count seconds, or thousandths, millionths or billionths of one. Their size tells which.
  const greatest = await table.greatest(known(sql));
  const perSecond = [1, 1e3, 1e6].find((unit) => greatest < unit * 1e11) ?? 1e9;
  const micros =
    perSecond === 1e9
      ? `intDiv(toInt64(${sql}), 1000)`
      : `toInt64(round(${sql} * ${1e6 / perSecond}))`;
  return {
    micros: known(micros),
    nanos: perSecond === 1e9 ? known(`toInt64(${sql}) % 1000`) : '0',
    at: (second: number) => String(BigInt(second) * BigInt(perSecond)),
  };
}

interface FieldArrays {
  names: string;
  values: string;
  /** The first value with this name, as an array. */
  named: (name: string) => string | undefined;
}

function fieldArrays(table: Described, name: string, shownAs = name): FieldArrays {
  const ofArrays = (names: string, values: string): FieldArrays => ({
    names: `arrayMap(_k -> toString(_k), ${names})`,
    values: `arrayMap(_k -> ifNull(toString(_k), ''), ${values})`,
    named: (wanted) =>
      `if(has(${names}, ${literal(wanted)}), [ifNull(toString(${values}[indexOf(${names}, ${literal(wanted)})]), '')], emptyArrayString())`,
  });
  const [keys, values] = [...table.types.keys()].filter((one) => one.startsWith(`${name}.`));
  if (!table.types.has(name) && keys && values)
    return ofArrays(identifier(keys), identifier(values));
  const column = columnNamed(table, name);
  if (column.type.startsWith('Map('))
    return ofArrays(`mapKeys(${column.sql})`, `mapValues(${column.sql})`);
  const text = asText(column);
  // An empty column is no field.
  const unlessEmpty = (value: string) =>
    `if(${text} = '', emptyArrayString(), [toString(${value})])`;
  return {
    names: unlessEmpty(literal(shownAs)),
    values: unlessEmpty(text),
    named: (wanted) => (wanted === shownAs ? unlessEmpty(text) : undefined),
  };
}

function concatenated(arrays: string[]): string {
  return arrays.length > 1
    ? `arrayConcat(${arrays.join(', ')})`
    : (arrays[0] ?? 'emptyArrayString()');
}

function levelOf(table: Described, column: Column | undefined): string {
  const of = (one: Column) =>
    table.levelSql(asText(one), { name: one.name, numeric: isNumber(one) });
  const named = column ? of(column) : 'toUInt8(0)';
  if (!table.types.has('SeverityNumber')) return named;
  return `if(${named} = 0, ${of(columnNamed(table, 'SeverityNumber'))}, ${named})`;
}

type Selected = [string, number, string, string, string[], string[]];

/** OpenTelemetry keeps the time, level and service out of the body, so they are put in front. */
function entryReader(headed: boolean) {
  return (values: unknown[], time: number): StoredEntry => {
    const [body, number, source, nanos, names, texts] = values as Selected;
    const level = LEVELS[number]!;
    const fields = Object.fromEntries(names.map((name) => [name, texts[names.indexOf(name)]!]));
    const head = [isoMicros(time), number > 0 && level.toUpperCase(), source && `${source}:`];
    const message = body.replace(/\r?\n$/, '');
    const text = headed ? [...head.filter(Boolean), message].join(' ') : message;
    return {
      record: { text, message, time, nanos: Number(nanos), level, source, fields },
      searched: message,
    };
  };
}

export async function otherColumns(table: Described): Promise<Columns> {
  const { types, address, current } = table;
  const [time, text, level, source, host] = (
    ['time', 'text', 'level', 'source', 'host'] as const
  ).map((role) => columnFor(table, role));
  if (!time || !text)
    throw new Refusal(
      `name its columns, as in ?time=COLUMN&text=COLUMN; it has ${[...types.keys()].join(', ')}`,
    );
  const openTelemetry = OPEN_TELEMETRY.every((name) => types.has(name));
  const { micros, nanos, at } = await clockOf(table, time);
  // The exporter orders its table by a copy of the time, in seconds.
  const indexed = time.nullable ? [] : [time.sql];
  if (time.name === 'Timestamp' && types.has('TimestampTime')) indexed.push('TimestampTime');
  const bound = (operator: string, second: number) =>
    second > 0 && second < LAST_SECOND
      ? indexed.map((sql) => `${sql} ${operator} ${at(second)}`)
      : [];
  const from = (first: number) =>
    and(...bound('>=', Math.floor(first / 1e6) - 1), `${micros} >= ${first}`);
  const upTo = (last: number) =>
    and(...bound('<=', Math.floor(last / 1e6) + 1), `${micros} <= ${last}`);

  const unused = [...types.keys()].filter((name) => {
    const { type } = columnNamed(table, name);
    const taken = [time, text, level, host].some((column) => column?.name === name);
    return !taken && (SCALAR.test(type) || type.startsWith('Map('));
  });
  const listed =
    address.columns.fields?.split(',').filter(Boolean) ??
    (openTelemetry ? OPEN_TELEMETRY_FIELDS.filter((name) => types.has(name)) : unused);
  const fields = listed.map((name) => fieldArrays(table, name));
  if (host) fields.unshift(fieldArrays(table, host.name, 'host'));
  const fieldNames = concatenated(fields.map(({ names }) => names));
  const fieldValues = concatenated(fields.map(({ values }) => values));

  const body = current ? `toValidUTF8(${asText(text)})` : asText(text);
  const codes = literal(ESCAPES.source.replace(/^\\x1b/, '\x1b'));
  const cleaned = `replaceRegexpOne(replaceRegexpAll(${body}, ${codes}, ''), '\\\\r?\\\\n$', '')`;
  // A current server works out only the branch that a row takes.
  const unclean = `position(${body}, '\\x1b') > 0 OR endsWith(${body}, '\\n')`;
  const searched = current ? `if(${unclean}, ${cleaned}, ${body})` : cleaned;
  const sourceName = source ? asText(source) : literal(`${address.database}.${address.table}`);
  const levelNumber = levelOf(table, level);
  const id = `cityHash64(${micros}, ${nanos}, ${asText(text)}, ${levelNumber}, ${sourceName}, arrayStringConcat(${fieldValues}, '\\0'))`;
  const order =
    address.columns.order === undefined ? undefined : columnNamed(table, address.columns.order);
  const resource = openTelemetry && types.get('ResourceAttributes')?.startsWith('Map(');
  return {
    layout: openTelemetry ? 'OpenTelemetry' : 'Table',
    micros,
    time: isNumber(time) ? `toDateTime(intDiv(${micros}, 1000000))` : time.sql,
    between: (first, last) =>
      and(first > -Infinity ? from(first) : ALWAYS, last < Infinity ? upTo(last) : ALWAYS),
    ties: [
      ...(nanos === '0' ? [] : [{ sql: nanos, numeric: true }]),
      ...(order
        ? [
            isNumber(order)
              ? { sql: `ifNull(${order.sql}, 0)`, numeric: true }
              : { sql: asText(order), numeric: false },
          ]
        : []),
      { sql: id, numeric: true },
    ],
    id,
    arrival: `intDiv(${micros}, 1000000)`,
    arrivedFrom: (second) => from(second * 1e6),
    level: levelNumber,
    text: searched,
    message: searched,
    source: sourceName,
    host: host ? asText(host) : resource ? "ResourceAttributes['host.name']" : "''",
    line: 'toUInt32(0)',
    fieldNames,
    fieldValues,
    valuesNamed: (name) =>
      `arraySlice(${concatenated(fields.flatMap(({ named }) => named(name) ?? []))}, 1, 1)`,
    others: [...types.keys()],
    selected: [body, levelNumber, sourceName, `toString(${nanos})`, fieldNames, fieldValues],
    entryOf: entryReader(openTelemetry),
  };
}
