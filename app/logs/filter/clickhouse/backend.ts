import { LEVELS } from '../../../contract/levels';
import { RECORDS } from '../../entries/layout';
import { LEVEL_LETTERS, LEVEL_WORDS, levelOfNumber } from '../../entries/level-names';
import { RecordWriter } from '../../entries/records/record-writer';
import type { Backend } from '../../source/clickhouse/clickhouse';
import type { LevelSql } from '../../source/clickhouse/other-table';
import { literal } from '../../source/clickhouse/sql';
import type { Condition } from '../../source/clickhouse/condition';
import type { Table, TableRow } from '../../source/clickhouse/table';
import type { LogRecord } from '../../source/source';
import { Matcher } from '../matcher';
import type { OnSkip, Selection } from '../selector';
import { leavesOf, termsToMatch, type Term } from '../terms';
import { verdictOf } from './terms';
import { allOf, decided } from './verdict';

/** Syslog's, OpenTelemetry's and pino's numbers, and then Monolog's or HTTP's. */
const LEVEL_NUMBERS = Array.from({ length: 601 }, (_, number) => number);

const levelSql: LevelSql = (value, { name, numeric }) => {
  const words = numeric
    ? LEVEL_NUMBERS.slice(0, /severity_?number/i.test(name) ? 25 : undefined).map(
        (number) => [String(number), levelOfNumber(name, number)] as const,
      )
    : [
        ...LEVEL_WORDS.map(({ word, level }) => [word, level] as const),
        ...Object.entries(LEVEL_LETTERS).map(
          ([letter, level]) => [letter.toLowerCase(), level] as const,
        ),
      ];
  const [from, to] = [words.map(([word]) => literal(word)), words.map(([, level]) => level)];
  return `transform(lower(${value}), [${from.join()}], [${to.join()}], 0)`;
};

export const levelOf = ({ level }: LogRecord) => LEVELS.findIndex((name) => name === level);

const writer = new RecordWriter();

/** A table's record in the form in which the later stages hold entries. */
export function recordBytes(record: LogRecord, text = record.text): Buffer {
  const entry = {
    text,
    message: record.message ?? text,
    wall: record.time ?? NaN,
    zone: 0,
    level: levelOf(record),
    line: record.line ?? 0,
    nanos: record.nanos ?? 0,
    stamp: record.stampAt,
    fields: JSON.stringify(record.fields ?? {}),
    listsFields: record.listsFields === true,
    original: '',
    source: record.source,
  };
  return Buffer.from(writer.write([entry]));
}

/** Decides the rows that the server could not, as a file's entries are decided. */
function finisher(terms: Term[], onSkip: OnSkip): Condition['finish'] {
  const bySource = leavesOf(terms).some(({ kind }) => kind === 'source');
  const matchers = new Map<string, Matcher>();

  function passing(source: string, rows: TableRow[]): TableRow[] {
    // Within a group, terms of levels and sources are the matcher's too.
    const whole: Term[] = [{ kind: 'any', groups: [terms], negated: false }];
    if (!matchers.has(source))
      matchers.set(source, new Matcher(termsToMatch(whole, source), RECORDS));
    const texts = rows.map(({ record, searched }) => recordBytes(record, searched));
    const starts = new Uint32Array(rows.length + 1);
    for (const [at, { length }] of texts.entries()) starts[at + 1] = starts[at]! + length;
    const levels = Uint8Array.from(rows, ({ record }) => levelOf(record));
    const flags = new Uint8Array(rows.length).fill(1);
    const entries = { bytes: Buffer.concat(texts), count: rows.length, starts, levels };
    for (const at of matchers.get(source)!.narrow(entries, flags))
      onSkip({ line: rows[at]!.record.line ?? 0, text: rows[at]!.record.text });
    return rows.filter((_, at) => flags[at] === 1);
  }

  return (rows) => {
    const unsure = new Map<string, TableRow[]>();
    for (const row of rows.filter(({ sure }) => !sure)) {
      const source = bySource ? (row.record.source ?? '') : '';
      if (!unsure.get(source)?.push(row)) unsure.set(source, [row]);
    }
    const passed = new Set([...unsure].flatMap(([source, own]) => passing(source, own)));
    return rows.filter((row) => row.sure || passed.has(row));
  };
}

/** @param skew What is added to the table's times, in microseconds. */
export function conditionOf(table: Table, selection: Selection, onSkip: OnSkip, skew = 0) {
  const { terms, since = -Infinity, until = Infinity } = selection;
  const { columns, server } = table;
  const span = columns.between(Math.ceil(since - skew), Math.floor(until - skew));
  const verdict = allOf(decided(span), verdictOf({ columns, current: server.current }, terms));
  return { ...verdict, span, finish: finisher(terms, onSkip) };
}

export function backendFor(selection: Selection, onSkip: OnSkip, skew = 0): Backend {
  return { levelSql, conditionFor: (table) => conditionOf(table, selection, onSkip, skew) };
}
