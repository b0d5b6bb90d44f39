import type { Row } from '../../../app/contract/logs';
import type { Bookmark } from '../../../app/contract/logs-workspace';

const KEPT_CHARACTERS = 160;

function startOf(row: Row): string {
  return row.pieces
    .map(({ text }) => text)
    .join('')
    .slice(0, KEPT_CHARACTERS);
}

export function marksRow({ source, line, text }: Bookmark, row: Row): boolean {
  // Which further lines a row shows depends on what is searched for.
  const firstLine = (whole: string) => whole.split('\n', 1)[0];
  return source === row.source && line === row.line && firstLine(text) === firstLine(startOf(row));
}

/** The bookmarks with the row's added in its place in time, or taken out if it is there. */
export function toggleBookmark(bookmarks: Bookmark[], row: Row): Bookmark[] {
  const others = bookmarks.filter((bookmark) => !marksRow(bookmark, row));
  if (others.length < bookmarks.length) return others;
  const { source, line, time } = row;
  return [...others, { source, line, time, text: startOf(row), note: '' }].sort(
    (a, b) => (a.time ?? 0) - (b.time ?? 0),
  );
}
