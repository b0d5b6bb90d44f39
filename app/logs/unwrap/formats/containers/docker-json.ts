import { readRfc3339 } from '../../../source/rfc3339';
import { byLine, mostly, type RecordFormat } from '../format';
import { PartialLines, STREAMS } from './partial-lines';

interface Envelope {
  log?: unknown;
  stream?: unknown;
  time?: unknown;
  attrs?: Record<string, string>;
}

function envelopeOf(line: string): Envelope | undefined {
  try {
    return line.startsWith('{') ? (JSON.parse(line) as Envelope) : undefined;
  } catch {
    return undefined;
  }
}

/** The keys as Docker itself writes them. Taking the values out costs a third of parsing it all. */
const AS_WRITTEN = /^\{"log":("[^]*"),"stream":"(stdout|stderr)","time":"([\w:.+-]+)"\}$/;

function quickly(line: string): Envelope | undefined {
  const match = AS_WRITTEN.exec(line);
  if (!match) return envelopeOf(line);
  try {
    return { log: JSON.parse(match[1]!), stream: match[2], time: match[3], attrs: undefined };
  } catch {
    return envelopeOf(line);
  }
}

/** What Docker's default logging driver writes: `{"log":"…\n","stream":"stdout","time":"…"}`. */
export const dockerJson: RecordFormat = {
  id: 'docker',
  name: 'Docker json-file',
  recognises: (lines) =>
    mostly(lines, (line) => {
      if (!line.includes('"log"')) return false;
      const envelope = envelopeOf(line);
      // The only line in sight may be cut short.
      if (!envelope) return lines.length === 1 && /^\{"log":".{16000}/.test(line);
      const keys = Object.keys(envelope).filter((key) => key !== 'attrs');
      return keys.sort().join() === 'log,stream,time';
    }),
  parser({ firstLine, keepsOriginals }) {
    const partial = new PartialLines();
    const push = byLine(firstLine, (written, line, records) => {
      const { log, stream, time, attrs } = quickly(written) ?? {};
      if (typeof log !== 'string') {
        if (written !== '') records.push({ text: written, line, aside: true });
        return;
      }
      const ends = log.endsWith('\n');
      const stamp = readRfc3339(String(time));
      const writer = String(stream);
      const fields = STREAMS[writer];
      const record = {
        text: ends ? log.slice(0, log.endsWith('\r\n') ? -2 : -1) : log,
        time: stamp?.time,
        nanos: stamp?.nanos,
        fields: attrs ? { ...attrs, ...fields } : fields,
        original: keepsOriginals ? written : undefined,
        line,
        writer,
      };
      partial.add(record, ends, records);
    });
    return { push, flush: partial.flush };
  },
};
