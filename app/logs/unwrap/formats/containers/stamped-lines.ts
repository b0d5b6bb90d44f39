import { readRfc3339 } from '../../../source/rfc3339';
import type { LogRecord } from '../../../source/source';
import { byLine, mostly, type RecordFormat } from '../format';

const STAMP = String.raw`\d{4}-\d\d-\d\dT[\d:]{8}`;
const ZONE = String.raw`(?:Z|[+-]\d\d:\d\d)`;
/** Programs rarely stamp their own lines to the nanosecond, or each line of a stack trace. */
const TO_THE_NANOSECOND = new RegExp(String.raw`^${STAMP}\.\d{9}${ZONE}(?: |$)`);
const STAMPED_TRACE = new RegExp(
  String.raw`^${STAMP}\S* (?:\s+at |Traceback \(most recent|goroutine \d+ \[)`,
  'm',
);

/** A line of a program's output, whose carrier may have put a stamp at `at`. */
export function outputLine(text: string, at: number, line: number, writer: string): LogRecord {
  const stamp = readRfc3339(text, at);
  if (!stamp || (text[stamp.end] ?? ' ') !== ' ')
    return { text, message: text.slice(at), line, writer };
  const { time, nanos, end } = stamp;
  return { text, message: text.slice(end + 1), time, nanos, line, writer };
}

/** What `docker logs` and `kubectl logs` print with `--timestamps`. */
export const stampedLines: RecordFormat = {
  id: 'timestamps',
  name: 'Container timestamps',
  recognises: (lines, head) =>
    mostly(lines, (line) => TO_THE_NANOSECOND.test(line)) ||
    (mostly(lines, (line) => readRfc3339(line)) && STAMPED_TRACE.test(head)),
  parser: ({ firstLine }) => ({
    push: byLine(firstLine, (text, line, records) => {
      const record = outputLine(text, 0, line, '');
      record.continues = record.time === undefined;
      records.push(record);
    }),
  }),
};
