// In a busy log, line after line opens the same way but for its minutes and seconds. Once one is parsed, a
// model is made of it, and WebAssembly takes all that fit, several times faster than parsing them.
import { byteSet, COLON, COMMA, DOT, isDigit, SLASH, ZERO } from './bytes';
import type { Layout, Place } from './layout';
import { levelOfWord } from './level-words';
import { alikeMemory, takeAlikeLines, type StampShape } from './search';
import { MINUTE, NO_ZONE } from './time/calendar';
import type { StampParser } from './time/stamp-parser';

/** In place of a level that no model gave. */
export const UNKNOWN_LEVEL = 255;

const STAMP_BYTES = 48;
const LEVEL_BYTES = 16;
/** A stamp in a column must follow punctuation, within this much of its line's start. */
const COLUMN_BYTES = 32;
const MARKED_LEAD = /^[ -~]*[[(<|,;"]$/;
/** The layout of a model; see search.wat. */
const MODEL_BYTES = 128;
const SPANS = 64;
const MAX_LEVEL_MODELS = 8;
/** After one of these, nothing more can be part of a stamp. */
const STAMP_ENDS = byteSet(' \t]"');
/** A level that is one whatever follows it. */
const LEVEL_AFTER_STAMP = /^([ \t\]]+)(?:[A-Z]{3,8}[ \t]|\[[A-Za-z]{3,8}\])/;

/** The models that the kernel has, unless they have changed since. */
let loaded: Uint8Array | undefined;

export class AlikeLines {
  readonly #models = new Uint8Array(MODEL_BYTES * (1 + MAX_LEVEL_MODELS));
  readonly #shape: StampShape = { base: 0, minute: 0, secondsAt: 0, digits: 0, end: 0 };
  readonly #wantsZone: boolean;
  readonly #hasMinutes: boolean;
  readonly #learnsLevels: boolean;
  /** Given for a stamp in a column. */
  readonly #leadBytes: number | undefined;
  #levelModels = 0;
  /** Where the stamp starts, from where the model does. */
  stampStart = 0;

  /** Nothing, where more than a line's opening could decide its time. */
  static for({ stamps: [stamp], level }: Layout): AlikeLines | undefined {
    if (!stamp || stamp.fraction || stamp.coloured) return undefined;
    const { place, format } = stamp;
    if (place.kind === 'column' && !MARKED_LEAD.test(place.lead)) return undefined;
    const learnsLevels = level.kind === 'words' && place.kind === 'start' && place.lead !== '<';
    return new AlikeLines(format, place, learnsLevels);
  }

  private constructor(format: string, place: Place, learnsLevels: boolean) {
    if (place.kind === 'column') {
      const { lead, fields, maxColumn } = place;
      this.#leadBytes = lead.length;
      const [mark, more] = [lead.charCodeAt(lead.length - 1), fields[1] - fields[0]];
      const column = [mark, lead.length - 1, fields[0], more, Math.min(maxColumn, COLUMN_BYTES)];
      this.#models.set(column, STAMP_BYTES);
    }
    this.#wantsZone = /%[zZ]/.test(format);
    this.#hasMinutes = /%H:%M:%S|%I:%M:%S|%T/.test(format);
    this.#learnsLevels = learnsLevels;
  }

  get stampEnd(): number {
    return this.#shape.end;
  }

  /** Makes the model from a line that the first layout has just read. False if it will not do. */
  learnStamp(bytes: Buffer, start: number, stampStart: number, stamp: StampParser): boolean {
    const line = this.#leadBytes === undefined ? start : stampStart - this.#leadBytes;
    const { end, wall, zone, headLength } = stamp;
    const seconds = stampStart + headLength;
    if (headLength === 0 || end - line >= STAMP_BYTES || !STAMP_ENDS[bytes[end]!]) return false;
    if (!isDigit(bytes[seconds + 1]!) || (this.#wantsZone && zone === NO_ZONE)) return false;

    const model = this.#models;
    loaded = undefined;
    this.stampStart = stampStart - line;
    for (let at = 0; at < STAMP_BYTES; at++) {
      model[at] = bytes[line + at]!;
      model[SPANS + at] = line + at <= end ? 0 : 255;
    }
    const vary = (at: number, span: number) => {
      model[at - line] = ZERO;
      model[SPANS + at - line] = span;
      return bytes[at]! - ZERO;
    };
    let value = vary(seconds, 5) * 10 + vary(seconds + 1, 9);
    let digits = 0;
    if (bytes[seconds + 2] === DOT || bytes[seconds + 2] === COMMA) {
      for (let at = seconds + 3; at < end && isDigit(bytes[at]!); at++) {
        const digit = vary(at, 9);
        if (digits < 6) [value, digits] = [value * 10 + digit, digits + 1];
      }
    }
    // The offset of a zone such as Pacific/Chatham may change within the hour.
    const padded = this.#hasMinutes && bytes[seconds - 4] === COLON && isDigit(bytes[seconds - 3]!);
    const minute = padded && !bytes.subarray(seconds, end).includes(SLASH) ? MINUTE : 0;
    const minutes = minute && vary(seconds - 3, 5) * 10 + vary(seconds - 2, 9);
    const base = wall - minutes * minute - value * 10 ** (6 - digits);
    Object.assign(this.#shape, {
      base,
      minute,
      secondsAt: seconds - line,
      digits,
      end: end - line,
    });
    // Anything else means that those digits were not its seconds and their fraction.
    return base % MINUTE === 0;
  }

  /** Makes a model of a line's level, if that stands right after its stamp. */
  learnLevel(bytes: Buffer, stampEnd: number, level: number): void {
    if (!this.#learnsLevels || level === 0 || this.#levelModels === MAX_LEVEL_MODELS) return;
    const [text, gap = ''] =
      LEVEL_AFTER_STAMP.exec(bytes.toString('latin1', stampEnd, stampEnd + LEVEL_BYTES)) ?? [];
    const word = stampEnd + gap.length + Number(text?.endsWith(']'));
    if (!text || levelOfWord(bytes, word, bytes.length) !== level) return;
    const models = Array.from({ length: this.#levelModels + 1 }, (_, at) =>
      this.#models.subarray(MODEL_BYTES * (at + 1)),
    );
    const model = models.pop()!;
    const spelled = Buffer.from(text);
    if (models.some((known) => spelled.equals(known.subarray(0, text.length)))) return;
    model.set(spelled);
    model.fill(255, SPANS + text.length, SPANS + LEVEL_BYTES);
    model[LEVEL_BYTES] = level;
    this.#levelModels++;
    loaded = undefined;
  }

  /** Whether the line that starts here fits the model. */
  fits(line: number, length: number): boolean {
    return this.take(line, line + 1, length, 0) === 1;
  }

  /** Takes the lines from `from` that fit, into `alikeMemory`. Returns how many. */
  take(from: number, to: number, length: number, line: number): number {
    if (loaded !== this.#models) alikeMemory().models.set((loaded = this.#models));
    return takeAlikeLines(from, to, length, line, this.#shape, this.#levelModels);
  }
}
