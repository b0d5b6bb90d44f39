import type { TextStyle } from '../../../contract/data';
import { Failure } from '../../../platform/errors';
import { csvText } from '../../../platform/text/csv-cell';
import { parseJson } from '../formats/json';
import { toYaml } from '../formats/yaml';
import { Sink } from '../sink';
import { flatten } from '../yaml/flatten';
import { respeller, type Origin } from '../yaml/spellings';
import { BYTE, endOfString, kindAt, lineStarts, stringAt, textAt } from './scan';
import { tableOf } from './table';

const MAX_TEXT_MIB = 512;
/** YAML and flat text are made from parsed values, which take far more memory than their JSON. */
const MAX_PARSED_MIB = 16;
/** The most that a spreadsheet opens. */
const MAX_CSV_COLUMNS = 16_384;
const SPACE = 0x20;

function checkSize(out: Sink): void {
  if (out.length <= MAX_TEXT_MIB * 2 ** 20) return;
  throw new Failure(`The text is larger than the limit of ${MAX_TEXT_MIB} MiB.`);
}

/** Indents one value as jq does, up to the end of its line. */
function indent(json: Buffer, start: number, out: Sink): void {
  let depth = 0;
  function newline() {
    out.addByte(BYTE.newline);
    for (let spaces = depth * 2; spaces > 0; spaces--) out.addByte(SPACE);
    checkSize(out);
  }
  const opens = (byte?: number) => byte === BYTE.openArray || byte === BYTE.openObject;
  const closes = (byte?: number) => byte === BYTE.closeArray || byte === BYTE.closeObject;

  for (let at = start; at < json.length && json[at] !== BYTE.newline;) {
    const byte = json[at];
    if (closes(byte)) {
      depth--;
      if (!opens(json[at - 1])) newline();
    }
    const end = byte === BYTE.quote ? endOfString(json, at) : at + 1;
    while (at < end) out.addByte(json[at++] ?? 0);
    if (opens(byte)) depth++;
    if (byte === BYTE.comma || (opens(byte) && !closes(json[at]))) newline();
    if (byte === BYTE.colon) out.addByte(SPACE);
  }
}

function asJson(json: Buffer, rawStrings: boolean): Buffer {
  const out = new Sink();
  for (const root of lineStarts(json)) {
    if (rawStrings && json[root] === BYTE.quote) out.addText(stringAt(json, root));
    else indent(json, root, out);
    out.addByte(BYTE.newline);
  }
  return out.bytes;
}

function asCsv(json: Buffer): Buffer {
  const table = tableOf(json, MAX_CSV_COLUMNS);
  if (table.moreColumns) throw new Failure(`CSV is limited to ${MAX_CSV_COLUMNS} columns.`);
  const out = new Sink();
  function addRow(label: string, cells: string[]) {
    out.addText(`${(table.keyed ? [csvText(label), ...cells] : cells).join(',')}\r\n`);
    checkSize(out);
  }
  function csvCell(at: number | undefined): string {
    if (at === undefined || kindAt(json, at) === 'null') return '';
    return kindAt(json, at) === 'number' ? textAt(json, at) : csvText(textAt(json, at));
  }
  addRow(
    'key',
    table.columns.map(({ name }) => csvText(name)),
  );
  for (let row = 0; row < table.length; row++) {
    addRow(table.placeOf(row).label, table.cellsOf(row).map(csvCell));
  }
  return out.bytes;
}

function parsed(json: Buffer) {
  if (json.length <= MAX_PARSED_MIB * 2 ** 20) return parseJson(json.toString(), 'the result');
  throw new Failure(`YAML and flat text are limited to results of ${MAX_PARSED_MIB} MiB.`);
}

/** The values as text, for reading, copying and saving alike. */
export function textOf(json: Buffer, style: TextStyle, origin?: Origin): Buffer {
  switch (style) {
    case 'lines':
      return json;
    case 'json':
    case 'raw':
      return asJson(json, style === 'raw');
    case 'csv':
      return asCsv(json);
    case 'yaml':
      return Buffer.from(toYaml(parsed(json), origin && respeller(origin)));
    case 'flat':
      return Buffer.from(flatten(parsed(json), { maxLength: 0 }));
  }
}
