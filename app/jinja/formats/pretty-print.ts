import { order } from '../values/compare';
import { Dict } from '../values/dict';
import { itemsOf, numberOf, Tuple, typeName, type Value } from '../values/model';
import { compareText, SPACE, splitLines, textLength } from '../values/strings';
import { repr } from '../values/text';

const WIDTH = 80;
const WORD_AND_GAP = new RegExp(`[^${SPACE}]*[${SPACE}]*`, 'g');

/** Keys of kinds that have no order between them go by the name of the kind. */
function compareKeys(a: Value, b: Value): number {
  const numbers = numberOf(a) !== undefined && numberOf(b) !== undefined;
  return numbers || typeName(a) === typeName(b)
    ? order(a, b)
    : compareText(typeName(a), typeName(b));
}

function withSortedKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (value instanceof Tuple && value.fields.length === 0) {
    return new Tuple(value.items.map(withSortedKeys));
  }
  if (!(value instanceof Dict)) return value;
  const entries = value.entries().sort(([a], [b]) => compareKeys(a, b));
  return new Dict(entries.map(([key, item]) => [key, withSortedKeys(item)]));
}

/** Cuts a string, after line ends and between words, into pieces whose reprs fit. */
function stringPieces(text: string, room: number, after: number): string[] {
  const lines = splitLines(text, true);
  return lines.flatMap((line, lineIndex) => {
    const words = (line.match(WORD_AND_GAP) ?? []).filter(Boolean);
    const pieces: string[] = [];
    let piece = '';
    words.forEach((word, index) => {
      const isLast = lineIndex === lines.length - 1 && index === words.length - 1;
      if (piece && textLength(repr(piece + word)) > room - (isLast ? after : 0)) {
        pieces.push(piece);
        piece = '';
      }
      piece += word;
    });
    return [...pieces, piece].map(repr);
  });
}

/** @param after How many characters will follow on the value's last line. */
function layOut(value: Value, column: number, after: number): string {
  const flat = repr(value);
  if (textLength(flat) <= WIDTH - column - after) return flat;
  const stack = (parts: string[], end: string, at: number) =>
    parts.join(`${end}\n${' '.repeat(at)}`);
  if (typeof value === 'string' && value !== '') {
    if (column > 0) return stack(stringPieces(value, WIDTH - column, after), '', column);
    const pieces = stringPieces(value, WIDTH - 1, 1);
    return pieces.length === 1 ? flat : `(${stack(pieces, '', 1)})`;
  }
  const grouped = value instanceof Tuple && value.fields.length > 0;
  const items = grouped ? undefined : itemsOf(value);
  const rows =
    value instanceof Dict
      ? value.entries().map(([key, item]) => ({ label: `${repr(key)}: `, item }))
      : items?.map((item) => ({ label: '', item }));
  if (!rows) return flat;
  const close = value instanceof Tuple && rows.length === 1 ? ',)' : flat.slice(-1);
  const parts = rows.map(({ label, item }, index) => {
    const following = index === rows.length - 1 ? after + close.length : 1;
    return label + layOut(item, column + 1 + textLength(label), following);
  });
  return flat.charAt(0) + stack(parts, ',', column + 1) + close;
}

/** Python's `pprint.pformat`. */
export function prettyPrint(value: Value): string {
  return layOut(withSortedKeys(value), 0, 0);
}
