import { linesAsRecords, type RecordFormat } from '../format';

const LABELLED =
  /^\s*"?(?:(?:log|event) ?)?(?:level|severity)"?\s*[:=]\s*"?([A-Za-z]{3,11})"?[,;]?\s*$/i;
/** A stamp, with no level after it. */
const BARE_STAMP = /\d:\d\d:\d\d(?!.*\b(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|level=\w+)\b)/;

/** The level that a line such as `Severity: Error` names. */
export function labelledLevel(line: string): string | undefined {
  return line.length < 80 ? LABELLED.exec(line)?.[1] : undefined;
}

/** Plain entries that state their level on a later line, which a scan of first lines cannot see. */
export const levelsBelow: RecordFormat = {
  id: 'multi-line',
  name: 'Records of several lines',
  spansLines: true,
  recognises(lines) {
    const stamps = lines.filter((line) => /^\S/.test(line) && /\d:\d\d:\d\d/.test(line));
    const levels = lines.filter(labelledLevel).length;
    return (
      levels > 0 &&
      stamps.length > 0 &&
      levels * 2 >= stamps.length &&
      stamps.every((line) => BARE_STAMP.test(line))
    );
  },
  parser: ({ firstLine }) => ({ push: linesAsRecords(firstLine) }),
};
