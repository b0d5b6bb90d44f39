import type { TaggedFile } from '../../../contract/files';

/** `a+b` asks for both tags, and separate words for either. No word asks for every file. */
export function withTags(files: TaggedFile[], words: string[]): TaggedFile[] {
  const wanted = words
    .flatMap((word) => word.toLowerCase().split(/\s+/))
    .map((word) => word.split('+').filter(Boolean))
    .filter((all) => all.length > 0);
  if (wanted.length === 0) return files;
  return files.filter(({ tags }) => wanted.some((all) => all.every((tag) => tags.includes(tag))));
}

/** Each tag with its count of files, the most common first. */
export function countTags(files: TaggedFile[]): [tag: string, count: number][] {
  const counts = new Map<string, number>();
  for (const { tags } of files) for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return [...counts].sort(([a, many], [b, more]) => more - many || a.localeCompare(b));
}
