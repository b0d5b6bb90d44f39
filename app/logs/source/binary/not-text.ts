import { looksBinary, type Encoding } from '../../../platform/text/encoding';

/* eslint-disable no-control-regex -- these are the first bytes of binary files */
const ONLY_LOCAL = 'which is read only as a local file of its own';
const KINDS: [magic: RegExp, name: string][] = [
  [/^PK(?:\x03\x04|\x05\x06)/, `a zip archive, ${ONLY_LOCAL}`],
  [/^[^]{257}ustar(?:\0| {2}\0)/, `a tar archive, ${ONLY_LOCAL}`],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive; unpack it first'],
  [/^Rar!\x1a\x07/, 'a RAR archive; unpack it first'],
  [
    /^(?:\x04\x22\x4d\x18|LZIP\x01|\x1f\x9d|MSCF\0)/,
    'packed in a way that is not read; unpack it first',
  ],
  [/^!<arch>\n/, 'an ar archive or a Debian package'],
  [/^%PDF-\d/, 'a PDF document'],
  [/^\xd0\xcf\x11\xe0/, 'an Office document'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a[^]{0,8}[\0-\x08])/, 'a picture'],
  [
    /^(?:RIFF[^]{4}(?:WAVE|AVI |WEBP)|[^]{3}[\0-\x40]ftyp|OggS\0|ID3[\x02-\x04]|\x1a\x45\xdf\xa3)/,
    'a media file',
  ],
  [/^(?:\x7fELF|MZ[^]{0,4}\0|\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe|\0asm)/, 'a program or a core dump'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^PAR1\x15/, 'a Parquet file; "sysdeck sql" reads it'],
  [
    /^(?:\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\n\r\r\n[^]{4}\x4d\x3c\x2b\x1a)/,
    'a packet capture',
  ],
  [/^\xfebin/, 'a MySQL binary log; mysqlbinlog prints it'],
  [/^0\0\0\0LfLe/, 'an event log of Windows XP; Event Viewer converts it to evtx'],
  [/^(?:bplist00|regf[^]{0,8}\0|MDMP\x93\xa7)/, 'a system’s own binary data'],
];
/* eslint-enable no-control-regex */

/** Why these first bytes of a file are not those of a text, if they are not. */
export function whyNotText(sample: Buffer, encoding: Encoding): string | undefined {
  const head = sample.toString('latin1', 0, 512);
  const kind = KINDS.find(([magic]) => magic.test(head))?.[1];
  if (kind) return `not a text file: it is ${kind}`;
  // A journal's export is text, but for the values of some fields.
  return looksBinary(sample, encoding) && !head.startsWith('__CURSOR=')
    ? 'not a text file'
    : undefined;
}
