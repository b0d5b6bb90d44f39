// Writes entries as JSON lines, which DuckDB reads on all its threads and whose keys can differ.
import fs from 'node:fs';
import { stripAnsi } from '../../../platform/text/ansi';
import { serveTasks } from '../../../platform/workers';
import { compileExtractors } from '../../entries/extract';
import type { Layout } from '../../entries/layout';
import { MessageReader } from '../../entries/message';
import { patternOf } from '../../entries/pattern';
import { cached } from '../cached';
import { HEADER, LEVEL_BITS, SHOWN } from '../index/blocks/block';
import { timeAt, type Times } from '../index/blocks/times';
import type { BlockJob } from '../index/tasks/jobs';
import { Tallies, toPatterns, type Tally } from '../patterns';
import { entriesOf } from './block-text';
import { fieldReader, OWN_COLUMNS } from './field-reader';
import { AMOUNT, newSurvey, survey, type FieldSurvey } from './field-types';
import { widestPatterns } from './widest-patterns';

export interface RowsJob extends BlockJob {
  file: string;
  /** The source's number. */
  source: number;
  verdicts: Uint8Array;
  times: Times;
  levels: Uint8Array;
  lines: Uint32Array;
  /** In lower case. Without it, all. */
  columns?: string[];
  extract: string[];
}

/** Where ids are keys, there is no end to them. */
const MAX_FIELDS = 5000;
/** Rows that wait longer to be written are copied by each garbage collection. */
const FLUSH_LENGTH = 32_768;
/** What the columns `time`, `level` and `message` are made from, in structured entries. */
const REPEATED = new Set(['field_time', 'field_level', 'field_message']);
/** Half of a character, which DuckDB refuses; or a backslash, to be passed over. */
const LONE_SURROGATE = /\\\\|\\ud[89a-f][\da-f]{2}/g;
// eslint-disable-next-line no-control-regex -- JSON escapes these
const ESCAPED = /["\\\x00-\x1f\ud800-\udfff]/;

const messagesOf = cached((layout: Layout) => new MessageReader(layout));
const readerOf = cached(({ keys, extract }: { keys?: string[]; extract: string[] }) =>
  fieldReader(keys, compileExtractors(extract)),
);

function quote(text: string): string {
  if (!ESCAPED.test(text)) return `"${text}"`;
  const json = JSON.stringify(text);
  return json.includes('\\ud')
    ? json.replace(LONE_SURROGATE, (found) => (found.length > 2 ? '\uFFFD' : found))
    : json;
}

function writeRows(job: RowsJob) {
  const { layout, verdicts, times, levels, lines, columns, extract } = job;
  const [time, , line, level, text, message, pattern] = OWN_COLUMNS.map(
    (name) => columns?.includes(name) ?? true,
  );
  const keys = columns?.filter((name) => !OWN_COLUMNS.includes(name));
  const readFields = keys?.length === 0 ? undefined : readerOf({ keys, extract });
  const entryAt = readFields || text || message || pattern ? entriesOf(job) : undefined;
  const structured = layout.structure === 'json' || layout.structure === 'logfmt';
  const [messages, tallies] = [messagesOf(layout), new Tallies()];
  const fields = new Map<string, FieldSurvey & { label: string }>();
  const file = fs.openSync(job.file, 'w');
  const opening = `{"source":${job.source}`;
  let rows = '';

  function onField(key: string, name: string, value: string): void {
    if (value === 'null' || (structured && REPEATED.has(key))) return;
    let field = fields.get(key);
    if (!field && fields.size >= MAX_FIELDS) return;
    if (!field) fields.set(key, (field = { ...newSurvey(name), label: `,${quote(key)}:` }));
    const amount = survey(field, value);
    rows += field.label + quote(value);
    if (amount !== undefined) rows += `,${quote(key + AMOUNT)}:${amount}`;
  }

  function addRow(i: number): void {
    rows += opening;
    if (time && !(levels[i]! & HEADER) && Number.isFinite(timeAt(times, i)))
      rows += `,"time":${Math.round(timeAt(times, i))}`;
    if (line) rows += `,"line":${lines[i]!}`;
    if (level) rows += `,"level":${levels[i]! & LEVEL_BITS}`;
    if (entryAt) {
      const entry = entryAt(i);
      if (text) rows += `,"text":${quote(stripAnsi(entry.text))}`;
      const parts = message || pattern ? messages.read(entry) : undefined;
      if (parts && message) rows += `,"message":${quote(stripAnsi(parts.text))}`;
      if (parts && pattern) {
        const template = patternOf(parts);
        tallies.addEntry(template, NaN, 0, true);
        rows += `,"pattern":${quote(template)}`;
      }
      readFields?.(entry, onField);
    }
    rows += '}\n';
  }

  try {
    for (let i = 0; i < levels.length; i++) {
      if (verdicts[i]! & SHOWN) addRow(i);
      if (rows.length < FLUSH_LENGTH && i < levels.length - 1) continue;
      fs.writeFileSync(file, rows);
      rows = '';
    }
  } finally {
    fs.closeSync(file);
  }
  return { fields, tallies: tallies.all };
}

export const tasks = serveTasks({
  writeRows,
  /** Writes each template beside the pattern that `--patterns` counts it under. */
  writePatterns({ file, tallies }: { file: string; tallies: Tally[] }) {
    const widest = widestPatterns(toPatterns(tallies).map(({ template }) => template));
    const lines = tallies.map(
      ({ template }) => `{"template":${quote(template)},"widest":${quote(widest(template))}}\n`,
    );
    fs.writeFileSync(file, lines.join(''));
  },
});
