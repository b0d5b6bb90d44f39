import { LEVELS } from '../../contract/levels';
import { stripAnsi } from '../../platform/text/ansi';
import { compileExtractors, extractedFields, extractedNames } from '../entries/extract';
import type { Layout } from '../entries/layout';
import type { EntryContent } from '../entries/record-text';
import { isoTime } from '../entries/time/calendar';
import { cached } from './cached';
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
  /** `color` is for the whole line. */
  | { format: 'text'; prefix?: string; color?: number; prefixColor?: number }
  /** `extract` are the user's regexes that make fields. */
  | { format: 'json' | 'csv'; source: string; extract?: string[] };

const namesOf = (extract: string[]) => [...new Set(extract.flatMap(extractedNames))];
const extractionOf = cached((extract: string[]) => ({
  names: namesOf(extract),
  extractors: compileExtractors(extract),
}));

export function csvHeader(extract: string[] = []): string {
  return `\uFEFF${['time,source,line,level,text', ...namesOf(extract)].join()}\r\n`;
}

function extractedCells(text: string, extract: string[]): string {
  const { names, extractors } = extractionOf(extract);
  const fields = extractedFields(stripAnsi(text), extractors);
  return names.map((name) => `,${csvCell(fields.get(name) ?? '')}`).join('');
}

function prefixOf(style: Style & { format: 'text' }, ownSource: string | undefined): string {
  if (style.prefix === undefined) return '';
  const { prefixColor } = style;
  const prefix = ownSource?.replace(/^.*[/\\]/s, '').replace(/\p{Cc}/gu, ' ') ?? style.prefix;
  return prefixColor === undefined ? `${prefix}: ` : `\x1b[${prefixColor}m${prefix}\x1b[39m: `;
}

/** A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
function csvCell(text: string): string {
  const safe = /^(?:\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The entry as it is written, with its line end. */
export function formatEntry(entry: Printable, style: Style): string {
  const { time, level, line, text } = entry;
  if (style.format === 'text') {
    const prefix = prefixOf(style, entry.record?.source);
    const [on, off] = style.color === undefined ? ['', ''] : [`\x1b[${style.color}m`, '\x1b[39m'];
    return `${on}${prefix}${text.replaceAll('\n', () => `${off}\n${on}${prefix}`)}${off}\n`;
  }
  if (style.format === 'json') return jsonLine(entry, style);
  const iso = Number.isFinite(time) ? isoTime(time) : '';
  const name = level === 0 ? '' : LEVELS[level]!;
  const cells = style.extract ? extractedCells(text, style.extract) : '';
  return `${iso},${csvCell(entry.record?.source ?? style.source)},${line},${name},${csvCell(text)}${cells}\r\n`;
}
