import path from 'node:path';
import { Option, type Command } from 'commander';
import type { TaggedFile } from '../../../contract/files';
import { Failure, UsageError } from '../../../platform/errors';
import { toBytes } from '../../../platform/files/name-bytes';
import { realPath } from '../../../platform/files/paths';
import { lookAt, whyNotPlain } from '../../../platform/files/stamp';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  complain,
  countOf,
  eachInput,
  printJson,
  printLines,
  remark,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { print } from '../../../platform/terminal/output';
import { readConfig, SAMPLE_CONFIG, type Config } from './config';
import { readIndex, writeIndex } from './index-file';
import { countTags, withTags } from './query';
import { scanTags } from './scan';
import { tagsOfFile } from './tags';

interface Options {
  update?: boolean;
  existing?: boolean;
  null?: boolean;
  paths?: boolean;
  conf?: string[];
  in?: string[];
  json?: boolean;
}

function scan(folders: string[], config: Config): TaggedFile[] {
  const { files, problems } = scanTags(folders, config, terminalJob());
  for (const problem of problems) complain(problem.path, problem.reason);
  return files;
}

async function update(config: Config, folders = config.scan): Promise<TaggedFile[]> {
  if (folders.length === 0)
    throw new Failure(
      'no folder to scan; give --in DIR, or write ~/.filetag.ini (-c help prints a sample)',
    );
  // Refuses to replace a file that is not an index, or an index by that of an unplugged disk.
  await readIndex(config.db);
  const files = scan(folders.map(realPath), config);
  await writeIndex(config.db, files);
  remark(undefined, `indexed ${countOf(files.length, 'file')}`);
  return files;
}

async function printTagsOf(file: string, json?: boolean): Promise<void> {
  const stats = lookAt(realPath(file));
  const refusal = stats && whyNotPlain(stats);
  if (refusal) throw new Failure(refusal);
  const tags = tagsOfFile(file);
  if (json) await printJson({ path: path.resolve(file), tags });
  else await printLines([tags], () => `${visible(file)} :: ${tags.join(' ')}`);
}

async function filetag(words: string[], options: Options): Promise<void> {
  if (options.conf?.includes('help')) return print(SAMPLE_CONFIG);
  if (options.paths) {
    if (words.length === 0) throw new UsageError('give the files whose tags to print');
    return eachInput(exactArguments(words), (file) => printTagsOf(file, options.json));
  }
  const config = await readConfig(options.conf);
  const folders = options.in && exactArguments(options.in);
  const all = options.update
    ? await update(config, folders)
    : folders
      ? scan(folders, config)
      : await readIndex(config.db);
  if (!all) throw new Failure('there is no index yet; -u makes one, and --in DIR needs none');
  if (words.length === 0) {
    if (options.update) return;
    const counts = countTags(all);
    return options.json
      ? printJson(Object.fromEntries(counts))
      : printLines(counts, ([tag, count]) => `${String(count).padStart(7)} ${tag}`);
  }
  const files = withTags(all, words).filter((file) => !options.existing || lookAt(file.path));
  if (options.json) await printJson(files);
  else if (options.null) await print(toBytes(files.map((file) => `${file.path}\0`).join('')));
  else await printLines(files, (file) => visible(file.path));
}

export function define(command: Command): void {
  command
    .argument(
      '[TAG...]',
      'a+b means both, and separate words either; without any, tags are counted',
    )
    .option('-u, --update', 'rebuild the index')
    .option(
      '--in <DIR>',
      'look through this folder now, rather than the index; repeatable',
      repeatable,
    )
    .option('-e, --existing', 'leave out files that are gone')
    .option('-0, --null', 'end each path with NUL')
    .addOption(
      new Option('-p, --paths', 'the arguments are files; print their tags').conflicts([
        'update',
        'in',
      ]),
    )
    .option(
      '-c, --conf <FILE>',
      'settings (default: ~/.filetag.ini); repeatable; "help" prints a sample',
      repeatable,
    )
    .option('--json', 'print JSON')
    .action(filetag);
  addExamples(command, [
    ['filetag --in ~/projects py sh', 'List Python and shell files, the newest first'],
    ['filetag -u', 'Index the folders of ~/.filetag.ini'],
    ['filetag -0e py | xargs -0 grep -l asyncio', 'Search every Python file of the index'],
  ]);
}
