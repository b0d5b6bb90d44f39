import { isUtf8 } from 'node:buffer';
import type { DataFormat, ReadOptions } from '../../../contract/data';
import { Failure } from '../../../platform/errors';
import { codePageWarning, decodeText, readLimited } from '../../../platform/text/decode';
import type { Encoding } from '../../../platform/text/encoding';
import { formatByContent, formatByName, isParquet, MAX_INPUT_BYTES, tooLarge } from './detect';
import { parseJson } from './json';
import { isMozLz4, unpackMozLz4 } from './mozlz4';
import { toJson, type Value } from './value';

/** Set by the memory that each parser takes for a byte of input. */
export const MAX_LENGTH: Record<DataFormat, number> = {
  json: MAX_INPUT_BYTES,
  csv: 128 * 2 ** 20,
  yaml: 64 * 2 ** 20,
  toml: 8 * 2 ** 20,
};

interface Reading {
  /** UTF-8 for jq. Where the input was JSON, it has not been checked. */
  json: Buffer;
  format: DataFormat;
  /** The text, where it is YAML. */
  yaml?: string;
  /** How the input was understood. */
  notes: string[];
  /** What was left out or left undecided. */
  warnings: string[];
}

/** Takes the text out of a Markdown code block. Its first line stays, empty, for the line numbers. */
function unfenced(text: string): string {
  return text.startsWith('```') ? text.replace(/^```.*/, '').replace(/```\s*$/, '') : text;
}

export function decodingWarnings(encoding: Encoding, broken: boolean): string[] {
  if (broken) return ['bytes that are not UTF-8 were read as \uFFFD'];
  return [codePageWarning(encoding) ?? []].flat();
}

async function decode(bytes: Buffer, name: string) {
  if (isParquet(bytes)) throw new Failure(`${name}: is Parquet, which only SQL reads`);
  const packed = isMozLz4(bytes);
  const plain = packed ? unpackMozLz4(bytes, name, MAX_INPUT_BYTES) : bytes;
  const { text, encoding } = await decodeText(plain, name);
  const notes = packed ? ['mozLz4'] : [];
  const warnings = decodingWarnings(encoding, encoding.name === 'utf-8' && !isUtf8(plain));
  if (encoding.name !== 'utf-8') notes.push(encoding.name);
  return { text: unfenced(text), notes, warnings };
}

/** Turns a file of any format and encoding into JSON. Each parser loads when it is needed. */
export async function readAsJson(
  bytes: Buffer,
  name: string,
  options: ReadOptions,
): Promise<Reading> {
  const { text, notes, warnings } = await decode(bytes, name);
  const format = options.format ?? formatByName(name) ?? (await formatByContent(text));
  if (text.length > MAX_LENGTH[format]) throw tooLarge(name, MAX_LENGTH[format]);
  const reading = { format, notes, warnings };
  switch (format) {
    case 'json':
      return { ...reading, json: Buffer.from(text) };
    case 'yaml':
      return {
        ...reading,
        yaml: text,
        json: toJson((await import('./yaml')).parseYaml(text, name)),
      };
    case 'toml':
      return { ...reading, json: toJson([(await import('./toml')).parseToml(text, name)]) };
    case 'csv': {
      const csv = (await import('./csv')).csvToJson(text, name, options);
      return {
        json: csv.json,
        format,
        notes: [...notes, ...csv.notes],
        warnings: [...warnings, ...csv.warnings],
      };
    }
  }
}

/** The documents of a file, or of stdin for `-`. It is YAML unless its name says otherwise. */
export async function readDocuments(
  file: string,
  options: {
    keepTags?: boolean;
    warn?: (warning: string) => void;
    onYaml?: (text: string) => void;
  },
): Promise<Value[]> {
  const name = file === '-' ? 'stdin' : file;
  const bytes = await readLimited(file, MAX_LENGTH.yaml);
  const isYaml = (formatByName(name) ?? 'yaml') === 'yaml';
  const read = await (isYaml ? decode(bytes, name) : readAsJson(bytes, name, {}));
  for (const warning of read.warnings) options.warn?.(`${name}: ${warning}`);
  if ('json' in read) return parseJson(read.json.toString(), name);
  options.onYaml?.(read.text);
  return (await import('./yaml')).parseYaml(read.text, name, options);
}
