// The lookups that read one value out of a file: `ini` and `csvfile`.
import { optionsOf } from '../../../jinja/ansible/lookup-options';
import type { LookupCall, Lookups } from '../../../jinja/ansible/lookups';
import { fail } from '../../../jinja/errors';
import { matchesOf } from '../../../jinja/formats/regex-matches';
import { compile } from '../../../jinja/library/regex-filters';
import { expectString, type Value } from '../../../jinja/values/model';

type Read = (name: string) => string;
type Section = Map<string, string>;

const isOn = (text = '') => /^(true|yes|on|1)$/i.test(text);

/** As Python's configparser reads it: quotes and remarks are part of a value, and an indented line goes on. */
function sectionsOf(text: string, fold: (key: string) => string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let [section, key, indent, blanks]: [Section | undefined, string | undefined, number, number] = [
    undefined,
    undefined,
    0,
    0,
  ];
  for (const line of text.split(/\r?\n/)) {
    const content = line.trim();
    if (content === '') blanks++;
    if (/^([#;]|$)/.test(content)) continue;
    const [depth, gap] = [line.search(/\S/), '\n'.repeat(blanks + 1)];
    blanks = 0;
    if (section && key !== undefined && depth > indent) {
      section.set(key, (section.get(key) ?? '') + gap + content);
      continue;
    }
    const [, title, name, value = ''] = /^\[(.+)\]|^(.*?)\s*[=:]\s*(.*)/.exec(content) ?? [];
    [key, indent] = [name && fold(name), depth];
    if (title !== undefined) sections.set(title, (section = new Map<string, string>()));
    else if (section && key) section.set(key, value);
    else fail(`expected key = value under a [section], not '${content}'`);
  }
  return sections;
}

function ini(term: string, { keywords }: LookupCall, read: Read): Value[] {
  const { key, options } = optionsOf(term, keywords, 'type file section re default case_sensitive');
  const fold = (name: string) => (isOn(options.get('case_sensitive')) ? name : name.toLowerCase());
  const file = options.get('file') ?? 'ansible.ini';
  const title = options.get('section') ?? 'global';
  const head = options.get('type') === 'properties' ? `[${title}]\n` : '';
  const sections = sectionsOf(head + read(file), fold);
  const own = sections.get(title) ?? fail(`${file} has no section [${title}]`);
  const all = new Map([...(sections.get('DEFAULT') ?? []), ...own]);
  const filled = (value: string, depth = 0): string =>
    value.replace(/%(?:%|\(([^)]+)\)s)?/g, (whole, name?: string) => {
      const other = name === undefined || depth >= 10 ? undefined : all.get(fold(name));
      if (other !== undefined) return filled(other, depth + 1);
      return whole === '%%' ? '%' : fail(`${file}: '${whole}' stands for nothing; write % as %%`);
    });
  if (isOn(options.get('re'))) {
    const fits = (name: string) => [...matchesOf(compile(key), name)][0]?.index === 0;
    return [...all].flatMap(([name, value]) => (fits(name) ? filled(value) : []));
  }
  const value = all.get(fold(key));
  return [value === undefined ? (options.get('default') ?? '') : filled(value)];
}

function csvfile(term: string, { keywords }: LookupCall, read: Read): Value[] {
  const { key, options } = optionsOf(term, keywords, 'col default delimiter file');
  const delimiter = (options.get('delimiter') ?? 'TAB')
    .replace(/^TAB$/, '\t')
    .replace(/\W/, '\\$&');
  const cells = new RegExp(
    `(?:"((?:[^"]|"")*)")?([^${delimiter}\\r\\n]*)(${delimiter}|\\r?\\n|$)`,
    'gy',
  );
  const column = Number(options.get('col') ?? 1);
  let row: string[] = [];
  for (const [, quoted = '', plain = '', end = ''] of read(
    options.get('file') ?? 'ansible.csv',
  ).matchAll(cells)) {
    row.push(quoted.replaceAll('""', '"') + plain);
    if (!/\n|^$/.test(end)) continue;
    if (row[0] === key)
      return [row.at(column) ?? fail(`the row of '${key}' has no column ${column}`)];
    row = [];
  }
  const fallback = options.get('default');
  return fallback === undefined ? [] : [fallback];
}

export function tableLookups(read: Read): Lookups {
  const each = (find: typeof ini) => (call: LookupCall) =>
    call.terms.flatMap((term) => find(expectString(term), call, read));
  return { ini: each(ini), csvfile: each(csvfile) };
}
