import { typeName } from './names';
import { codedPairs, decodeValue } from './values';

/** One line of the audit system. Those with one `id` and `node` are one event. */
export interface AuditRecord {
  /** `SECONDS.MS:SERIAL`. */
  id: string;
  node: string | undefined;
  type: string;
  /** What follows the id. */
  body: string;
}

/** A `key=value` pair, or a bare word, which has no key. */
export interface Pair {
  key: string | undefined;
  value: string;
}

/** A syslog line has the record after its own header. */
const HEADER = /(?:^|: )(?:node=(\S+) )?type=(\S+) (?:msg=)?audit\((\d{1,11}\.\d{3}:\d+)\): ?/;
const WORD = /(?:([\w[\]-]+)=)?(?:"([^"]*)"|(\{ [^}]*\}|\S+)|(?<==))/g;
/** auditd's enriched format adds the names of numbers after this character. */
const ENRICHED = '\x1d';

export function nameOfType(written: string): string {
  return typeName(/^(?:UNKNOWN\[)?(\d+)/.exec(written)?.[1] ?? '') ?? written;
}

export function readRecord(line: string): AuditRecord | undefined {
  const header = HEADER.exec(line);
  if (!header) return undefined;
  const [all, node, type, id] = header;
  return { id: id!, node, type: nameOfType(type!), body: line.slice(header.index + all.length) };
}

/** In microseconds. */
export function timeOf({ id }: AuditRecord): number {
  return Math.round(parseFloat(id) * 1000) * 1000;
}

function readPairs(text: string, type: string): Pair[] {
  return Array.from(text.matchAll(WORD), ([, key, quoted, bare = '']) => ({
    key,
    value: quoted ?? (key ? decodeValue(type, key, bare) : bare),
  }));
}

/** A program's own pairs stand together in `msg='…'`, and no quote comes before that. */
function unwrapped(body: string): string {
  return body.includes("msg='") ? body.replace(/^([^"]*?)\bmsg='(.*)'/s, '$1$2') : body;
}

/** A record's body as it is written, but with hex as text. It is far quicker than `pairsOf`. */
export function decodedBody({ type, body }: AuditRecord): string {
  return unwrapped(body)
    .replace(ENRICHED, ' ')
    .replace(codedPairs(type), (_, key: string, hex: string) =>
      writePairs([{ key, value: decodeValue(type, key, hex) }]),
    );
}

/** What a record says, with hex as text; and what auditd added, whose keys are in capitals. */
export function pairsOf({ type, body }: AuditRecord): { own: Pair[]; added: Pair[] } {
  const [own = '', added = ''] = body.split(ENRICHED);
  return { own: readPairs(unwrapped(own), type), added: readPairs(added, type) };
}

export function valueOf(pairs: Pair[], key: string): string | undefined {
  return pairs.find((pair) => pair.key === key)?.value;
}

const asEscape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A value that has spaces, quotes or control characters is quoted as in JSON. */
export function writePairs(pairs: Pair[]): string {
  const words = pairs.map(({ key, value }) => {
    const plain = key === undefined ? !/\p{Cc}/u.test(value) : /^[^\s"\p{Cc}]+$/u.test(value);
    const written = plain ? value : JSON.stringify(value).replace(/\p{Cc}/gu, asEscape);
    return key === undefined ? written : `${key}=${written}`;
  });
  return words.join(' ');
}
