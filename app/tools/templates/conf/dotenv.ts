import { fail, placeAt } from '../../../jinja/errors';
import { Dict } from '../../../jinja/values/dict';

const SKIPPED = /(?:\s|#.*)*/y;
const ASSIGNMENT =
  /(?:export[ \t]+)?([\w.-]+)[ \t]*=(?:[ \t]*(?:"((?:\\[^]|[^"\\])*)"|'([^']*)')[ \t]*(?:#.*)?$|(?![ \t]*["'])(.*))/my;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Reads `KEY=value` lines. Every value is a string, and `$` has no meaning. */
export function parseDotenv(source: string, file: string): Dict {
  const text = source.replace(/\r\n?/g, '\n');
  const values = new Dict();
  for (let offset = 0; ; offset = ASSIGNMENT.lastIndex) {
    SKIPPED.lastIndex = offset;
    const start = offset + (SKIPPED.exec(text)?.[0].length ?? 0);
    if (start === text.length) return values;
    ASSIGNMENT.lastIndex = start;
    const [, key = '', doubleQuoted, singleQuoted, bare = ''] =
      ASSIGNMENT.exec(text) ??
      fail('expected KEY=VALUE, with any quotes closed', placeAt(file, text, start));
    const unescaped = doubleQuoted?.replace(/\\([nrt"\\$])/g, (_, c: string) => ESCAPES[c] ?? c);
    values.set(key, unescaped ?? singleQuoted ?? bare.replace(/\s#.*/, '').trim());
  }
}
