import { readRfc3339 } from '../../../source/rfc3339';
import type { RecordFormat } from '../format';
import { blockParser } from './blocks';

/** The offset is in minutes. The notification log leaves it out. */
const FIRST_LINE =
  /^(\d{4}-\d\d-\d\d)-(\d\d)\.(\d\d)\.(\d\d\.\d{6})([+-]\d{3})?\s+(?:\w+\s+LEVEL *:|Instance:)/;
const PAIR = /(?<=^|\s)([A-Z]{2,8}) *: (\S.*?)(?=\s+[A-Z]{2,8} *: |\s*$)/gm;
const LEVELS: Record<string, string> = { Severe: 'fatal', Event: 'info' };

/** Db2's db2diag.log. */
export const db2: RecordFormat = {
  id: 'db2',
  name: 'Db2 diagnostic log',
  spansLines: true,
  recognises: (lines) => lines.slice(0, 4).some((line) => FIRST_LINE.test(line)),
  parser: blockParser({
    starts: (line) => FIRST_LINE.test(line),
    read(lines, text) {
      const [, date, hours, minutes, seconds, offset] = FIRST_LINE.exec(text) ?? [];
      const wall = readRfc3339(`${date}T${hours}:${minutes}:${seconds}Z`)?.time;
      const pairs = [...text.slice(0, 4096).matchAll(PAIR)].map(
        ([, name, value]) => [name!, value!] as const,
      );
      const { LEVEL: level = '', ...fields } = Object.fromEntries(pairs.reverse());
      const said = lines.findIndex((line) =>
        /^(?:MESSAGE|START|STOP|CHANGE|DATA #\d+) *:/.test(line),
      );
      return {
        time: wall === undefined ? undefined : wall - Number(offset ?? 0) * 60e6,
        zoneless: offset === undefined,
        level: LEVELS[level] ?? (level || undefined),
        message:
          said < 0
            ? text
            : lines
                .slice(said)
                .join('\n')
                .replace(/^MESSAGE *: /, '')
                .trimEnd(),
        fields,
      };
    },
  }),
};
