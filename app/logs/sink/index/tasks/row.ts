// What a row shows of an entry, before matches and tokens are marked in it.
import type { Piece, Row } from '../../../../contract/logs';
import { stripAnsi } from '../../../../platform/text/ansi';
import { firstLine, type Fields } from '../../../entries/fields';
import type { MessageReader } from '../../../entries/message';
import { prefixOf } from '../../../entries/prefix';
import type { EntryContent } from '../../../entries/record-text';
import { splitBy, textOf, type FieldRange } from '../../highlight/pieces';
import { coloredPieces, withMarks, type Marking } from './pieces';

const FOLDED_LINES = 6;
const EXPANDED_LINES = 1000;
/** So many of the lines that are folded away are shown after all, for having a match. */
const MATCHED_LINES = 4;
const ROW_WIDTH = 1200;
const ROW_FIELDS = 16;
const VALUE_WIDTH = 120;
const GAP = '    ⋯';

export interface RowDraft extends Pick<Row, 'pieces' | 'moreLines' | 'writer'> {
  ranges: FieldRange[];
}

const clip = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/** The lines to show, and how many that leaves out. */
function fold(lines: string[], most: number, markings: Marking[]) {
  // One more line takes no more room than saying that there is one.
  if (lines.length <= most + 1) return { kept: lines, moreLines: 0 };
  const hidden = lines.slice(most);
  const searched = markings.some(({ terms }) => terms.length > 0) ? hidden : [];
  const matched = withMarks(searched.map(coloredPieces), markings)
    .flatMap((pieces, at) => (pieces.some(({ mark }) => mark !== undefined) ? at : []))
    .slice(0, MATCHED_LINES);
  const shown = matched.flatMap((at) =>
    at === 0 || matched.includes(at - 1) ? hidden[at]! : [GAP, hidden[at]!],
  );
  return { kept: [...lines.slice(0, most), ...shown], moreLines: hidden.length - matched.length };
}

function addFields(draft: RowDraft, fields: Fields): void {
  const { pieces, ranges } = draft;
  let length = textOf(pieces).length;
  for (const [at, [field, value]] of [...fields].slice(0, ROW_FIELDS).entries()) {
    const key = `${at > 0 ? ' ' : length > 0 ? '  ' : ''}${clip(field, 60)}=`;
    const shown = coloredPieces(clip(value, VALUE_WIDTH).replaceAll('\n', ' '));
    const from = length + key.length;
    length = from + textOf(shown).length;
    if (textOf(shown) === value) ranges.push({ from, to: length, field });
    pieces.push({ text: key, hue: 'grey' }, ...shown);
  }
}

/** @param message The first line without its stamp and level, which still ends as the entry's does. */
function markPrefix(draft: RowDraft, { text, record }: EntryContent, message: string): void {
  const line = stripAnsi(firstLine(record?.message ?? text)).trimEnd();
  const prefix = prefixOf(line);
  const [shown, rest] = [stripAnsi(message).trimEnd(), line.slice(prefix?.end).trimStart()];
  const length = shown.length - rest.length;
  if (!prefix || rest === '' || length <= 0 || !shown.endsWith(rest)) return;
  const inPrefix = (inside: boolean): Partial<Piece> => (inside ? { prefix: true } : {});
  draft.pieces = splitBy(draft.pieces, (index) => index < length, inPrefix);
  const words = [...shown.slice(0, length).matchAll(/\w+/g)].map(({ index }) => index);
  for (const [field, value] of prefix.parts) {
    const free = (at: number) => !draft.ranges.some(({ from, to }) => at >= from && at < to);
    const from = words.find(
      (at) => free(at) && shown.startsWith(value, at) && !/\w/.test(shown[at + value.length] ?? ''),
    );
    if (from !== undefined) draft.ranges.push({ from, to: from + value.length, field });
  }
  const { program, logger } = Object.fromEntries(prefix.parts);
  draft.writer = program ?? /[\w$-]+(?:\.(?:go|cc|py))?$/.exec(logger ?? '')?.[0];
}

export function draftRow(
  entry: EntryContent,
  messages: MessageReader,
  expanded: boolean,
  markings: Marking[],
): RowDraft {
  const { text, fields } = messages.read(entry);
  const lines = text.trimEnd().split('\n');
  const { kept, moreLines } = fold(lines, expanded ? EXPANDED_LINES : FOLDED_LINES, markings);
  const [first = '', ...rest] = kept.map((line) => clip(line, ROW_WIDTH));
  const pieces = coloredPieces(fields ? first : [first, ...rest].join('\n'));
  const draft: RowDraft = { pieces, moreLines, ranges: [] };
  if (fields) {
    addFields(draft, fields);
    pieces.push(...coloredPieces(['', ...rest].join('\n')));
  } else markPrefix(draft, entry, lines[0]!);
  return { ...draft, pieces: draft.pieces.filter((piece) => piece.text !== '') };
}
