import type { Command } from 'commander';
import type { UsageItem } from '../../../contract/files';
import { addExamples, integer } from '../../../platform/terminal/command';
import { localTime } from '../../../platform/text/local-time';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  complain,
  eachInput,
  printJson,
  printLines,
  shortSize,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { openUsage } from './open';
import type { Tree } from './tree';
import { outline, recentFolders, topFiles } from './view';

interface Options {
  apparentSize?: boolean;
  bytes?: boolean;
  exact?: boolean;
  oneFileSystem?: boolean;
  summarize?: boolean;
  maxDepth: number;
  largest?: number;
  recent?: number;
  json?: boolean;
}

/** Parts before their folder and the largest last, so that what matters ends up by the prompt. */
function bottomUp(item: UsageItem): UsageItem[] {
  return [...(item.parts ?? []).map(bottomUp).reverse().flat(), item];
}

function select(tree: Tree, { largest, recent, summarize, maxDepth }: Options): UsageItem[] {
  if (largest) return topFiles(tree, 0, 'size', largest);
  if (recent) return [...topFiles(tree, 0, 'modified', recent), ...recentFolders(tree, 0, recent)];
  return bottomUp(outline(tree, 0, summarize ? 0 : maxDepth, 0));
}

function lineFor({ size, path, modified, folder }: UsageItem, options: Options): string {
  const amount = options.bytes || options.exact ? size : shortSize(size);
  if (!options.recent) return `${amount}\t${visible(path)}`;
  return `${amount}\t${localTime(modified)}\t${visible(path)}${folder === undefined ? '' : '/'}`;
}

function toJson({ path, size, modified, folder }: UsageItem) {
  const kind = folder === undefined ? 'file' : 'folder';
  return { path, kind, size, modified: modified ? new Date(modified).toISOString() : null };
}

async function measure(path: string, options: Options): Promise<void> {
  const apparent = Boolean(options.bytes ?? options.apparentSize);
  const oneFileSystem = options.oneFileSystem ?? false;
  const tree = await openUsage(path, { apparent, oneFileSystem }, terminalJob());
  const items = select(tree, options);
  const { size, fileCount: files } = tree.folders[0] ?? {};
  if (options.json) await printJson({ path, size, files, items: items.map(toJson) });
  else await printLines(items, (item) => lineFor(item, options));
  for (const problem of tree.problems) complain(problem.path, problem.reason);
}

function du(paths: string[], options: Options): Promise<void> {
  const given = paths.length > 0 ? exactArguments(paths) : ['.'];
  return eachInput(given, (path) => measure(path, options));
}

export function define(command: Command): void {
  command
    .argument('[PATH...]', 'folders, or saved output of du -b; - is stdin (default: this folder)')
    .option('-s, --summarize', 'print only the total')
    .option('-d, --max-depth <N>', 'how many levels to list', integer(0), 1)
    .option('-x, --one-file-system', 'leave out other file systems')
    .option('--apparent-size', 'count lengths rather than the space taken')
    .option('--exact', 'print sizes in bytes')
    .option('-b, --bytes', 'the same as --apparent-size --exact')
    .option('--largest <N>', 'list the largest files', integer(1))
    .option('--recent <N>', 'list the latest changed files, then subfolders', integer(1))
    .option('--json', 'print a line of JSON for each PATH')
    .action(du);
  addExamples(command, [
    ['du -x /', 'See what fills the root file system'],
    ['du --largest 20 ~', 'Find the largest files'],
    ['du -d 2 server.du', 'Read what "du -ab / > server.du" saved'],
  ]);
}
