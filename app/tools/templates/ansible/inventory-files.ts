import path from 'node:path';
import { parseLiteral } from '../../../jinja/ansible/python-literal';
import { fail, TemplateError } from '../../../jinja/errors';
import { Dict, type Entry } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { toText } from '../../../jinja/values/text';
import { Failure } from '../../../platform/errors';
import { Inventory } from './inventory';
import { VARIABLE_ENDINGS, type VariableFiles } from './variable-files';

/** Ansible passes over `.ini` in a folder too; a folder with nothing else is read all the same. */
const IGNORED =
  /^\.|^(host_vars|group_vars|vars_plugins)$|(~|\.(pyc|pyo|swp|bak|rpm|md|txt|rst|orig|cfg|retry))$/;
const SECTION = /^\[([^:\]\s]+)(?::(\w+))?\]\s*(?:#.*)?$/;
const SHELL_PART = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g;
const SHELL_WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"#\\])+|#.*|\S/g;

/** The words of a host's line, as a shell splits them. */
function wordsOf(line: string): string[] {
  const words = (line.match(SHELL_WORD) ?? []).filter((word) => !word.startsWith('#'));
  if (words.some((word) => /^['"\\]$/.test(word))) fail('a quote is never closed');
  return words.map((word) =>
    word.replace(
      SHELL_PART,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? escaped ?? double?.replace(/\\(["\\])/g, '$1') ?? '',
    ),
  );
}

function assignment(text: string): Entry {
  const [, name = '', written = ''] =
    /^([^=]*?)\s*=\s*(.*)$/s.exec(text) ?? fail(`expected key=value, not '${text}'`);
  const value = parseLiteral(written);
  return [name, value === undefined ? written : value];
}

function readIni(text: string, file: string, inventory: Inventory): void {
  let [group, kind] = ['ungrouped', 'hosts'];
  function readLine(line: string): void {
    const section = SECTION.exec(line);
    if (section) {
      [, group = '', kind = 'hosts'] = section;
      if (!['hosts', 'vars', 'children'].includes(kind))
        fail(`a section has hosts, vars or children, not ${kind}`);
      inventory.group(group);
    } else if (/^\[.*\]$/.test(line)) {
      fail("a section's name has no spaces");
    } else if (kind === 'vars') {
      inventory.setVariable(group, ...assignment(line), file);
    } else if (kind === 'children') {
      children.push([group, line.replace(/\s*#.*/, '')]);
    } else {
      const [pattern = '', ...variables] = wordsOf(line);
      if (/^---$|:$/.test(pattern) && !pattern.endsWith('::'))
        fail('this is YAML, so the name of the file must end in .yml');
      inventory.addHosts(group, pattern, variables.map(assignment), file);
    }
  }
  // A child may be named before its own section, which decides its place among the groups.
  const children: [parent: string, child: string][] = [];
  function adoptKnown(): void {
    for (const pair of children.filter(([, child]) => inventory.groups.has(child))) {
      children.splice(children.indexOf(pair), 1);
      inventory.addChild(...pair);
    }
  }
  text.split(/\r\n?|\n/).forEach((line, index) => {
    try {
      if (!/^\s*([#;]|$)/.test(line)) readLine(line.trim());
      adoptKnown();
    } catch (error) {
      if (error instanceof TemplateError) error.place = { file, line: index + 1, column: 1 };
      throw error;
    }
  });
  for (const [parent, child] of children)
    fail(`${file}: [${parent}:children] names ${child}, which has no section`);
}

function readYaml(root: Dict, file: string, inventory: Inventory): void {
  function entriesOf(value: Value, what: string): Entry[] {
    if (typeof value === 'string') return [[value, null]];
    return value === null
      ? []
      : value instanceof Dict
        ? value.entries()
        : fail(`${file}: ${what} must be a mapping`);
  }
  function readGroup(name: string, content: Value): void {
    inventory.group(name);
    for (const [section, inside] of entriesOf(content, `the group ${name}`)) {
      if (section !== 'vars' && section !== 'hosts' && section !== 'children') {
        fail(
          `${file}: the group ${name} may have hosts, vars and children, not ${toText(section)}`,
        );
      }
      for (const [key, value] of entriesOf(inside, `the ${section} of ${name}`)) {
        if (section === 'vars') inventory.setVariable(name, key, value, file);
        if (section === 'hosts')
          inventory.addHosts(name, toText(key), entriesOf(value, `the host ${toText(key)}`), file);
        if (section !== 'children') continue;
        readGroup(toText(key), value);
        inventory.addChild(name, toText(key));
      }
    }
  }
  if (root.get('plugin'))
    fail(`${file}: an inventory plugin is refused, as it may reach the network`);
  for (const [name, content] of root.entries()) readGroup(toText(name), content);
}

async function readFile(file: string, files: VariableFiles, inventory: Inventory): Promise<void> {
  const text = files.opened(await files.inputs.read(file), file);
  if (text.startsWith('#!'))
    throw new Failure(`${file}: an inventory script is refused, as it runs a command`);
  const ending = path.extname(file);
  const startsAsYaml = /^(?:\s*#.*\n|\s*\n)*(?:---|\{|[\w-]+:\s)/.test(text);
  if (!VARIABLE_ENDINGS.includes(ending) && !(ending === '' && startsAsYaml)) {
    readIni(text, file, inventory);
    return;
  }
  const root = files.parse(text, file) ?? new Dict();
  readYaml(
    root instanceof Dict ? root : fail(`${file}: an inventory is a mapping of groups`),
    file,
    inventory,
  );
}

function filesIn(folder: string, files: VariableFiles): string[] {
  const names = files.list(folder).filter((name) => !IGNORED.test(name));
  const usual = names.filter((name) => !name.endsWith('.ini'));
  return (usual.length > 0 ? usual : names).flatMap((name) => {
    const file = path.join(folder, name);
    return files.inputs.note(file)?.isDirectory() ? filesIn(file, files) : [file];
  });
}

/** Reads an inventory's file or folder, and says where its group_vars and host_vars are. */
export async function readInventory(place: string, files: VariableFiles) {
  const inventory = new Inventory();
  const isFolder = files.inputs.note(place)?.isDirectory();
  for (const file of isFolder ? filesIn(place, files) : [place])
    await readFile(file, files, inventory);
  return { inventory, folder: isFolder ? place : path.dirname(place) };
}
