import type { LogRecord } from '../../source/source';

/** Turns the text of one part into records. */
export interface RecordParser {
  /** Takes whole lines, or if it is `unlined`, text that is cut anywhere. */
  push(text: string): LogRecord[];
  /** Gives what it holds back, when no more is coming for now. With `final`, none ever will. */
  flush?(final: boolean): LogRecord[];
  /** What the user should know, such as that some lines did not fit. */
  readonly notice?: string;
  /** The end of the text, which it holds back and a later run must read again. */
  readonly held?: string;
}

export interface ParserOptions {
  /** The start of the part, also where reading begins further on. */
  head: string;
  /** Whether reading begins further on. */
  resumed: boolean;
  firstLine: number;
  keepsOriginals: boolean;
}

/** A way in which logs are wrapped in text. */
export interface RecordFormat {
  /** For `--read-as`. */
  id: string;
  /** For people. */
  name: string;
  /** Its records need not end with lines, which may then be of any length. */
  unlined?: boolean;
  /** A line does not stand for itself, so reading cannot begin at any line. */
  spansLines?: boolean;
  /** It holds binary values. Its parser gets the bytes untouched, one to a character. */
  raw?: boolean;
  /** `lines` are the first that are not blank. The last may be cut short if it is the only one. */
  recognises(lines: string[], head: string, longerHead: () => string): boolean;
  parser(options: ParserOptions): RecordParser | Promise<RecordParser>;
}

/** Whether nearly all lines fit. Of several, the last may be cut short. */
export function mostly(lines: string[], fits: (line: string) => unknown): boolean {
  const misfits = lines.filter((line, at) => !fits(line) && (at < 2 || at < lines.length - 1));
  return lines.length > 0 && misfits.length <= lines.length * 0.2;
}

/** Calls `take` with each of some whole lines and its number. */
export function byLine(
  firstLine: number,
  take: (line: string, number: number, records: LogRecord[]) => void,
) {
  let number = firstLine;
  return (text: string): LogRecord[] => {
    const records: LogRecord[] = [];
    for (let from = 0, to; (to = text.indexOf('\n', from)) >= 0; from = to + 1)
      take(text.slice(from, to), number++, records);
    return records;
  };
}

/** Each line as a record of one writer, so that it may continue the line before. */
export function linesAsRecords(firstLine: number) {
  return byLine(firstLine, (text, line, records) => {
    records.push({ text, line, writer: '' });
  });
}

export function lineCount(text: string): number {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
