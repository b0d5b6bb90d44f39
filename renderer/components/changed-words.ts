import { diffWordsWithSpace } from 'diff';
import type { DiffLine } from '../../app/contract/diff';

/** Lines that are longer, or differ in more words, are shown without marks. */
const MAX_CHARACTERS = 2000;
const MAX_EDITS = 12;

export interface Part {
  text: string;
  changed: boolean;
}

function compare(before: string, after: string): [Part[], Part[]] | undefined {
  if (before.length + after.length > MAX_CHARACTERS) return undefined;
  const changes = diffWordsWithSpace(before, after, { maxEditLength: MAX_EDITS });
  if (!changes?.some(({ added, removed, value }) => !added && !removed && value.trim())) {
    return undefined;
  }
  const without = (kind: 'added' | 'removed') =>
    changes
      .filter((change) => !change[kind])
      .map(({ value, added, removed }) => ({ text: value, changed: added || removed }));
  return [without('added'), without('removed')];
}

/** By a line's index, its parts, where as many lines were added as were removed just before. */
export function changedWords(lines: DiffLine[]): Map<number, Part[]> {
  const parts = new Map<number, Part[]>();
  const kinds = lines.map(({ kind }) => kind.charAt(0)).join('');
  for (const { index, 1: removed = '', 2: added } of kinds.matchAll(/(r+)(a*)/g)) {
    const count = removed.length;
    if (added?.length !== count) continue;
    for (let at = index; at < index + count; at++) {
      const pair = compare(lines[at]?.text ?? '', lines[at + count]?.text ?? '');
      if (pair) parts.set(at, pair[0]).set(at + count, pair[1]);
    }
  }
  return parts;
}
