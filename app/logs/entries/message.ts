import { stripAnsi } from '../../platform/text/ansi';
import { carriedFields, fieldsOf, firstLine, jsonFields, messageKey, type Fields } from './fields';
import type { Layout } from './layout';
import { LEVEL_WORDS } from './level-names';
import type { EntryContent, RecordDetails } from './record-text';
import { StampReader } from './stamps';

/** An entry without what the time and level columns already show. */
export interface Message {
  /** It may hold colour codes and more lines. */
  text: string;
  /** The other fields of a JSON, logfmt or access-log entry. */
  fields?: Fields;
  /** The HTTP status of a request, which is also the end of `text`. */
  status?: string;
}

/** A stamp further into its line than this is left in the message. */
const STAMP_REACH = 1024;

const CODES = String.raw`(?:\x1b\[[\d;]*m)*`;
const LEVEL = LEVEL_WORDS.map(({ word }) => word).join('|');
const GAP = String.raw`(?:[\s:|,;]|-(?=\s))*`;
const LEADING_GAP = new RegExp(`^${CODES}${GAP}`, 'y');
const LEADING_CODES = new RegExp(`^(?=\\x1b)${CODES}`);
const LEADING_LEVEL = new RegExp(
  String.raw`^${CODES}(?:\[\s*${CODES}(?:${LEVEL})${CODES}\s*\]|(?:${LEVEL})(?=${CODES}[:\t|]))${CODES}${GAP}`,
  'iy',
);
const LEADING_CAPITALS = new RegExp(
  String.raw`^${CODES}\s*(?:${LEVEL.toUpperCase()})${CODES}(?=\s)${GAP}`,
  'y',
);

const LOGFMT = /^[\w.]+=/;
/** Keys whose values the time and level columns show. */
const SHOWN_KEY = /^@?(?:time|timestamp|ts|t|level|lvl|l|severity)$/i;

function asRequest(text: string): Message | undefined {
  const fields = fieldsOf(text);
  const [method, path, status] = ['method', 'path', 'status'].map((name) => fields.get(name));
  if (!fields.has('ip') || !method || !path || !status || text.includes('\n')) return undefined;
  for (const name of ['method', 'path', 'status', 'protocol']) fields.delete(name);
  return { text: `${method} ${path} ${status}`, fields, status };
}

/** For a sticky regex. It is several times quicker than `replace`. */
function without(leading: RegExp, text: string): string {
  leading.lastIndex = 0;
  return leading.test(text) ? text.slice(leading.lastIndex) : text;
}

/** A message without its stamp, and without the level right after that. */
function withoutStamp(text: string, from: number, to: number): string {
  let [before, after] = [text.slice(0, from), text.slice(to)];
  if (before !== '' && /[[(<"]$/.test(before) && /^[\])>"]/.test(after)) {
    [before, after] = [before.slice(0, -1), after.slice(1)];
  }
  // The letter that glog puts before its stamp is the level.
  if (before !== '' && /^\W*[A-Z]?$/.test(stripAnsi(before))) before = '';
  after = (LEADING_CODES.exec(after)?.[0] ?? '') + without(LEADING_GAP, after);
  after = without(LEADING_CAPITALS, without(LEADING_LEVEL, after));
  return before === '' || /\s$/.test(before) ? before + after : `${before} ${after}`;
}

/** The records of one source may each have another structure, so each is asked by itself. */
function ofRecord({ message, stamp }: RecordDetails): Message {
  const whole = firstLine(message);
  const line = stripAnsi(whole);
  const json = line.startsWith('{') ? jsonFields(line) : undefined;
  const fields = json?.fields ?? (LOGFMT.test(line) ? fieldsOf(line) : undefined);
  const key = fields && messageKey(fields);
  if (!fields || (!json && !key))
    return (
      asRequest(line === message ? line : '') ?? {
        text: withoutStamp(message, ...(stamp ?? [0, 0])),
      }
    );
  const text = key ? fields.get(key)!.trimEnd() : '';
  for (const name of fields.keys()) if (name === key || SHOWN_KEY.test(name)) fields.delete(name);
  return { text: text + message.slice(whole.length), fields };
}

/** Takes entries of one layout apart. */
export class MessageReader {
  readonly #stamps: StampReader;
  readonly #head = Buffer.alloc(STAMP_REACH);

  constructor(readonly layout: Layout) {
    this.#stamps = new StampReader(layout.stamps, () => 0);
  }

  read(entry: EntryContent): Message {
    const { text, record } = entry;
    if (record) {
      const message = ofRecord(record);
      if (!record.listsFields) return message;
      return { ...message, fields: new Map([...(message.fields ?? []), ...carriedFields(entry)]) };
    }
    const { structure } = this.layout;
    const structured = structure === 'json' || structure === 'logfmt';
    const message = structured ? this.#fromFields(text) : structure === 'access' && asRequest(text);
    return message || { text: this.#withoutStamp(text) };
  }

  #fromFields(text: string): Message | undefined {
    const { stamps, level, structure } = this.layout;
    const whole = firstLine(text);
    const line = stripAnsi(whole);
    const json = structure === 'json' ? jsonFields(line) : undefined;
    const fields = structure === 'json' ? json?.fields : fieldsOf(line);
    const key = fields && messageKey(fields);
    if (!fields || (!json && !key)) return undefined;
    const message = key ? fields.get(key)!.trimEnd() : '';
    const places = [stamps[0]?.place, level.kind === 'key' ? level.place : undefined];
    for (const place of places) {
      if (!place || !('key' in place) || /status/i.test(place.key)) continue;
      const name = [...fields.keys()].find(
        (one) => one === place.key || one.endsWith(`.${place.key}`),
      );
      fields.delete(fields.has(place.key) ? place.key : (name ?? ''));
    }
    fields.delete(key ?? '');
    return { text: line.slice(0, json?.start ?? 0) + message + text.slice(whole.length), fields };
  }

  #withoutStamp(text: string): string {
    const head = this.#head;
    const line = firstLine(text);
    const bytes = head.write(line);
    const stamp = this.#stamps.read(head, 0, bytes);
    if (!stamp) return text;
    const ascii = bytes === line.length && bytes < STAMP_REACH - 3;
    const lengthTo = (end: number) => (ascii ? end : head.toString('utf8', 0, end).length);
    return withoutStamp(text, lengthTo(this.#stamps.start), lengthTo(stamp.end));
  }
}
