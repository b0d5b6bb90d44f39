// Writes entries as JSON lines, which DuckDB reads on all its threads and whose keys can differ.
import { stripAnsi } from '../../../platform/text/ansi';
import { compileExtractors } from '../../entries/extract';
import type { Layout } from '../../entries/layout';
import { MessageReader } from '../../entries/message';
import { patternOf } from '../../entries/pattern';
import type { EntryContent } from '../../entries/record-text';
import { cached } from '../cached';
import { Tallies } from '../patterns';
import { entriesIn } from './block-text';
import { fieldReader, OWN_COLUMNS, type FieldReader } from './field-reader';
import { AMOUNT, newSurvey, survey, type FieldSurvey, type Kinds } from './field-types';
import { RowFile } from './row-file';

export interface RowSettings {
  file: string;
  layout: Layout;
  /** The source's number. */
  source: number;
  /** In lower case. Without it, all. */
  columns?: string[];
  extract: string[];
}

/** Entries that lie one after another. */
export interface RowBatch {
  bytes: Buffer;
  count: number;
  starts: Uint32Array;
  isWanted: (index: number) => boolean;
  /** Each of an entry's numbers that is asked for, as `,"name":value`. */
  numbersOf?: (index: number) => string;
}

/** Where ids are keys, there is no end to them. */
const MAX_FIELDS = 5000;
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

export function quote(text: string): string {
  if (!ESCAPED.test(text)) return `"${text}"`;
  const json = JSON.stringify(text);
  return json.includes('\\ud')
    ? json.replace(LONE_SURROGATE, (found) => (found.length > 2 ? '\uFFFD' : found))
    : json;
}

export class RowWriter {
  readonly #fields = new Map<string, { survey: FieldSurvey; label: string }>();
  readonly #tallies = new Tallies();
  readonly #file: RowFile;
  readonly #opening: string;
  readonly #wants: Record<'text' | 'message' | 'pattern', boolean>;
  readonly #messages: MessageReader;
  readonly #structured: boolean;
  readonly #readFields?: FieldReader;

  constructor(readonly settings: RowSettings) {
    const { file, layout, source, columns, extract } = settings;
    const wants = (name: string) => columns?.includes(name) ?? true;
    this.#wants = { text: wants('text'), message: wants('message'), pattern: wants('pattern') };
    const keys = columns?.filter((name) => !OWN_COLUMNS.includes(name));
    if (keys?.length !== 0) this.#readFields = readerOf({ keys, extract });
    this.#messages = messagesOf(layout);
    this.#structured = layout.structure === 'json' || layout.structure === 'logfmt';
    this.#opening = `{"source":${source}`;
    this.#file = new RowFile(file);
  }

  add(batch: RowBatch): void {
    const { bytes, count, starts, isWanted, numbersOf } = batch;
    const reads = this.#readFields !== undefined || Object.values(this.#wants).includes(true);
    const entryAt = reads
      ? entriesIn(bytes, starts[0]!, starts[count]!, this.settings.layout)
      : undefined;
    for (let i = 0; i < count; i++) {
      if (!isWanted(i)) continue;
      this.#file.addText(this.#opening + (numbersOf?.(i) ?? ''));
      if (entryAt) this.#addEntry(entryAt(starts[i]!, starts[i + 1]!));
      this.#file.addText('}\n');
    }
  }

  /** Adds rows that are JSON already, each of which has these fields. */
  addWritten(json: Uint8Array, count: number, fields: (readonly [string, keyof Kinds])[]): void {
    this.#file.addBytes(json);
    for (const [key, kind] of fields) this.#fieldFor(key, key).survey.kinds[kind] += count;
  }

  /** Gives what was learnt of the fields and the patterns. */
  close() {
    this.#file.close();
    return { fields: this.#fields, tallies: this.#tallies.all };
  }

  #fieldFor(key: string, name: string) {
    let field = this.#fields.get(key);
    if (!field)
      this.#fields.set(key, (field = { survey: newSurvey(name), label: `,${quote(key)}:` }));
    return field;
  }

  #addEntry(entry: EntryContent): void {
    const { text, message, pattern } = this.#wants;
    if (text) this.#file.addText(`,"text":${quote(stripAnsi(entry.text))}`);
    const parts = message || pattern ? this.#messages.read(entry) : undefined;
    if (parts && message) this.#file.addText(`,"message":${quote(stripAnsi(parts.text))}`);
    if (parts && pattern) {
      const template = patternOf(parts);
      this.#tallies.addEntry(template, NaN, 0, true);
      this.#file.addText(`,"pattern":${quote(template)}`);
    }
    this.#readFields?.(entry, this.#onField);
  }

  readonly #onField = (key: string, name: string, value: string): void => {
    if (value === 'null' || (this.#structured && REPEATED.has(key))) return;
    if (this.#fields.size >= MAX_FIELDS && !this.#fields.has(key)) return;
    const field = this.#fieldFor(key, name);
    const amount = survey(field.survey, value);
    this.#file.addText(field.label + quote(value));
    if (amount !== undefined) this.#file.addText(`,${quote(key + AMOUNT)}:${amount}`);
  };
}

/** Writes a file of rows, and closes it whatever happens. */
export function writeRowFile(settings: RowSettings, fill: (writer: RowWriter) => void) {
  const writer = new RowWriter(settings);
  try {
    fill(writer);
  } catch (error) {
    writer.close();
    throw error;
  }
  return writer.close();
}
