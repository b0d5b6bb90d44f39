import { readRfc3339 } from '../../../source/rfc3339';
import type { LogRecord } from '../../../source/source';
import type { RecordFormat } from '../format';
import { blockParser } from './blocks';

/** The server writes these three lines each time it opens the file. */
const BANNER = /^\S.*, Version: .* started with:$|^Tcp port: \d|^Time\s+Id Command\s+Argument$/;
const PAIR = /(\w+): +(?!\w+: )(\S+)/g;
const USER = /^# User@Host: (\S*?)\[[^\]]*\] @ (\S*) ?\[([^\]]*)\]/m;
const isComment = (line: string) => line.startsWith('#');

/** The slow query log of MySQL and MariaDB. `# Time:` is left out where it would repeat. */
export const slowQueries: RecordFormat = {
  id: 'mysql-slow',
  name: 'MySQL slow log',
  spansLines: true,
  recognises: (lines, head) =>
    lines.slice(0, 6).some((line) => /^# (?:Time|User@Host): /.test(line)) &&
    /^# User@Host: .*\n(?:#.*\n){0,3}# Query_time: /m.test(head),
  parser: blockParser({
    starts: (line, open) =>
      line.startsWith('# Time: ') ||
      (line.startsWith('# User@Host: ') && !(open.length === 1 && open[0]!.startsWith('# Time: '))),
    isHeading: (line) => BANNER.test(line),
    isUnfinished: (lines) => lines.every(isComment) && !lines.at(-1)?.endsWith(';'),
    read(lines, text) {
      const first = lines.findIndex((line) => !isComment(line));
      const comments = first < 0 ? lines : lines.slice(0, first);
      const fields: Record<string, string> = {};
      const [, user, host, ip] = USER.exec(text) ?? [];
      for (const [name, value] of Object.entries({ user, host, ip }))
        if (value) fields[name] = value;
      for (const comment of comments.filter((line) => !line.startsWith('# Time: ')))
        for (const [, name, value] of comment.replace(USER, '').matchAll(PAIR))
          fields[name!] = value!;
      const query = lines
        .slice(comments.length)
        .filter((line) => !/^(?:SET timestamp=|use \S+;$)/.test(line));
      const written = /^# Time: (.*)/.exec(text)?.[1];
      const exact = readRfc3339(written ?? '');
      // MariaDB's own stamp states no zone, and this one needs none.
      const [, epoch] = /^SET (?:\w+=\d+,)*timestamp=(\d{10}(?:\.\d+)?);/m.exec(text) ?? [];
      const time = exact?.time ?? (epoch ? Math.round(Number(epoch) * 1e6) : undefined);
      const message = query.join('\n').trim() || text;
      return {
        time,
        stamp: time === undefined ? written : undefined,
        level: 'none',
        message,
        fields,
        listsFields: true,
      };
    },
  }),
};

const COMMAND = /^(\d{6} [ \d]\d:\d\d:\d\d|\d{4}-\S+|\t)\t *(\d+) ([A-Z][A-Za-z ]*)\t/;

/** Their general query log. MariaDB stamps only the first command of each second. */
export const generalQueries: RecordFormat = {
  id: 'mysql-general',
  name: 'MySQL general log',
  spansLines: true,
  recognises: (lines) => COMMAND.test(lines.slice(0, 10).find((line) => !BANNER.test(line)) ?? ''),
  parser(options) {
    let clock: Pick<LogRecord, 'time' | 'zoneless'> = {};
    return blockParser({
      starts: (line) => COMMAND.test(line),
      isHeading: (line) => BANNER.test(line),
      read(_, text) {
        const [prefix = '', written = '', thread = '', command = ''] = COMMAND.exec(text) ?? [];
        const local = written
          .replace(/^(\d\d)(\d\d)(\d\d) (.*)/, '20$1-$2-$3T$4Z')
          .replace(' ', '0');
        const time = readRfc3339(local)?.time;
        if (time !== undefined) clock = { time, zoneless: local !== written };
        const message = `${command} ${text.slice(prefix.length)}`.trim();
        return { ...clock, level: 'none', message, fields: { thread, command } };
      },
    })(options);
  },
};
