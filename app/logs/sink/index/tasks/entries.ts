// Tasks that read single entries, from wherever they are.
import { LEVELS } from '../../../../contract/levels';
import type { EntryDetail, Piece, Row } from '../../../../contract/logs';
import { readIntoSync } from '../../../../platform/files/read';
import { entryFields, type Fields } from '../../../entries/fields';
import { patternOf } from '../../../entries/pattern';
import { readEntry, type EntryContent } from '../../../entries/record-text';
import { formatEntry } from '../../entry-format';
import { messagesOf } from './blocks';
import { PACKED_WIDTH, type Located, type PackedEntries } from './jobs';
import { coloredPieces, withMarks, type Marking } from './pieces';

/** What is shown of an entry: bytes read, and in a row its lines, characters a line and fields. */
const SHOWN_BYTES = 128 * 1024;
const ROW_LINES = 6;
const ROW_WIDTH = 1200;
const ROW_FIELDS = 16;
const DETAIL_FIELDS = 300;
/** Entries closer together than this are fetched in one read. */
const NEAR_BYTES = 8192;

function contentsOf(
  entries: Pick<Located, 'fd' | 'offset' | 'length' | 'layout'>[],
  maxBytes = Infinity,
): EntryContent[] {
  const ranges = entries
    .map(({ fd, offset, length }, at) => ({
      fd,
      offset,
      end: offset + Math.min(length, maxBytes),
      at,
    }))
    .sort((a, b) => a.fd - b.fd || a.offset - b.offset);
  const contents = entries.map((): EntryContent => ({ text: '' }));
  for (let from = 0, to = 1; from < ranges.length; to++) {
    const [first, last, next] = [ranges[from]!, ranges[to - 1]!, ranges[to]];
    if (next?.fd === last.fd && next.offset - last.end < NEAR_BYTES) continue;
    const bytes = readIntoSync(first.fd, first.offset, Buffer.allocUnsafe(last.end - first.offset));
    for (const { offset, end, at } of ranges.slice(from, to)) {
      contents[at] = readEntry(
        bytes,
        offset - first.offset,
        end - first.offset,
        entries[at]!.layout,
      );
    }
    from = to;
  }
  return contents;
}

const clip = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most)}…` : text;

function fieldPieces(fields: Fields, afterText: boolean): Piece[] {
  return [...fields]
    .slice(0, ROW_FIELDS)
    .flatMap(([name, value], at): Piece[] => [
      { text: `${at > 0 ? ' ' : afterText ? '  ' : ''}${clip(name, 60)}=`, hue: 'grey' },
      ...coloredPieces(clip(value, 120).replaceAll('\n', ' ')),
    ]);
}

function heading({ id, source, line, time, level }: Located) {
  return { id, source, line, time: Number.isFinite(time) ? time : null, level: LEVELS[level]! };
}

export function rows({ entries, markings }: { entries: Located[]; markings: Marking[] }): Row[] {
  const shown = contentsOf(entries, SHOWN_BYTES).map((whole, at) => {
    const { text, fields } = messagesOf(entries[at]!.layout).read(whole);
    const lines = text.trimEnd().split('\n');
    // One more line takes no more room than saying that there is one.
    const kept = lines.splice(0, lines.length === ROW_LINES + 1 ? ROW_LINES + 1 : ROW_LINES);
    const [first = '', ...rest] = kept.map((line) => clip(line, ROW_WIDTH));
    const pieces = fields
      ? [
          ...coloredPieces(first),
          ...fieldPieces(fields, first !== ''),
          ...coloredPieces(['', ...rest].join('\n')),
        ]
      : coloredPieces([first, ...rest].join('\n'));
    return { pieces: pieces.filter((piece) => piece.text !== ''), moreLines: lines.length };
  });
  const marked = withMarks(
    shown.map(({ pieces }) => pieces),
    markings,
  );
  return entries.map((entry, at) => ({
    ...heading(entry),
    pieces: marked[at]!,
    moreLines: shown[at]!.moreLines,
  }));
}

export function detail({ entry, markings }: { entry: Located; markings: Marking[] }): EntryDetail {
  const content = contentsOf([entry], SHOWN_BYTES)[0]!;
  return {
    ...heading(entry),
    pieces: withMarks([coloredPieces(content.text)], markings)[0]!,
    fields: [...entryFields(content)].slice(0, DETAIL_FIELDS),
    template: patternOf(messagesOf(entry.layout).read(content)),
    bytes: entry.length,
    clipped: entry.length > SHOWN_BYTES,
  };
}

export function fieldNames(entries: Located[]): string[] {
  const counts = new Map<string, number>();
  for (const [at, content] of contentsOf(entries, SHOWN_BYTES).entries()) {
    const { layout } = entries[at]!;
    // An entry's own time, level and message are not worth a list of values.
    const whole = layout.structure === 'access' || layout.structure === 'records';
    const fields =
      (whole ? undefined : messagesOf(layout).read(content).fields) ?? entryFields(content);
    for (const name of fields.keys()) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, DETAIL_FIELDS)
    .map(([name]) => name);
}

/** The entries, whole, as they are printed or exported. */
export function format({ numbers, origins }: PackedEntries): string {
  const entries = Array.from({ length: numbers.length / PACKED_WIDTH }, (_, index) => {
    const field = (at: number) => numbers[index * PACKED_WIDTH + at]!;
    const [fd, offset, length, line, time, level] = [
      field(0),
      field(1),
      field(2),
      field(3),
      field(4),
      field(5),
    ];
    return { fd, offset, length, line, time, level, ...origins[field(6)]! };
  });
  const contents = contentsOf(entries);
  return entries
    .map((entry, at) => formatEntry({ ...entry, ...contents[at]! }, entry.style))
    .join('');
}
