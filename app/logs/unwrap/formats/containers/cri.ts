import { readRfc3339 } from '../../../source/rfc3339';
import { byLine, mostly, type RecordFormat } from '../format';
import { PartialLines, STREAMS } from './partial-lines';

/** After the stamp: the stream, and whether the line is partial or full. More tags may follow. */
const TAGS = / (stdout|stderr) ([PF])(?::\S*)?(?: |$)/y;

function envelopeOf(line: string) {
  const stamp = readRfc3339(line);
  if (!stamp) return undefined;
  TAGS.lastIndex = stamp.end;
  const tags = TAGS.exec(line);
  return tags ? { stamp, stream: tags[1]!, ends: tags[2] === 'F', end: TAGS.lastIndex } : undefined;
}

/** What containerd and CRI-O write under /var/log/pods: `TIME stdout F LINE`. */
export const cri: RecordFormat = {
  id: 'cri',
  name: 'CRI',
  recognises: (lines) => mostly(lines, envelopeOf),
  parser({ firstLine, keepsOriginals }) {
    const partial = new PartialLines();
    const push = byLine(firstLine, (text, line, records) => {
      const envelope = envelopeOf(text);
      if (!envelope) {
        if (text !== '') records.push({ text, line, aside: true });
        return;
      }
      const { stamp, stream, ends, end } = envelope;
      const record = {
        text,
        message: text.slice(end),
        time: stamp.time,
        nanos: stamp.nanos,
        fields: STREAMS[stream],
        original: keepsOriginals && (!ends || partial.awaits(stream)) ? text : undefined,
        line,
        writer: stream,
      };
      partial.add(record, ends, records);
    });
    return { push, flush: partial.flush };
  },
};
