import { AlikeLines } from '../../entries/alike';
import { LF } from '../../entries/bytes';
import { isJsonRecord } from '../../entries/keys';
import type { Layout } from '../../entries/layout';
import { nextNewline } from '../../entries/search';
import { StampReader } from '../../entries/stamps';

/** So many stamps are parsed for each that is made a model of, which costs more than parsing. */
const PARSES_A_MODEL = 16;

/** Finds the edges of entries in the loaded haystack, from any position. */
export class Edges {
  readonly #stamps: StampReader;
  readonly #alike: AlikeLines | undefined;
  #modelled = false;
  #parsed = 0;

  constructor(readonly layout: Layout) {
    this.#stamps = new StampReader(layout.stamps, () => 0);
    this.#alike = AlikeLines.for(layout);
  }

  /** The start of the entry that has this position; 0 if none starts before it. */
  before(bytes: Buffer, position: number): number {
    for (let line = position; ; line--) {
      while (line > 0 && bytes[line - 1] !== LF) line--;
      if (line === 0 || this.#opens(bytes, line)) return line;
    }
  }

  /** The start of the first entry in a line after that of this position; else the end. */
  after(bytes: Buffer, position: number): number {
    let line = nextNewline(position, bytes.length) + 1;
    while (line < bytes.length && !this.#opens(bytes, line))
      line = nextNewline(line, bytes.length) + 1;
    return Math.min(line, bytes.length);
  }

  #opens(bytes: Buffer, line: number): boolean {
    const { stamps, structure } = this.layout;
    if (stamps.length === 0 || (this.#modelled && this.#alike?.fits(line, bytes.length)))
      return true;
    const end = nextNewline(line, bytes.length);
    if (structure === 'json' && isJsonRecord(bytes, line, end)) return true;
    const reader = this.#stamps;
    const stamp = reader.read(bytes, line, end);
    if (stamp && stamp === reader.main && ++this.#parsed % PARSES_A_MODEL === 0)
      this.#modelled = this.#alike?.learnStamp(bytes, line, reader.start, stamp) === true;
    return stamp !== undefined;
  }
}
