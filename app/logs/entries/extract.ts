// Fields that the user defines: the named groups of a regex.
import { UsageError } from '../../platform/errors';
import { compileRegex } from '../../platform/text/regex';

/** The names of the fields that a regex makes. It throws if it is wrong or makes none. */
export function extractedNames(pattern: string): string[] {
  // The empty alternative matches at once, and a match lists every group.
  const names = Object.keys(new RegExp(`|${compileRegex(pattern).source}`).exec('')?.groups ?? {});
  if (names.length === 0)
    throw new UsageError(`/${pattern}/ names no field; write a group as in port (?<port>\\d+)`);
  const taken = names.find((name) => name === 'level');
  if (taken) throw new UsageError(`"${taken}" has its own meaning in a filter; use another name`);
  return names;
}

export function compileExtractors(patterns: readonly string[] = []): RegExp[] {
  return patterns.map((pattern) => compileRegex(pattern, 'm'));
}

/** Where several regexes give one field, the first counts. */
export function extractedFields(text: string, extractors: readonly RegExp[]): Map<string, string> {
  const fields = new Map<string, string>();
  for (const extractor of extractors) {
    const groups = extractor.exec(text)?.groups ?? {};
    for (const [name, value] of Object.entries<string | undefined>(groups))
      if (value !== undefined && !fields.has(name)) fields.set(name, value);
  }
  return fields;
}
