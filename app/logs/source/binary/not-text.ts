import { looksBinary, type Encoding } from '../../../platform/text/encoding';

/* eslint-disable no-control-regex -- these are the first bytes of binary files */
const ONLY_LOCAL = 'is read only as a local file';
/** Some of these could pass for text. Each has what its user can do, where there is something. */
const KINDS: [magic: RegExp, advice?: string][] = [
  [/^PK(?:\x03\x04|\x05\x06)/, `a zip archive ${ONLY_LOCAL}`],
  [/^[^]{257}ustar(?:\0| {2}\0)/, `a tar archive ${ONLY_LOCAL}`],
  // 7z, RAR, LZ4, lzip, compress, cab and ar.
  [
    /^(?:7z\xbc\xaf|Rar!\x1a\x07|\x04\x22\x4d\x18|LZIP\x01|\x1f\x9d|MSCF\0|!<arch>\n)/,
    'unpack it first',
  ],
  [/^PAR1\x15/, '"sysdeck sql" reads Parquet'],
  [/^\xfebin/, 'mysqlbinlog prints a MySQL binary log'],
  [/^0\0\0\0LfLe/, 'Event Viewer converts an evt file to evtx'],
  // Documents, pictures and media.
  [/^(?:%PDF-\d|\xd0\xcf\x11\xe0|\x89PNG|\xff\xd8\xff|GIF8[79]a[^]{0,8}[\0-\x08])/],
  [/^(?:RIFF[^]{4}(?:WAVE|AVI |WEBP)|\0[^]{3}ftyp|OggS\0|ID3[\x02-\x04]|\x1a\x45\xdf\xa3)/],
  // Programs, dumps, databases and packet captures.
  [/^(?:\x7fELF|MZ[^]{0,4}\0|\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe|\0asm|MDMP\x93\xa7)/],
  [/^(?:SQLite format 3\0|bplist00|regf[^]{0,8}\0)/],
  [/^(?:\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\n\r\r\n[^]{4}\x4d\x3c\x2b\x1a)/],
];
/* eslint-enable no-control-regex */

/** Why these first bytes of a file are not those of a text, if they are not. */
export function whyNotText(sample: Buffer, encoding: Encoding): string | undefined {
  const head = sample.toString('latin1', 0, 512);
  const kind = KINDS.find(([magic]) => magic.test(head));
  if (kind) return ['not a text file', kind[1]].filter(Boolean).join('; ');
  // A journal's export is text, but for the values of some fields.
  return looksBinary(sample, encoding) && !head.startsWith('__CURSOR=')
    ? 'not a text file'
    : undefined;
}
