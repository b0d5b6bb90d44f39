import { readRfc3339 } from '../../../source/rfc3339';
import { mostly, type RecordFormat } from '../format';
import { blockParser } from './blocks';

const OPENING = '<![LOG[';
const CLOSING = ']LOG]!>';
/** The older form, of the site server: the message, then `$$<COMPONENT><DATE TIME><thread=…>`. */
const TRAILER = /\s*\$\$<([^>]*)><([\d-]+) ([^>]+)><thread=(\d+)[^>]*>\s*$/;
const LEVELS = ['debug', 'info', 'warn', 'error'];

/** The number after the time is Windows' bias: the minutes to add to reach UTC. */
function timeOf(date = '', time = '') {
  const [month, day, year] = date.split('-').map((part) => part.padStart(2, '0'));
  const [, clock = '', bias] = /^([\d:.]+)(?:\+?(-?\d+))?$/.exec(time) ?? [];
  const read = readRfc3339(`${year}-${month}-${day}T${clock.replace(/^\d:/, '0$&')}Z`);
  return (
    read && {
      time: read.time + Number(bias ?? 0) * 60e6,
      nanos: read.nanos,
      zoneless: bias === undefined,
    }
  );
}

/** The logs of Configuration Manager and Intune, which CMTrace shows. Their stamp comes last. */
export const sccm: RecordFormat = {
  id: 'sccm',
  name: 'SCCM',
  spansLines: true,
  recognises: (lines, head) =>
    (lines.slice(0, 3).some((line) => line.startsWith(OPENING)) &&
      head.includes(`${CLOSING}<time=`)) ||
    mostly(lines, (line) => line.includes('$$<') && TRAILER.test(line.slice(-300))),
  parser: blockParser({
    starts: (line, open) =>
      line.startsWith(OPENING) ||
      (open.length === 0 ? line.includes('$$<') : open.at(-1)!.includes('><thread=')),
    isUnfinished: (lines) => !lines.some((line) => line.includes(CLOSING) || line.includes('$$<')),
    read(_, text) {
      const end = text.lastIndexOf(CLOSING);
      if (end < 0) {
        const [trailer, component = '', date, time, thread = ''] =
          TRAILER.exec(text.slice(-300)) ?? [];
        return trailer
          ? {
              ...timeOf(date, time),
              message: text.slice(0, -trailer.length),
              fields: { component, thread },
            }
          : {};
      }
      const pairs = [...text.slice(end).matchAll(/(\w+)="([^"]+)"/g)];
      const { date, time, type, ...fields } = Object.fromEntries(
        pairs.map(([, name, value]) => [name!, value!]),
      );
      const message = text.slice(text.startsWith(OPENING) ? OPENING.length : 0, end).trimEnd();
      return { ...timeOf(date, time), level: LEVELS[Number(type)], message, fields };
    },
  }),
};
