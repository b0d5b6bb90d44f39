import fs from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import type { Change } from '../../../contract/data';
import { describeError, UsageError } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';
import { addExamples, integer } from '../../../platform/terminal/command';
import { print, wantsColor, warn } from '../../../platform/terminal/output';
import { readText } from '../../../platform/text/decode';
import { compileRegex } from '../../../platform/text/regex';
import { nameMatcher } from '../../../platform/text/regex-guard';
import { MAX_LENGTH, readDocuments } from '../formats/read';
import { inline } from '../formats/value';
import { compareDocuments } from './compare';
import { isFolder, listYaml, pairFiles } from './pairs';
import { reformatYaml } from './reformat';

/** As `diff` has them. */
const STATUS = { same: 0, different: 1, trouble: 2 };

interface Options {
  sortLists?: boolean;
  limit?: number;
  fnRe: string;
  strictNames?: boolean;
  reformat?: boolean;
  color: boolean;
  json?: boolean;
}

interface Difference {
  a?: string;
  b?: string;
  changes: Change[];
}

const yamlNames = ({ fnRe }: { fnRe: string }) => nameMatcher([compileRegex(fnRe)], warn);

function asText({ a, b, changes }: Difference, color: boolean): string {
  if (a === undefined || b === undefined) return `Only in ${a ? 'A' : 'B'}: ${a ?? b ?? ''}\n`;
  const line = (code: number, text: string) =>
    color ? `\x1b[${code}m${text}\x1b[0m\n` : `${text}\n`;
  const lines = changes.flatMap(({ path, before, after }) => [
    before === undefined ? '' : line(31, `- ${path}: ${before}`),
    after === undefined ? '' : line(32, `+ ${path}: ${after}`),
  ]);
  return line(1, `--- ${a}`) + line(1, `+++ ${b}`) + lines.join('');
}

/** The values are JSON already, and go in as they are so that no digit is lost. */
function asJson({ a, b, changes }: Difference): string {
  const items = changes.map(({ path, before, after }) => {
    const fields = [
      `"path":${inline(path)}`,
      before && `"before":${before}`,
      after && `"after":${after}`,
    ];
    return `{${fields.filter(Boolean).join()}}`;
  });
  return `{"a":${inline(a ?? null)},"b":${inline(b ?? null)},"changes":[${items.join()}]}\n`;
}

async function compareFiles(a: string, b: string, sortLists: boolean): Promise<Change[]> {
  const before = await readDocuments(a, { keepTags: true, warn });
  return compareDocuments(before, await readDocuments(b, { keepTags: true, warn }), sortLists);
}

async function diff(pathA: string, pathB: string, options: Options): Promise<number> {
  const { sortLists = false, limit = Infinity, strictNames } = options;
  const pairs = await pairFiles(pathA, pathB, { isYaml: yamlNames(options), strictNames });
  let status = STATUS.same;
  let shown = 0;
  for (const { a, b } of pairs) {
    try {
      const changes = a && b ? await compareFiles(a, b, sortLists) : undefined;
      if (changes?.length === 0) continue;
      const difference = { a, b, changes: changes ?? [] };
      await print(
        options.json ? asJson(difference) : asText(difference, options.color && wantsColor()),
      );
      status = Math.max(status, STATUS.different);
      if (++shown >= limit) break;
    } catch (error) {
      warn(describeError(error));
      status = STATUS.trouble;
    }
  }
  return status;
}

async function reformat(source: string, target: string | undefined, options: Options) {
  const folder = await isFolder(source);
  for (const name of folder ? await listYaml(source, yamlNames(options)) : ['']) {
    const file = path.join(source, name);
    const { text: written } = await readText(file, MAX_LENGTH.yaml);
    const text = reformatYaml(written, file, options.sortLists ?? false);
    if (target === undefined) {
      await print(folder ? `--- # ${inline(name)}\n${text}` : text);
    } else {
      await fs.mkdir(path.dirname(path.join(target, name)), { recursive: true });
      await writeAtomic(path.join(target, name), text);
    }
  }
}

export function define(command: Command): void {
  command
    .argument('<a>', 'a file or a folder; - for stdin')
    .argument('[b]', 'what to compare it with')
    .option('-s, --sort-lists', 'ignore the order of lists too')
    .option('-n, --limit <count>', 'stop after this many differing files', integer(1))
    .option('--fn-re <regex>', 'which files of a folder to read', String.raw`(?i)\.ya?ml$`)
    .option('--strict-names', 'do not pair App.yml with app.yaml')
    .option('-f, --reformat', 'write A with sorted keys and one style, to B or stdout')
    .option('-C, --no-color', 'no colours')
    .option('--json', 'one JSON line for each differing file')
    .addHelpText('after', '\nExit status: 0 if the same, 1 if different, 2 on trouble.')
    .action(async (a: string, b: string | undefined, options: Options) => {
      try {
        if (options.reformat) await reformat(a, b, options);
        else if (b === undefined) throw new UsageError('give two files or two folders');
        else process.exitCode = await diff(a, b, options);
      } catch (error) {
        warn(describeError(error));
        process.exitCode = STATUS.trouble;
      }
    });
  addExamples(command, [
    ['yaml-diff old.yaml new.yaml', 'see which values changed'],
    ['yaml-diff -s staging/ production/', 'compare two folders, in any order of lists'],
  ]);
}
