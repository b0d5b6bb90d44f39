import { LEVELS } from '../../contract/levels';
import type { Layout } from '../entries/layout';
import type { EntryContent } from '../entries/record-text';
import { isoTime } from '../entries/time/calendar';
import { jsonLine } from './json-line';

/** An entry on its way out. */
export interface Printable extends EntryContent {
  /** In microseconds; not finite for an entry without a time. */
  time: number;
  level: number;
  line: number;
  layout: Layout;
}

/** How one source's entries are written. It is plain data, so it can be sent to a worker. */
export type Style =
  | { format: 'text'; prefix?: string; color?: number }
  /** `extract` are the user's regexes that make fields. */
  | { format: 'json' | 'csv'; source: string; extract?: string[] };

export const CSV_HEADER = '\uFEFFtime,source,line,level,text\r\n';

/** A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
function csvCell(text: string): string {
  const safe = /^(?:\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The entry as it is written, with its line end. */
export function formatEntry(entry: Printable, style: Style): string {
  const { time, level, line, text } = entry;
  if (style.format === 'text') {
    const prefix = style.prefix === undefined ? '' : `${style.prefix}: `;
    const [on, off] = style.color === undefined ? ['', ''] : [`\x1b[${style.color}m`, '\x1b[39m'];
    return `${on}${prefix}${text.replaceAll('\n', () => `${off}\n${on}${prefix}`)}${off}\n`;
  }
  if (style.format === 'json') return jsonLine(entry, style);
  const iso = Number.isFinite(time) ? isoTime(time) : '';
  const name = level === 0 ? '' : LEVELS[level]!;
  return `${iso},${csvCell(style.source)},${line},${name},${csvCell(text)}\r\n`;
}
