import { readRfc3339 } from '../../../source/rfc3339';
import type { RecordFormat } from '../format';
import { blockParser } from './blocks';

const STAMP = /^(?:Command start|Start|End) time: (\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/m;

/** What PowerShell's Start-Transcript writes. Commands are stamped under `-IncludeInvocationHeader`. */
export const transcript: RecordFormat = {
  id: 'transcript',
  name: 'PowerShell transcript',
  spansLines: true,
  recognises: ([stars = '', title = '']) =>
    stars.startsWith('*****') && title.endsWith('PowerShell transcript start'),
  parser: blockParser({
    starts: (line) => STAMP.test(line),
    read([first = '', ...rest], text) {
      const time = readRfc3339(first.replace(STAMP, '$1-$2-$3T$4:$5:$6Z'))?.time;
      const failed = /^(?:>> |PS>)TerminatingError|^\s+\+ FullyQualifiedErrorId/m.test(text);
      const message = rest.filter((line) => !/^\*+$/.test(line)).join('\n');
      return { time, zoneless: true, level: failed ? 'error' : 'none', message: message || first };
    },
  }),
};
