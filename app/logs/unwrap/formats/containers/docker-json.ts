import { readRfc3339 } from '../../../source/rfc3339';
import type { LogRecord } from '../../../source/source';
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

const OPENING = '{"log":"';
/** What follows a whole line, as Docker itself writes it, up to the time. */
const MIDDLES = ['stdout', 'stderr'].map((stream) => ({
  stream,
  text: `\\n","stream":"${stream}","time":"`,
}));
const LETTER_T = 116;
const MIDDLE_LENGTH = MIDDLES[0]!.text.length;

/** The usual line, taken apart by its places. That costs half as much as parsing it. */
function usualRecord(written: string, line: number): LogRecord | undefined {
  const timeAt = written.lastIndexOf('"', written.length - 3) + 1;
  const end = timeAt - MIDDLE_LENGTH;
  const middle = MIDDLES[written.charCodeAt(timeAt - 11) === LETTER_T ? 0 : 1]!;
  if (
    end < OPENING.length ||
    written.slice(end, timeAt) !== middle.text ||
    !written.startsWith(OPENING)
  )
    return undefined;
  const stamp = readRfc3339(written, timeAt);
  let text = written.slice(OPENING.length, end);
  try {
    if (text.includes('\\') || text.includes('"')) text = JSON.parse(`"${text}"`) as string;
  } catch {
    return undefined;
  }
  if (!stamp || text.endsWith('\r')) return undefined;
  const { stream } = middle;
  return {
    text,
    time: stamp.time,
    nanos: stamp.nanos,
    fields: STREAMS[stream],
    original: undefined,
    line,
    writer: stream,
  };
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
      const usual = usualRecord(written, line);
      if (usual) {
        if (keepsOriginals) usual.original = written;
        partial.add(usual, true, records);
        return;
      }
      const { log, stream, time, attrs } = envelopeOf(written) ?? {};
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
