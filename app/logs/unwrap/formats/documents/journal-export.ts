import { journalRecord, type JournalEntry } from '../../../source/journal-record';
import type { LogRecord } from '../../../source/source';
import { lineCount, type RecordFormat } from '../format';

/** A longer entry is taken for damage. Core dumps are kept beside the journal, not in it. */
const MAX_BYTES = 64 * 2 ** 20;
const NAME = /^[A-Z_][A-Z\d_]*$/;

const utf8 = (bytes: string) =>
  /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;

/** The entry from `from` to its blank line, or as much as is there. */
function entryAt(bytes: string, from: number, crlf: boolean) {
  const entry = Object.create(null) as JournalEntry;
  let [at, damaged] = [from, false];
  for (let end; (end = bytes.indexOf('\n', at)) >= 0;) {
    const line = bytes.slice(at, crlf && bytes[end - 1] === '\r' ? end - 1 : end);
    if (line === '') return { entry, end: end + 1, whole: true, damaged };
    const equals = line.indexOf('=');
    const name = equals < 0 ? line : line.slice(0, equals);
    let value = line.slice(equals + 1);
    at = end + 1;
    if (equals < 0 && NAME.test(name)) {
      // A value that is not one line of text follows its length, in 64 bits.
      if (at + 8 > bytes.length) break;
      const length = Number(Buffer.from(bytes.slice(at, at + 8), 'latin1').readBigUInt64LE());
      if (length > MAX_BYTES) damaged = true;
      else if (at + 8 + length >= bytes.length) break;
      else [value, at] = [bytes.slice(at + 8, at + 8 + length), at + 8 + length + 1];
    }
    if (!NAME.test(name)) damaged = true;
    else entry[name] = name in entry ? [entry[name]!, utf8(value)] : utf8(value);
  }
  return { entry, end: bytes.length, whole: false, damaged };
}

/** What `journalctl -o export` writes. */
export const journalExport: RecordFormat = {
  id: 'journal-export',
  name: 'Journal export',
  raw: true,
  spansLines: true,
  recognises: (lines) =>
    /^__(?:CURSOR|REALTIME_TIMESTAMP)=/.test(lines[0] ?? '') &&
    lines.slice(0, 6).some((line) => /^__REALTIME_TIMESTAMP=\d+$/.test(line)),
  parser({ firstLine, keepsOriginals }) {
    let [held, line] = ['', firstLine];
    let crlf: boolean | undefined;
    let notice: string | undefined;
    function take(bytes: string, final: boolean): LogRecord[] {
      const records: LogRecord[] = [];
      if (bytes !== '') crlf ??= bytes[bytes.indexOf('\n') - 1] === '\r';
      let at = 0;
      while (at < bytes.length) {
        const { entry, end, whole, damaged } = entryAt(bytes, at, crlf === true);
        if (!whole && !final && end - at < MAX_BYTES) break;
        const written = bytes.slice(at, (at = end));
        const original = keepsOriginals ? utf8(written).trimEnd() : undefined;
        if (damaged) notice ??= `the entry at line ${line} is damaged`;
        if (Object.keys(entry).length > 0)
          records.push({ ...journalRecord(entry), line, original });
        else if (damaged) records.push({ text: utf8(written).trimEnd(), line });
        line += lineCount(written) - 1;
      }
      held = bytes.slice(at);
      return records;
    }
    return {
      push: (bytes) => take(held + bytes, false),
      flush: (final) => (final ? take(held, true) : []),
      get held() {
        return held;
      },
      get notice() {
        return notice;
      },
    };
  },
};
