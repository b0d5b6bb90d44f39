import type { LogRecord } from '../../../source/source';
import { byLine, type RecordFormat } from '../format';

/** A longer record is split, so that memory stays bounded. */
const MAX_CHARACTERS = 16 * 2 ** 20;

/** A format whose records are runs of lines. */
export interface Blocks {
  /** Whether a line starts a record. `open` are the lines of the one before, if it has begun. */
  starts(line: string, open: readonly string[]): boolean;
  /** Whether a line stands between records, as a banner does. */
  isHeading?(line: string): boolean;
  /** Whether a record cannot be whole yet, so that a pause does not end it. */
  isUnfinished?(lines: readonly string[]): boolean;
  /** What a record says of itself. Its text is its lines, just as they are. */
  read(lines: string[], text: string): Partial<LogRecord>;
}

export function blockParser(blocks: Blocks): RecordFormat['parser'] {
  return ({ firstLine, resumed }) => {
    let [open, openAt, characters]: [string[], number, number] = [[], 0, 0];
    let heading: string[] = [];
    let begun = resumed;
    function close(records: LogRecord[]): LogRecord[] {
      if (open.length === 0) return records;
      const text = open.join('\n');
      const above = heading.length > 0 ? heading.join('\n') : undefined;
      // Blank lines that came after a pause belong to no record.
      if (text.trim() !== '') {
        records.push({ text, line: openAt, heading: above, ...blocks.read(open, text) });
        heading = [];
      }
      [open, characters] = [[], 0];
      return records;
    }
    const push = byLine(firstLine, (text, line, records) => {
      const starts = blocks.starts(text, open);
      begun ||= starts || heading.length > 20;
      const between = !begun || blocks.isHeading?.(text) === true;
      if (starts || between || characters > MAX_CHARACTERS) close(records);
      if (between && heading.length < 1000) heading.push(text);
      else {
        if (open.length === 0) openAt = line;
        open.push(text);
        characters += text.length + 1;
      }
    });
    return {
      push,
      flush(final) {
        if (final && !begun) [open, openAt, heading] = [heading, firstLine, []];
        return final || !blocks.isUnfinished?.(open) ? close([]) : [];
      },
      get held() {
        return open.map((line) => `${line}\n`).join('');
      },
    };
  };
}
