import path from 'node:path';

/** The shortest end of each path that no other path has: `app.log`, or `web/app.log`. */
export function shortNames(paths: string[]): string[] {
  const ending = (file: string, depth: number) => file.split(path.sep).slice(-depth).join(path.sep);
  const names: (string | undefined)[] = paths.map(() => undefined);
  for (let depth = 1; names.includes(undefined); depth++) {
    const endings = paths.map((file) => ending(file, depth));
    const counts = new Map<string, number>();
    for (const name of endings) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const [at, name] of endings.entries()) {
      if (counts.get(name) === 1 || name === paths[at]) names[at] ??= name;
    }
  }
  return names as string[];
}

/** Each path without the words that all start and end with: `web` and `db` of `app-web.log`, `app-db.log`. */
export function distinguishingParts(paths: string[]): string[] {
  const words = paths.map((file) => file.match(/\p{L}+|\d+|./gsu) ?? []);
  const shared = (at: number) => words.every((list) => list.at(at) === words[0]?.at(at));
  const shortest = Math.min(...words.map((list) => list.length));
  let [head, tail] = [0, 0];
  while (head < shortest && shared(head)) head++;
  while (head + tail < shortest && shared(-1 - tail)) tail++;
  const parts = words.map((list) => list.slice(head, list.length - tail).join(''));
  return parts.every((part) => /[\p{L}\d]/u.test(part)) ? parts : shortNames(paths);
}

/** A short name for each source that no other has. */
export function sourceNames(sources: { key: string; title?: string }[]): string[] {
  const files = shortNames(sources.flatMap(({ key, title }) => (title ? [] : key)));
  const isShared = (title: string) => sources.filter((other) => other.title === title).length > 1;
  return sources.map(({ key, title }) =>
    title ? (isShared(title) ? key : title) : files.shift()!,
  );
}
