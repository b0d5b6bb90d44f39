import { ESC, isBlank, isDigit, LF, skipEscape, skipInvisible, startsWith } from './bytes';
import { numberAt, valueFinder } from './keys';
import type { KeyPlace, Place, StampLayout } from './layout';
import { SECOND } from './time/calendar';
import { StampParser } from './time/stamp-parser';
import type { Zone } from './time/zones';

const OPEN_BRACKET = 91;
/** How far into a line a stamp with colour codes inside is looked for. */
const COLOURED_REACH = 256;

/** Parses the line's stamp, and gives where it starts, or -1. */
type Locator = (bytes: Buffer, start: number, end: number) => number;

function atStart(parser: StampParser, leadText: string): Locator {
  const lead = Buffer.from(leadText);
  return (bytes, start, end) => {
    let at = skipInvisible(bytes, start, end);
    if (lead.length > 0) {
      if (!startsWith(bytes, at, end, lead)) return -1;
      at = skipInvisible(bytes, at + lead.length, end);
    }
    return parser.parse(bytes, at, end) ? at : -1;
  };
}

function inColumn(parser: StampParser, place: Place & { kind: 'column' }): Locator {
  const [firstField, lastField] = place.fields;
  const leadBytes = Buffer.from(place.lead);
  // The last visible bytes roll through one integer, to be compared with the lead at once.
  const lead = leadBytes.reduce((packed, byte) => (packed << 8) | byte, 0);
  const leadMask = 2 ** (8 * leadBytes.length) - 1;
  return (bytes, start, end) => {
    let at = skipInvisible(bytes, start, end);
    if (!place.indented && isBlank(bytes[at]!)) return -1;
    let field = 0;
    let recent = 0;
    for (let column = 0; at < end && column <= place.maxColumn && field <= lastField; column++) {
      while (bytes[at] === ESC && at < end) at = skipEscape(bytes, at, end);
      const byte = bytes[at]!;
      const previous = recent & 255;
      if (isBlank(byte)) {
        if (!isBlank(previous)) field++;
      } else if (field >= firstField && (recent & leadMask) === lead && !isDigit(previous)) {
        if (parser.parse(bytes, at, end)) return at;
      }
      recent = (recent << 8) | byte;
      at++;
    }
    return -1;
  };
}

function atKey(parser: StampParser, place: KeyPlace): Locator {
  const findValue = valueFinder(place);
  return (bytes, start, end) => {
    let at = findValue(bytes, start, end);
    if (at < 0) return -1;
    if (bytes[at] === OPEN_BRACKET) at++;
    return parser.parse(bytes, at, end) || parser.parseZero(bytes, at, end) ? at : -1;
  };
}

function locator(parser: StampParser, { place, fraction }: StampLayout): Locator {
  if (place.kind === 'start') return atStart(parser, place.lead);
  if (place.kind === 'column') return inColumn(parser, place);
  const locate = atKey(parser, place);
  if (!fraction) return locate;
  const findFraction = valueFinder(fraction.place);
  return (bytes, start, end) => {
    const at = locate(bytes, start, end);
    const digits = at < 0 ? -1 : findFraction(bytes, start, end);
    const part = digits < 0 ? 0 : numberAt(bytes, digits);
    if (part < fraction.perSecond) parser.wall += Math.floor((part * SECOND) / fraction.perSecond);
    return at;
  };
}

/** For stamps with colour codes inside. It reads a copy of the line's start that has none. */
function throughColours(parser: StampParser, layout: StampLayout): Locator {
  const locate = locator(parser, layout);
  const [visible, places] = [Buffer.alloc(COLOURED_REACH + 1), new Uint32Array(COLOURED_REACH)];
  return (bytes, start, end) => {
    let length = 0;
    for (let at = start; at < end && length < COLOURED_REACH;) {
      if (bytes[at] === ESC) at = skipEscape(bytes, at, end);
      else [places[length], visible[length++]] = [at, bytes[at++]!];
    }
    visible[length] = LF;
    const at = locate(visible, 0, length);
    if (at < 0) return -1;
    parser.end = places[parser.end - 1]! + 1;
    return places[at]!;
  };
}

/** Finds each line's timestamp where its file's layout says, and nowhere else. */
export class StampReader {
  /** Where the stamp that was read last starts. */
  start = 0;
  readonly #readers: { parser: StampParser; locate: Locator }[];

  constructor(layouts: StampLayout[], home: Zone) {
    this.#readers = layouts.map((layout) => {
      const parser = new StampParser(layout.format, home);
      return { parser, locate: (layout.coloured ? throughColours : locator)(parser, layout) };
    });
  }

  /** The parser of the first layout. */
  get main(): StampParser | undefined {
    return this.#readers[0]?.parser;
  }

  /** The parser that holds the line's stamp, if it has one. */
  read(bytes: Buffer, start: number, end: number): StampParser | undefined {
    for (const { parser, locate } of this.#readers) {
      if ((this.start = locate(bytes, start, end)) >= 0) return parser;
    }
    return undefined;
  }

  /** The clock's reading in a line, or NaN. */
  wallOf(line: Buffer): number {
    return this.read(line, 0, line.length)?.wall ?? NaN;
  }
}
