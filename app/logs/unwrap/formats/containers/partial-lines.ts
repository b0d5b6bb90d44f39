import type { LogRecord } from '../../../source/source';

/** A line that never ends is given out at this length. */
const MAX_CHARACTERS = 16 * 2 ** 20;

/** The fields of a line, by the output that it came from. */
export const STREAMS: Partial<Record<string, Record<string, string>>> = {
  stdout: { stream: 'stdout' },
  stderr: { stream: 'stderr' },
};

/** Joins the pieces into which a container's runtime cuts long lines. Each writer has its own. */
export class PartialLines {
  readonly #open = new Map<string | undefined, LogRecord>();

  awaits(writer: string): boolean {
    return this.#open.has(writer);
  }

  add(piece: LogRecord, ends: boolean, records: LogRecord[]): void {
    const start = this.#open.size > 0 ? this.#open.get(piece.writer) : undefined;
    if (start) {
      const more = piece.message ?? piece.text;
      start.text += more;
      if (start.message !== undefined) start.message += more;
      if (start.original !== undefined) start.original += `\n${piece.original}`;
      this.#open.delete(piece.writer);
    }
    const line = start ?? piece;
    if (ends || line.text.length > MAX_CHARACTERS) records.push(line);
    else this.#open.set(line.writer, line);
  }

  flush = (final: boolean): LogRecord[] => {
    const rest = final ? [...this.#open.values()] : [];
    if (final) this.#open.clear();
    return rest;
  };
}
