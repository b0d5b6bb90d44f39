import { fail } from '../../../jinja/errors';
import { Dict } from '../../../jinja/values/dict';

const SECTION = /^\[([^\]]+)\]\s*(?:[#;].*)?$/;
const ASSIGNMENT = /^(?:export\s+)?([^=]+?)\s*=\s*(.*)$/;
const QUOTED = /^(?:"([^"]*)"|'([^']*)')\s*(?:[#;].*)?$/;

const linesOf = (text: string) => text.split(/\r\n?|\n/).map((line) => line.trim());
const saysNothing = (line: string) => /^([#;]|$)/.test(line);

/** Whether the first thing after comments and sections is `key = value`, which YAML takes for text. */
export function looksLikeIni(text: string): boolean {
  const first = linesOf(text.slice(0, 2 ** 16)).find(
    (line) => !saysNothing(line) && !SECTION.test(line),
  );
  return /^(?:export\s+)?\w[\w. -]*=/.test(first ?? '');
}

/** Reads `key = value` lines. Every value is a string, and a `[section]` is a mapping. */
export function parseIni(text: string, file: string): Dict {
  const all = new Dict();
  let section = all;
  linesOf(text).forEach((line, index) => {
    if (saysNothing(line)) return;
    const name = SECTION.exec(line)?.[1]?.trim();
    if (name !== undefined) {
      const earlier = all.get(name);
      all.set(name, (section = earlier instanceof Dict ? earlier : new Dict()));
      return;
    }
    const [, key = '', value = ''] =
      ASSIGNMENT.exec(line) ??
      fail('expected key = value, or a [section]', { file, line: index + 1, column: 1 });
    const [, double, single] = QUOTED.exec(value) ?? [];
    section.set(key, double ?? single ?? value.replace(/\s+#.*/, ''));
  });
  return all;
}
