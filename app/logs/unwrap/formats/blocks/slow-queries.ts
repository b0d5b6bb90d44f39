import { readRfc3339 } from '../../../source/rfc3339';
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
