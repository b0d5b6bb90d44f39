// Where each line was stamped by its carrier, only its looks tell that it continues the one before.

const INDENTED = /^(?:\t| {2}|\s*$)/;
/** Lines that only a stack trace has, of Java, Python, Go, Node, .NET, PHP and Rust. */
const IN_TRACE =
  /^(?:Caused by: |\.\.\. \d+ more|During handling of the above|The above exception was|goroutine \d+ \[|\[signal SIG| ?---> | ?--- End of |Stack trace:|stack backtrace:|#\d+ (?:\/|\{main\}|\[internal)| at )/;
/** Lines that open a trace, or end one of Python's. */
const OPENS_TRACE =
  /^(?:Traceback \(most recent call last\)|[\w.$\\]*(?:Exception|Error|Throwable|Interrupt)(?::|$))/;
/** Go's calls, and what closes an object that was printed over several lines. */
const ENDS_BLOCK = /^(?:created by |[\w./*()[\]{}-]+\(.*\)$|[}\])][,;]?$)/;

export interface OpenEntry {
  /** Whether it has several lines already. */
  continued: boolean;
  /** Whether its first line had a stamp of its own. */
  stamped: boolean;
  /** Whether it is a warning or worse. */
  trouble: boolean;
  /** Whether it holds a traceback of Python's, whose last line, with any name, is yet to come. */
  inTraceback?: boolean;
}

export function staysInTraceback(line: string, was: boolean): boolean {
  return was ? INDENTED.test(line) : line.startsWith('Traceback (most recent');
}

/** Whether a line without a stamp of its own belongs to the entry that its writer began last. */
export function continues(line: string, open: OpenEntry): boolean {
  const { continued, stamped, trouble, inTraceback } = open;
  if (line.startsWith('{"')) return false;
  if (stamped || inTraceback || INDENTED.test(line) || IN_TRACE.test(line)) return true;
  if (OPENS_TRACE.test(line)) return continued || trouble;
  return continued && ENDS_BLOCK.test(line);
}

/** Whether a line looks like a later line of some entry. */
export function looksContinued(line: string): boolean {
  return (
    /^(?:#\d+ |\[stacktrace\]|"\})/.test(line) ||
    continues(line, { continued: true, stamped: false, trouble: true })
  );
}
