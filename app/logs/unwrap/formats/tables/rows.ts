import type Papa from 'papaparse';

/** A quoted cell that runs on for longer than this has lost its closing quote. */
const MAX_ROW_CHARACTERS = 2 ** 20;

export interface Row {
  cells: string[];
  /** As it is written, without its line end. */
  text: string;
}

/** Cuts whole lines into rows. A row with a quote out of place ends with its line. */
export class RowSplitter {
  /** The start of a row whose quoted cell is still open. */
  held = '';

  constructor(
    private readonly papa: typeof Papa,
    private readonly delimiter: string,
  ) {}

  /** With `final`, nothing is held back. */
  push(lines: string, final = false): Row[] {
    const text = this.held + lines;
    const rows: Row[] = [];
    let at = 0;
    while (at < text.length) {
      const stop = this.#readFrom(text, at, rows);
      at = stop.at;
      if (at >= text.length || (stop.open && !final && text.length - at < MAX_ROW_CHARACTERS))
        break;
      const line = text.slice(at, text.indexOf('\n', at));
      rows.push({ text: line, cells: line.split(this.delimiter) });
      at += line.length + 1;
    }
    this.held = text.slice(at);
    return rows;
  }

  /** Adds the rows up to the first that is malformed or `open`, and tells where that starts. */
  #readFrom(text: string, from: number, rows: Row[]) {
    const stop = { at: from, open: false };
    // It would drop a byte-order mark, and its places would then be off by one.
    const start = text[from] === '\uFEFF' ? from + 1 : from;
    this.papa.parse<string[]>(text.slice(start), {
      delimiter: this.delimiter,
      newline: '\n',
      step({ data, errors, meta }, parser) {
        const end = start + meta.cursor;
        if (errors.length > 0) {
          stop.open = errors.every(({ code }) => code === 'MissingQuotes');
          parser.abort();
        } else if (end > stop.at) {
          rows.push({ cells: data, text: text.slice(stop.at, end - 1) });
          stop.at = end;
        }
      },
    });
    return stop;
  }
}
