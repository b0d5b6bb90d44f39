// Lists of checksums, as GNU's sha256sum and the BSDs' sha256 write them.
import type { SumAlgorithm } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { HEX_LENGTHS, SUM_ALGORITHMS } from '../../../platform/files/digest';

const GNU_LINE = /^(\\?)([0-9a-f]{32,128})(?:(?: [ *]|[ \t]+)(.+))?$/is;
const BSD_LINE = /^(\\?)([\w-]+) ?\((.+)\) ?= ?([0-9a-f]{32,128})\s*$/is;
const PGP_SIGNATURE = /^-----BEGIN PGP SIGNATURE-----/;
const NOT_AN_ENTRY = /^(#|;|$|-----BEGIN PGP|Hash: )/;
const UNESCAPED: Record<string, string> = { n: '\n', r: '\r', '\\': '\\' };

export interface Expected {
  digest: string;
  /** What could have made it, the likeliest first. */
  algorithms: SumAlgorithm[];
}

interface ListEntry extends Expected {
  /** Absent where a file holds a digest alone. */
  name?: string;
}

function algorithmNamed(tag: string): SumAlgorithm | undefined {
  const plain = tag
    .toLowerCase()
    .replace(/^sha2?-/, 'sha')
    .replace(/^blake2b-512$/, 'blake2b');
  return SUM_ALGORITHMS.find((algorithm) => algorithm === plain);
}

function expectedOf(hex: string, among = SUM_ALGORITHMS): Expected | undefined {
  const algorithms = among.filter((algorithm) => HEX_LENGTHS[algorithm] === hex.length);
  return algorithms.length > 0 ? { digest: hex.toLowerCase(), algorithms } : undefined;
}

function parseLine(line: string): ListEntry | undefined {
  const unescape = (mark: string | undefined, name: string | undefined) =>
    mark ? name?.replace(/\\([nr\\])/g, (_, code: string) => UNESCAPED[code] ?? code) : name;
  const bsd = BSD_LINE.exec(line);
  if (bsd) {
    const [, mark, tag = '', name, hex = ''] = bsd;
    const algorithm = algorithmNamed(tag);
    const expected = algorithm && expectedOf(hex, [algorithm]);
    return expected && { ...expected, name: unescape(mark, name) };
  }
  const [, mark, hex = '', name] = GNU_LINE.exec(line) ?? GNU_LINE.exec(line.trimEnd()) ?? [];
  const expected = expectedOf(hex);
  return expected && { ...expected, name: unescape(mark, name?.trim() ? name : undefined) };
}

/** The entries of a list, and the numbers of the lines that are neither entries nor comments. */
export function parseList(text: string): { entries: ListEntry[]; unreadLines: number[] } {
  const entries: ListEntry[] = [];
  const unreadLines: number[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trimStart();
    if (PGP_SIGNATURE.test(line)) break;
    if (NOT_AN_ENTRY.test(line)) continue;
    const entry = parseLine(line);
    if (entry) entries.push(entry);
    else unreadLines.push(index + 1);
  }
  return { entries, unreadLines };
}

/** Reads a digest as it is pasted: alone, in groups, after `sha256:`, or as a line of a list. */
export function parsePasted(text: string): Expected {
  const [, tag = '', rest = text] = /^\s*([a-z][\w-]{2,10})\s*[:=](.*)$/is.exec(text) ?? [];
  const algorithm = algorithmNamed(tag);
  const hex = (algorithm ? rest : text).replace(/[\s:]/g, '');
  const isHex = /^[0-9a-f]+$/i.test(hex);
  const expected = isHex ? expectedOf(hex, algorithm && [algorithm]) : parseLine(text.trim());
  if (expected) return expected;
  const found = isHex ? `this has ${hex.length}` : 'this has other characters';
  throw new UsageError(`a digest has 32, 40, 56, 64, 96 or 128 hex digits; ${found}`);
}

export function formatLine(name: string, digest: string, algorithm: SumAlgorithm, bsd: boolean) {
  const escaped = name.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const mark = escaped === name ? '' : '\\';
  const tag = algorithm === 'blake2b' ? 'BLAKE2b' : algorithm.toUpperCase();
  return bsd ? `${mark}${tag} (${escaped}) = ${digest}` : `${mark}${digest}  ${escaped}`;
}
