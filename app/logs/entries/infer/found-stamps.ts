import { isDigit } from '../bytes';
import { StampParser } from '../time/stamp-parser';
import { fractionFormat, zoneFormat } from './endings';
import { fieldsIn } from './places';
import { SHAPES, type Shape } from './shapes';

/** Something in one line that reads as a timestamp. */
export interface FoundStamp {
  kind: Shape['kind'];
  /** The text before it. */
  prefix: string;
  text: string;
  /** The character after it, if any. */
  next: string;
  /**
   * A format with gaps: `%1`, `%2` and `%3` for parts of the date whose order is open, and `%<` and
   * `%>` for the fraction and the zone, which some lines of a file may lack.
   */
  outline: string;
  /** These two as they are written, each with what leads to it. */
  fraction: string;
  zone: string;
}

// prettier-ignore
const DIRECTIVES: Record<string, string> = {
  Y: '%Y', y: '%y', m: '%m', b: '%b', d: '%d', a: '%a', H: '%H', M: '%M', S: '%S', p: '%p', K: '%K',
  j: '%j', first: '%1', second: '%2', third: '%3', epoch: '%s', fraction: '%<', zone: '%>',
  earlyHalf: '%p', word: '%a', unknownZone: '%a', lateZone: ' %z',
};

const UTC = () => 0;
const parsers = new Map<string, StampParser>();

function parserFor(format: string): StampParser {
  if (!parsers.has(format)) parsers.set(format, new StampParser(format, UTC));
  return parsers.get(format)!;
}

/** The ways to fill in an outline's date, the most usual first. */
export function readingsOf(outline: string): string[] {
  const separator = /%1\\?(.)/.exec(outline)?.[1];
  let orders = [''];
  if (outline.includes('%3')) {
    if (separator === '.') orders = ['dmy', 'ymd'];
    else orders = separator === '/' ? ['mdy', 'dmy', 'ymd'] : ['ymd', 'dmy', 'mdy'];
  } else if (separator) {
    const monthFirst = separator === '/' || (separator === '-' && !outline.includes('%Y'));
    orders = monthFirst || outline.includes('%p') ? ['md', 'dm'] : ['dm', 'md'];
  }
  return orders.map((order) => outline.replace(/%([123])/g, (_, n) => `%${order[Number(n) - 1]}`));
}

export function fillOutline(outline: string, fraction: string, zone: string): string {
  const filled = outline.replace('%<', fraction).replace('%>', zone);
  return filled.includes('%p') ? filled.replace('%H', '%I') : filled;
}

function toFoundStamp(kind: Shape['kind'], line: string, matches: RegExpExecArray[]): FoundStamp {
  const literal = (from: number, to: number) =>
    line.slice(from, to).replaceAll('%', '%%').replace(/\s+/g, ' ');
  const start = matches[0]!.index;
  const end = matches.reduce((sum, [text]) => sum + text.length, start);
  const groups = matches
    .flatMap((match) => Object.entries<[number, number] | undefined>(match.indices?.groups ?? {}))
    .flatMap(([name, span]) => (span && name in DIRECTIVES ? [{ name, span }] : []));
  let outline = '';
  let at = start;
  for (const { name, span } of groups) {
    outline += literal(at, span[0]) + DIRECTIVES[name]!;
    at = span[1];
  }
  const { zone = '', fraction = '' } = { ...matches[0]?.groups, ...matches[1]?.groups };
  return {
    kind: kind === 'yearless' && outline.includes('%Y') ? 'dated' : kind,
    // A space that pads a first digit belongs to the stamp.
    prefix: start === 1 && /^ \d\D/.test(line) ? '' : line.slice(0, start),
    text: line.slice(start, end),
    next: line.charAt(end),
    outline: outline + literal(at, end),
    fraction,
    zone,
  };
}

function isValid({ outline, fraction, zone, text }: FoundStamp): boolean {
  // Without seconds, only a colon makes two numbers a time.
  if (/%H[^:h时時]%M(?!.?%S)/.test(outline)) return false;
  // In "Feb 25 16:19:38", 16 is not a year.
  if (/%[y3]:%H:%M(?!:%S)/.test(outline)) return false;
  const bytes = Buffer.from(text);
  return readingsOf(outline)
    .map((reading) => fillOutline(reading, fractionFormat(fraction), zoneFormat(zone)))
    .some((format) => parserFor(format).parse(bytes, 0, bytes.length));
}

/** Whether it is part of a name, as in `app.log.2024-03-15_10:07:09`. */
function isInName({ prefix, text }: FoundStamp): boolean {
  return /[a-z]\S*[._/-]$/i.test(prefix.slice(-32)) && !/\s/.test(text);
}

/** A shape's stamps up to the first that stands free. */
function stampsOfShape({ kind, head, tail }: Shape, line: string): FoundStamp[] {
  const found: FoundStamp[] = [];
  head.lastIndex = 0;
  for (let first; (first = head.exec(line)); head.lastIndex = first.index + 1) {
    if (tail) tail.lastIndex = head.lastIndex;
    const second = tail?.exec(line);
    if (second === null) continue;
    const stamp = toFoundStamp(kind, line, second ? [first, second] : [first]);
    if (!isValid(stamp)) continue;
    found.push(stamp);
    if (!isInName(stamp)) break;
  }
  return found;
}

/** The timestamps in a line, leftmost first; of two that start together, the longer. */
export function stampsIn(line: string): FoundStamp[] {
  const found: FoundStamp[] = [];
  for (const shape of SHAPES) {
    const own = stampsOfShape(shape, line);
    // Nothing can outrank a full date and time that opens its line.
    if (own[0]?.prefix === '' && /%Y.*%S/.test(own[0].outline)) return own;
    found.push(...own);
  }
  found.sort((a, b) => a.prefix.length - b.prefix.length || b.text.length - a.text.length);
  // A date in a name gives way to a stamp in the very next field.
  const [first] = found;
  if (!first || !isInName(first)) return found;
  const later = found.filter(({ prefix }) => fieldsIn(prefix) > fieldsIn(first.prefix));
  const follows =
    later[0]?.kind !== 'clock' &&
    /^\S*\s+\W?$/.test(later[0]?.prefix.slice(first.prefix.length) ?? '');
  return follows ? later : found;
}

/** The first place in a line where a format that the user gave fits. */
export function stampsOfFormat(format: string, line: string): FoundStamp[] {
  const parser = parserFor(format);
  const bytes = Buffer.from(line);
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! <= 32 || isDigit(bytes[at - 1] ?? 0)) continue;
    if (!parser.parse(bytes, at, bytes.length)) continue;
    const prefix = bytes.toString('utf8', 0, at);
    const text = bytes.toString('utf8', at, parser.end);
    return [{ kind: 'dated', prefix, text, next: '', outline: format, fraction: '', zone: '' }];
  }
  return [];
}
