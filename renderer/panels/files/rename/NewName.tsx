import { diffArrays } from 'diff';
import { splitPath, visible } from '../shared/names';

const wordsOf = (name: string) => visible(name).match(/[\p{L}\p{M}\p{N}]+|./gsu) ?? [];

/** A new name, with the parts that the old one lacks marked. A subfolder of the old place is shown. */
export function NewName({ from, to }: { from: string; to: string }) {
  const [folder, old] = splitPath(from);
  const name = to.startsWith(folder) ? to.slice(folder.length) : splitPath(to)[1];
  const parts = diffArrays(wordsOf(old), wordsOf(name)).filter(({ removed }) => !removed);
  // A dot or a dash between two new words is no likeness worth showing.
  const isNew = (at: number) =>
    parts[at]?.added ||
    (parts[at - 1]?.added && parts[at + 1]?.added && /^\W$/.test(parts[at]?.value.join('') ?? ''));
  return (
    <span className="mono truncate" style={{ whiteSpace: 'pre' }} title={visible(to)}>
      {parts.map(({ value }, index) =>
        isNew(index) ? <mark key={index}>{value.join('')}</mark> : value.join(''),
      )}
    </span>
  );
}
