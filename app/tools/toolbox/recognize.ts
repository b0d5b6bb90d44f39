import { isIP } from 'node:net';
import type { Source } from '../../contract/small-tools/declare';
import type { Fit } from '../../contract/toolbox';
import { fileTypeOf, isReadable, windowsTextOf } from './bytes';

/** `text` is trimmed. `source` is where it came from, for the tools that read files themselves. */
type Recognizer = (text: string, source: Source) => Fit | false;

const UUID = /^(?:urn:uuid:)?\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?$/i;
const MAC = /^[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}[\da-f]{2}$/i;
const CRON_LINE = /^[ \t]*(?:@[a-z]+\b|["']?[\d*,/-]+\s+[\d*,/-]+(?:\s+[\w*,/?#-]+){3})/m;
const DATE =
  /\d{4}-\d\d-\d\d|\d\d?:\d\d(?![\da-f]{2})|\b(?:ago|yesterday|tomorrow|today)\b|[a-z]{3} \d/i;

const linesOf = (text: string) => text.split(/\s*\n\s*/);
const isOneLine = (text: string) => !text.includes('\n');

/** Most words are valid base64 or hex too, so what counts is whether the bytes make sense. */
function makesSense(bytes: Buffer): boolean {
  return isReadable(bytes) || (fileTypeOf(bytes) ?? windowsTextOf(bytes)) !== undefined;
}

function isBase64(text: string): boolean {
  const bare = text.replace(/^data:[^,]*;base64,|^(?:Authorization: )?Basic |[\r\n]/g, '');
  if (!/^[\w+/-]{4,}={0,2}$/.test(bare)) return false;
  return bare.endsWith('=') || makesSense(Buffer.from(bare, 'base64'));
}

function isHex(text: string): boolean {
  if (/^[\da-f]{8}:? +[\da-f]{2,4} /i.test(text)) return true;
  const digits = text.replace(/0x|\\x|[\s,:]/gi, '');
  return /^[\da-f]{4,}$/i.test(digits) && makesSense(Buffer.from(digits, 'hex'));
}

function cronDialect(text: string): string {
  if (text.startsWith('cron(')) return 'aws';
  const words = text.split(/\s+/);
  if (!isOneLine(text) || !/^[\d*?]|^[A-Z]{3}\b/.test(words[5] ?? '')) return 'crontab';
  if (words[2] === '?' || words[4] === '?') return 'aws';
  return words.includes('?') ? 'quartz' : 'spring';
}

/** From the most telling shape to the least. A tool that refuses the input is dropped later. */
const RECOGNIZERS: Recognizer[] = [
  (text) =>
    /^(?:authorization: )?(?:bearer )?["']?ey[\w=-]+\.[\w=-]+\./i.test(text) && {
      tool: 'jwt',
      action: 'Read the token',
      entries: { token: text },
    },
  (text, source) =>
    text.includes('-----BEGIN CERTIFICATE-----') && {
      tool: 'openssl-fingerprint',
      action: 'Read the certificate',
      entries: { source },
    },
  (text, source) =>
    /(?:ssh|ecdsa)-\S+ AAAA|BEGIN (?:OPENSSH|SSH2|PUBLIC KEY)/.test(text) && {
      tool: 'ssh-fingerprint',
      action: 'Show the fingerprints',
      entries: { source },
    },
  (text, source) =>
    text.startsWith('data:image/') && {
      tool: 'qr',
      action: 'Read the QR code',
      entries: { images: source },
    },
  (text) =>
    linesOf(text).every((line) => UUID.test(line)) && {
      tool: 'uuid',
      action: 'Inspect the UUID',
      entries: { ids: linesOf(text) },
    },
  (text) =>
    (CRON_LINE.test(text) || text.startsWith('cron(')) && {
      tool: 'cron',
      action: 'Explain the schedule',
      entries: { lines: text, dialect: cronDialect(text) },
    },
  (text) =>
    isIP(text.split(/[\s/-]/)[0] ?? '') !== 0 && {
      tool: 'subnet',
      action: 'Work out the subnet',
      entries: { network: text },
    },
  (text) =>
    linesOf(text).every((line) => MAC.test(line) || isIP(line)) && {
      tool: 'ip-ext',
      action: MAC.test(text) ? 'Make the link-local address' : 'Make the reverse DNS name',
      entries: { addresses: linesOf(text) },
    },
  (text) =>
    /^[a-z][\w+.-]*:\/\/\S+$/i.test(text) && {
      tool: 'urlparse',
      action: 'Take the URL apart',
      entries: { url: text },
    },
  (text) =>
    /%[\da-f]{2}/i.test(text) && {
      tool: 'urlencode',
      action: 'Decode the escapes',
      entries: { direction: 'decode', text },
    },
  (text) =>
    (/^@?\d{9,19}(?:\.\d+)?$/.test(text) || (isOneLine(text) && DATE.test(text))) && {
      tool: 'epoch',
      action: 'Convert the time',
      entries: { time: text },
    },
  (text) =>
    /^-?(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text) && {
      tool: 'binary-conv',
      action: 'Show it in other bases',
      entries: { number: text },
    },
  (text, source) =>
    isHex(text) && { tool: 'hex', action: 'Decode hex', entries: { direction: 'decode', source } },
  (text, source) =>
    isBase64(text) && {
      tool: 'base64',
      action: 'Decode base64',
      entries: { direction: 'decode', source },
    },
  (text, source) =>
    /^[{[]/.test(text) && { tool: 'json-indent', action: 'Indent the JSON', entries: { source } },
  (text, source) =>
    /^<[?!\w]/.test(text) && {
      tool: 'someml-indent',
      action: 'Indent the markup',
      entries: { source },
    },
  (text, source) =>
    /^CONFIG_\w+=/m.test(text) &&
    'text' in source && {
      tool: 'kernel-conf-check',
      action: 'Check the running kernel',
      entries: { snippet: source },
    },
];

/** The tools that a text looks made for. */
export function recognize(text: string, source: Source): Fit[] {
  return RECOGNIZERS.flatMap((recognizer) => recognizer(text.trim(), source) || []);
}
