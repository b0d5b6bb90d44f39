// Finds the records in JSON text without parsing it, so that a document may be of any size.

/** A longer record is given out as text, in pieces of about this length. */
const MAX_CHARACTERS = 16 * 2 ** 20;
const LF = 10;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const OPEN_LIST = 91;
const BACKSLASH = 92;
const CLOSE_LIST = 93;
const OPEN = 123;
const CLOSE = 125;
const OPENS_JSON = /\{\s*(?:["}]|$)|\[\s*(?:[{[\]]|$)/y;

export interface Piece {
  /** A `broken` record never ended. An `outer` value stands around the records, under `key`. */
  kind: 'record' | 'broken' | 'text' | 'outer';
  text: string;
  line: number;
  key: string;
}

export interface Shape {
  /** The key of the lists that hold the records. Without one, they stand alone or in a bare list. */
  list?: string;
  /** The keys outside the records whose values say something of them. */
  outer?: string[];
}

export class JsonSplitter {
  #text = '';
  #at = 0;
  #line: number;
  /** The containers around the place reached, and whether each is a list of records. */
  #around: boolean[] = [];
  /** The piece that is being passed over. */
  #piece: (Omit<Piece, 'text'> & { start: number; depth: number }) | undefined;
  /** A whole document, for as long as it has shown no list: it may be a record itself. */
  #document: { start: number; line: number } | undefined;
  #stringStart = -1;
  /** The last string outside the records. */
  #key = '';
  /** Where reading could begin again. */
  #settled = 0;
  /** Reading began part-way, so containers may close that it never saw open. */
  #partWay: boolean;
  #unbalanced = false;

  constructor(
    readonly shape: Shape,
    firstLine: number,
    resumed: boolean,
  ) {
    this.#line = firstLine;
    this.#partWay = resumed;
  }

  get held(): string {
    return this.#text.slice(this.#settled);
  }

  push(more: string): Piece[] {
    const pieces: Piece[] = [];
    const text = (this.#text += more);
    while (this.#at < text.length) {
      if (this.#stringStart >= 0) this.#passString(text, pieces);
      else if (!this.#piece) this.#stepOutside(text, pieces);
      else if (this.#piece.kind === 'text') this.#passLine(text, pieces);
      else this.#passValue(text, pieces);
    }
    if (text.length - this.#settled > MAX_CHARACTERS) this.#giveUp(pieces);
    this.#forgetSettled();
    return pieces;
  }

  /** What was left at the end of the text, and whether its brackets failed to match. */
  finish(): { pieces: Piece[]; cut: boolean } {
    const pieces: Piece[] = [];
    const cut = this.#unbalanced || (this.#around.length > 0 && !this.#partWay);
    if (this.#document) this.#piece = { ...this.#document, kind: 'broken', key: '', depth: 0 };
    if (this.#piece) this.#end('broken', pieces);
    this.#document = undefined;
    return { pieces, cut };
  }

  #begin(kind: Piece['kind']): void {
    this.#piece = { kind, line: this.#line, key: this.#key, start: this.#at, depth: 0 };
  }

  #end(kind: Piece['kind'], pieces: Piece[]): void {
    const { start, line, key } = this.#piece!;
    pieces.push({ kind, line, key, text: this.#text.slice(start, this.#at).trimEnd() });
    [this.#piece, this.#stringStart] = [undefined, -1];
    if (kind === 'outer') this.#key = '';
    else this.#settled = this.#at;
  }

  #stepOutside(text: string, pieces: Piece[]): void {
    const char = text.charCodeAt(this.#at);
    const around = this.#around;
    if (char === LF) this.#line++;
    else if (char === OPEN || char === OPEN_LIST) {
      this.#open(text, char);
      return;
    } else if (char === CLOSE || char === CLOSE_LIST) {
      if (around.pop() === undefined && !this.#partWay) this.#unbalanced = true;
      if (around.length === 0 && this.#document) {
        const { start, line } = this.#document;
        pieces.push({ kind: 'record', line, key: '', text: text.slice(start, this.#at + 1) });
        this.#document = undefined;
      }
    } else if (char === COMMA) {
      this.#key = '';
      if (this.#partWay && this.#settled === this.#at && around.length === 0) around.push(true);
    } else if (around.length === 0 && char > SPACE && !this.#partWay) {
      this.#begin('text');
      return;
    } else if (char === QUOTE) {
      if (this.shape.outer?.includes(this.#key)) this.#begin('outer');
      this.#stringStart = this.#at;
    }
    this.#at++;
    if (around.length === 0 && this.#stringStart < 0) this.#settled = this.#at;
  }

  #open(text: string, char: number): void {
    const { list, outer } = this.shape;
    const around = this.#around;
    const top = around.length === 0;
    OPENS_JSON.lastIndex = this.#at;
    if (top && (this.#at === 0 || text.charCodeAt(this.#at - 1) === LF)) this.#partWay = false;
    if (top && !OPENS_JSON.test(text)) this.#begin('text');
    else if (around.at(-1) === true || (top && char === OPEN && list === undefined))
      this.#begin('record');
    else if (outer?.includes(this.#key)) this.#begin('outer');
    else {
      const isList = char === OPEN_LIST && (list === undefined || this.#key === list);
      if (top && !this.#partWay) this.#document = { start: this.#at, line: this.#line };
      if (isList) this.#document = undefined;
      around.push(isList);
      this.#key = '';
      this.#at++;
    }
  }

  #passString(text: string, pieces: Piece[]): void {
    let at = this.#at;
    let char = 0;
    while (at < text.length && (char = text.charCodeAt(at)) !== QUOTE && char !== LF)
      at += char === BACKSLASH && text.charCodeAt(at + 1) !== LF ? 2 : 1;
    this.#at = at;
    if (at >= text.length) return;
    const start = this.#stringStart;
    this.#stringStart = -1;
    if (char === QUOTE) this.#at++;
    if (!this.#piece) this.#key = text.slice(start + 1, at);
    else if (char === LF) this.#end('broken', pieces);
    else if (this.#piece.depth === 0) this.#end('outer', pieces);
  }

  #passLine(text: string, pieces: Piece[]): void {
    const end = text.indexOf('\n', this.#at);
    this.#at = end < 0 ? text.length : end;
    if (end >= 0) this.#end('text', pieces);
  }

  #passValue(text: string, pieces: Piece[]): void {
    const piece = this.#piece!;
    for (let at = this.#at; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char === QUOTE) {
        [this.#stringStart, this.#at] = [at, at + 1];
        return;
      }
      if (char === LF) this.#line++;
      else if (char === OPEN && piece.depth > 0 && startsAfresh(text, at)) {
        this.#at = at;
        this.#end('broken', pieces);
        return;
      } else if (char === OPEN || char === OPEN_LIST) piece.depth++;
      else if ((char === CLOSE || char === CLOSE_LIST) && --piece.depth === 0) {
        this.#at = at + 1;
        this.#end(piece.kind, pieces);
        return;
      }
    }
    this.#at = text.length;
  }

  /** Keeps memory bounded. The rest of a record that is too long is passed over in the same way. */
  #giveUp(pieces: Piece[]): void {
    const piece = this.#piece;
    if (piece) {
      pieces.push({ ...piece, kind: 'broken', text: this.#text.slice(piece.start) });
      Object.assign(piece, {
        start: this.#text.length,
        kind: piece.kind === 'text' ? 'text' : 'broken',
      });
    }
    this.#document = undefined;
    this.#settled = this.#text.length;
    if (this.#stringStart >= 0) this.#stringStart = this.#settled;
  }

  #forgetSettled(): void {
    const gone = this.#settled;
    if (gone === 0) return;
    this.#text = this.#text.slice(gone);
    this.#at -= gone;
    this.#settled = 0;
    if (this.#stringStart >= 0) this.#stringStart -= gone;
    for (const open of [this.#piece, this.#document]) if (open) open.start -= gone;
  }
}

/** Whether the brace at `at` opens a line where no value can follow: the record before was cut. */
function startsAfresh(text: string, at: number): boolean {
  return (
    text.charCodeAt(at - 1) === LF && !/(?:\[|[}\]],)\s*$/.test(text.slice(Math.max(at - 8, 0), at))
  );
}
