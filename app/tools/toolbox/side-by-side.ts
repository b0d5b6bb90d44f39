import { diffArrays, type StructuredPatchHunk } from 'diff';
import type { ComparedRow, Span } from '../../contract/small-tools/report';

const MOST_ROWS = 2000;
const SHOWN_LINE = 5000;
/** Lines that differ in more words than this are shown as changed throughout. */
const MOST_WORD_EDITS = 60;
const WORD = /[\p{L}\p{M}\d_]+|\s+|./gsu;

function plain(text: string): Span[] {
  return [{ text: text.length > SHOWN_LINE ? `${text.slice(0, SHOWN_LINE)}…` : text }];
}

/** A changed line and its successor, with the words that differ marked. */
function markWords(before: string, after: string): [Span[], Span[]] {
  const wordsOf = (line: string): string[] => line.match(WORD) ?? [];
  const changes = diffArrays(wordsOf(before), wordsOf(after), { maxEditLength: MOST_WORD_EDITS });
  if (!changes) return [plain(before), plain(after)];
  const without = (side: 'added' | 'removed'): Span[] =>
    changes
      .filter((change) => !change[side])
      .map(({ value, added, removed }) => {
        const text = value.join('');
        if (added || removed) return { text, style: 'changed' };
        const half = SHOWN_LINE / 2;
        return {
          text: text.length > SHOWN_LINE ? `${text.slice(0, half)}…${text.slice(-half)}` : text,
        };
      });
  return [without('added'), without('removed')];
}

/**
 * Lays hunks out in two columns. The lines come from the texts themselves, since two that count
 * as the same may still differ in case or spacing.
 */
export function sideBySide(
  hunks: StructuredPatchHunk[],
  oldLines: string[],
  newLines: string[],
): { rows: ComparedRow[]; cut: boolean } {
  const rows: ComparedRow[] = [];
  let [oldAt, newAt] = [0, 0];
  function addRow(same: boolean, hasOld: boolean, hasNew: boolean) {
    const [old, next] = [oldLines[oldAt] ?? '', newLines[newAt] ?? ''];
    const [before, after] =
      !same && hasOld && hasNew ? markWords(old, next) : [plain(old), plain(next)];
    rows.push({
      same,
      before: hasOld ? { number: ++oldAt, spans: before } : undefined,
      after: hasNew ? { number: ++newAt, spans: after } : undefined,
    });
  }
  for (const { oldStart, newStart, lines } of hunks) {
    if (oldStart - 1 > oldAt) rows.push({ skipped: oldStart - 1 - oldAt });
    [oldAt, newAt] = [oldStart - 1, newStart - 1];
    const signs = lines
      .map((line) => line.charAt(0))
      .join('')
      .replaceAll('\\', '');
    for (const [run] of signs.matchAll(/ |[+-]+/g)) {
      const same = run === ' ';
      const removed = run.replaceAll('+', '').length;
      const added = run.replaceAll('-', '').length;
      for (let at = 0; at < Math.max(removed, added); at++) {
        if (rows.length >= MOST_ROWS) return { rows, cut: true };
        addRow(same, at < removed, at < added);
      }
    }
  }
  if (oldLines.length > oldAt) rows.push({ skipped: oldLines.length - oldAt });
  return { rows, cut: false };
}
