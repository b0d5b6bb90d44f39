import type { PatternNames } from '../../../contract/rename';
import { UsageError } from '../../../platform/errors';
import { escapeRegex } from '../../../platform/text/regex';
import type { Entry } from '../moves/entries';
import { compileByCodePoint } from '../regex';
import { CASES } from './case';
import { partsOf } from './fields';
import { parseTemplate, type Template, type Values } from './template';

interface Rule {
  regex: RegExp;
  template: Template;
  isWhole: boolean;
  keepsExtension: boolean;
}

export interface Namer {
  fields: string[];
  /** Whether the file takes part, and so gets a number. */
  selects: (entry: Entry) => boolean;
  nameFor: (entry: Entry, values: Values) => string;
}

function replaceMatches(
  text: string,
  { regex, template }: Rule,
  limit: number,
  values: Values,
): string {
  // `.*` also matches the nothing after a name, which nobody means.
  const all = [...text.matchAll(regex)].filter((match, index, found) => {
    const previous = found[index - 1];
    return match[0] !== '' || !previous || previous.index + previous[0].length < match.index;
  });
  let [result, end] = ['', 0];
  for (const match of limit > 0 ? all.slice(0, limit) : all.slice(limit)) {
    result += text.slice(end, match.index) + template.fill(values, match);
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

export async function createNamer(options: PatternNames): Promise<Namer> {
  const { literal, limit = 0 } = options;
  const flags = options.ignoreCase ? 'gsi' : 'gs';
  const keepExtension = Boolean(options.keepExtension) || Boolean(options.pair);
  const given = options.rules.filter(({ find, replacement }) => find || replacement);
  if (given.length === 0 && !options.case)
    throw new UsageError('give what to find, a new name or a case; see --help');
  const rules = await Promise.all(
    given.map(async ({ find, replacement }): Promise<Rule> => {
      const regex = compileByCodePoint(find ? (literal ? escapeRegex(find) : find) : '.+', flags);
      // In f2, {ext} holds the dot.
      const text = replacement.replace(/(?<=\})\{ext\}$/, '.{ext}');
      const placesExtension = /\.\{ext\b/.test(text);
      if (placesExtension && options.pair)
        throw new UsageError('each file of a pair keeps its extension, so leave out .{ext}');
      const template = await parseTemplate(text, regex);
      // A whole new name keeps the old extension, unless it says where that goes.
      return {
        regex,
        template,
        isWhole: !find,
        keepsExtension: find ? keepExtension : !placesExtension,
      };
    }),
  );
  const excluded = (options.exclude ?? [])
    .filter(Boolean)
    .map((pattern) => compileByCodePoint(pattern, flags));
  const split = (name: string, type: Entry['type'], keep: boolean) =>
    keep ? partsOf({ name, type }) : ([name, ''] as const);

  function changeCase(name: string, { type }: Entry): string {
    if (!options.case) return name;
    const [stem, extension] = partsOf({ name, type });
    if (keepExtension || options.case === 'title') return CASES[options.case](stem) + extension;
    return CASES[options.case](name);
  }

  return {
    fields: [...new Set(rules.flatMap(({ template }) => template.fields))],
    selects({ name, type }) {
      const [first] = rules;
      if (excluded.some((regex) => name.search(regex) >= 0)) return false;
      return !first || split(name, type, first.keepsExtension)[0].search(first.regex) >= 0;
    },
    nameFor(entry, values) {
      const name = rules.reduce((current, rule) => {
        const [text, extension] = split(current, entry.type, rule.keepsExtension);
        const made = replaceMatches(text, rule, limit, values);
        const repeats =
          rule.isWhole && made !== text && made.toLowerCase().endsWith(extension.toLowerCase());
        return repeats ? made : made + extension;
      }, entry.name);
      return changeCase(name, entry);
    },
  };
}
