import type { RecordFormat } from '../format';
import { blockParser } from './blocks';

/** The stamp, in the writer's language, then a logger, or a class and its method. */
const FIRST_LINE =
  /^((?:\S+ \d\d?, \d{4}|\d\d?[-. ]\S+[-. ]\d{4}|[\d./-]{10}) \d\d?:\d\d:\d\d(?: (?:[AaPp]\.? ?[Mm]\.?|[上下]午|午[前後]))?) ([\w$.]+)(?: (\S+))?$/;
const SECOND_LINE = /^(\p{Lu}{3,}|[重大警告情報严信息]{2}): /u;
/** The JDK translates the names of its levels. */
const LEVELS: [level: string, names: RegExp][] = [
  ['error', /^(?:SEVERE|SCHWERWIEGEND|GRAVE|ALLVARLIG|重大|严重)$/],
  ['warn', /^(?:WARN|AVERTISSEMENT|ADVERT|AVVERTENZA|VARNING|警告)/],
  ['info', /^(?:INFO|CONFIG|KONFIG|情報|信息)/],
  ['debug', /^(?:FINE|FEIN)$/],
  ['trace', /^(?:FINER|FINEST|FEINER)$/],
];

/** What java.util.logging's SimpleFormatter writes: a stamp and a class, and the level below. */
export const javaLogging: RecordFormat = {
  id: 'java',
  name: 'java.util.logging',
  spansLines: true,
  recognises(lines) {
    const firsts = lines.flatMap((line, at) => (FIRST_LINE.test(line) ? [at] : []));
    const paired = firsts.filter((at) => SECOND_LINE.test(lines[at + 1] ?? ''));
    const others = lines.filter(
      (line) => /^\W?\d.{5,12}\d:\d\d:\d\d/.test(line) && !FIRST_LINE.test(line),
    );
    return paired.length > 0 && paired.length >= firsts.length - 1 && others.length === 0;
  },
  parser: blockParser({
    starts: (line) => FIRST_LINE.test(line),
    isUnfinished: (lines) => lines.length === 1,
    read([first = '', ...rest]) {
      const [, stamp, logger, method] = FIRST_LINE.exec(first) ?? [];
      if (!logger) return {};
      const [label = '', name = ''] = SECOND_LINE.exec(rest[0] ?? '') ?? [];
      return {
        stamp,
        level: LEVELS.find(([, names]) => names.test(name))?.[0],
        message: rest.join('\n').slice(label.length).trimEnd(),
        fields: { logger, ...(method && { method }) },
        listsFields: true,
      };
    },
  }),
};
