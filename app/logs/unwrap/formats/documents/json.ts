import type { LogRecord } from '../../../source/source';
import type { RecordFormat } from '../format';
import { knownRecord } from './json-records';
import { hasJoinedRecords, shapeOf } from './json-shape';
import { JsonSplitter, type Piece } from './json-splitter';

/** No string in JSON holds a line end, so this changes no value. */
function onOneLine(json: string): string {
  return json.includes('\n')
    ? json.replace(/(,?)\n\s*/g, (_, comma: string) => comma && ', ')
    : json;
}

function valueOf(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** JSON whose records are not its lines: a list, an export of a cloud console, indented objects. */
export const jsonDocument: RecordFormat = {
  id: 'json',
  name: 'JSON document',
  unlined: true,
  spansLines: true,
  recognises: (_, head, longerHead) =>
    shapeOf(head) !== undefined || (head.startsWith('{"') && hasJoinedRecords(longerHead())),
  parser({ head, resumed, firstLine, keepsOriginals }) {
    const splitter = new JsonSplitter(shapeOf(head) ?? {}, firstLine, resumed);
    let outer: Record<string, unknown> = {};
    let notice: string | undefined;
    function recordsOf(pieces: Piece[]): LogRecord[] {
      const records: LogRecord[] = [];
      for (const { kind, text: written, line, key } of pieces) {
        if (kind === 'outer') outer = { ...outer, [key]: valueOf(written) };
        else if (kind === 'record') {
          const text = onOneLine(written);
          const record: LogRecord = { text, line, ...knownRecord(text, outer) };
          if (keepsOriginals && record.text !== written) record.original = written;
          records.push(record);
        } else {
          records.push({ text: written, line, aside: kind === 'text' });
          if (kind === 'broken')
            notice ??= `the record at line ${line} is cut short, or longer than 16 MiB`;
        }
      }
      return records;
    }
    return {
      push: (text) => recordsOf(splitter.push(text)),
      flush(final) {
        if (!final) return [];
        const { pieces, cut } = splitter.finish();
        if (cut) notice ??= 'its JSON is cut short or damaged, so some records may be missing';
        return recordsOf(pieces);
      },
      get held() {
        return splitter.held;
      },
      get notice() {
        return notice;
      },
    };
  },
};
