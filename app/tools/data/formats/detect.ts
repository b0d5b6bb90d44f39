import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import type { DataFormat } from '../../../contract/data';
import { Failure } from '../../../platform/errors';
import { isMozLz4 } from './mozlz4';

export const MAX_INPUT_BYTES = 256 * 2 ** 20;

const EXTENSIONS: Record<string, DataFormat> = {
  '.json': 'json',
  '.jsonl': 'json',
  '.ndjson': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.toml': 'toml',
  '.csv': 'csv',
  '.tsv': 'csv',
};

export const FORMATS = [...new Set(Object.values(EXTENSIONS))];

const SAMPLE_LENGTH = 65_536;
const TOML_KEY = String.raw`(?:[\w-]+|"[^"\n]*"|'[^'\n]*')`;
const TOML_PATH = String.raw`[ \t]*${TOML_KEY}(?:[ \t]*\.[ \t]*${TOML_KEY})*[ \t]*`;
const TOML_TABLE = new RegExp(String.raw`^\[\[?${TOML_PATH}\]\]?\s*(?:#.*)?$`);
const TOML_PAIR = new RegExp(`^${TOML_PATH}=`);
const YAML_LINE = /^(?:---|%YAML|-(?:\s|$)|(?:"[^"]*"|'[^']*'|[^\s"'[{#,;][^,;\t]*?):(?:\s|$))/;
/** An object, an array that is no TOML table, or scalars with nothing but spaces between them. */
const JSON_START =
  /^\s*(?:\{|\[(?!\[?\s*(?!true\b|false\b|null\b|nan\b)[a-z_])|(?:(?:"(?:[^"\\\n]|\\.)*"|-?\d[\d.e+-]*(?![\d.e+-])|true|false|null) *)+(?:\r?\n|$|[[{]))/i;

export function tooLarge(name: string, maxBytes: number): Failure {
  return new Failure(`${name}: larger than the limit of ${maxBytes / 2 ** 20} MiB`);
}

/** The mark is followed by a page header, or by the schema of a file without rows. */
export function isParquet(head: Buffer): boolean {
  return head.toString('latin1', 0, 5) === 'PAR1\x15';
}

export function formatByName(name: string): DataFormat | undefined {
  return EXTENSIONS[path.extname(name).toLowerCase()];
}

/** Whether input that starts with these bytes can go to jq unchanged. */
export function isPlainJson(head: Buffer, name: string, chosen?: DataFormat): boolean {
  // The last character may be cut in two.
  const whole = head.subarray(0, head.length < 4096 ? undefined : head.lastIndexOf('"'));
  if (isMozLz4(head) || head.includes(0) || !isUtf8(whole)) return false;
  // jq skips a byte-order mark in its first file only.
  if (head.toString('utf8', 0, 3) === '\uFEFF') return false;
  const format = chosen ?? formatByName(name);
  return format ? format === 'json' : JSON_START.test(head.toString('utf8', 0, SAMPLE_LENGTH));
}

/** Guesses a format from the content. What fits none is JSON, so that it fails as it does in jq. */
export async function formatByContent(text: string): Promise<DataFormat> {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const lines = sample
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  if (/^sep=.$/i.test(lines[0] ?? '')) return 'csv';
  if (TOML_PAIR.test(lines.find((line) => !TOML_TABLE.test(line)) ?? '')) return 'toml';
  if (/^\s*[[{]/.test(sample)) return 'json';

  const { guessLayout } = await import('./csv-layout');
  const { fitting, rows } = guessLayout(sample);
  const isTable = fitting >= 2 && fitting * 2 >= rows;
  // A title such as "Report: May" is YAML by itself, but the rows below it are not.
  const opening = isTable ? lines.slice(0, 3) : lines.slice(0, 1);
  const isYamlLine = (line: string) => YAML_LINE.test(line) || /^[^:,;\t]+: /.test(line);
  if (opening.length > 0 && opening.every(isYamlLine)) return 'yaml';
  return isTable && !lines.slice(1, 3).some((line) => /^[[{]/.test(line)) ? 'csv' : 'json';
}
