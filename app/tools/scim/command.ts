import fs from 'node:fs';
import path from 'node:path';
import { Option, type Command } from 'commander';
import { LIST_NAMES } from '../../contract/scim';
import { Failure, UsageError } from '../../platform/errors';
import { addExamples, integer, repeatable } from '../../platform/terminal/command';
import {
  countOf,
  printJson,
  printLines,
  remark,
  reportOutcome,
  terminalJob,
  visible,
} from '../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../platform/terminal/history-options';
import { formatDiff } from '../../platform/text/diff';
import { planAdoption } from './adopt';
import { check, faultOf, type CheckOptions } from './check';
import { mend } from './mend';
import type { Finding } from './repair';
import { isInRepository, openRepository, type Repository } from './repository';

/** The status of `-c` when anything is wrong. */
const FAULTY = 39;

interface Options extends HistoryOptions {
  fix?: boolean;
  reverse?: boolean;
  reverseMeta?: boolean;
  check?: boolean;
  summary?: boolean;
  limit?: number;
  pathMatch?: string[];
  links?: boolean;
  meta?: boolean;
  linksBroken?: boolean;
  numericIds?: boolean;
  link?: boolean;
  symlink?: boolean;
  relative?: boolean;
  tilde: boolean;
  dryRun?: boolean;
  linksList: string;
  linksExclude: string;
  metaList: string;
  metaExclude: string;
}

function describe({ path: file, live, problem, remedy, hunks = [] }: Finding, options: Options) {
  const what = visible(`${file}${live ? ` (${live})` : ''}: ${problem}`);
  const line = remedy
    ? `${what}\n  ${options.fix ? 'mending' : '-f would'}: ${visible(remedy)}`
    : what;
  if (options.summary) return line;
  const [from, to] = options.reverse ? [live ?? '', file] : [file, live ?? ''];
  const diff = formatDiff(hunks, from, to).split('\n').filter(Boolean);
  return [line, ...diff.map((text) => text.split('\t').map(visible).join('\t'))].join('\n');
}

async function findFaults(repository: Repository, options: Options): Promise<Finding[]> {
  const { links, meta, reverse, reverseMeta, numericIds, pathMatch: globs } = options;
  const only: CheckOptions['only'] = links === meta ? undefined : links ? 'links' : 'metadata';
  const fromDisk = reverse ?? reverseMeta;
  const { findings } = await check(repository, {
    outwards: reverse,
    fromDisk,
    only,
    globs,
    numericIds,
  });
  return findings
    .filter(({ inContent }) => !inContent || !options.linksBroken)
    .slice(0, options.limit);
}

const reopen = ({ root, names }: Repository) => openRepository(root, names);

async function checkAndMend(repository: Repository, options: Options): Promise<void> {
  const findings = await findFaults(repository, options);
  if (options.check) {
    if (findings.length > 0) process.exitCode = FAULTY;
    return;
  }
  const fix = options.fix && !options.dryRun;
  // It mends before it prints, since a pipe that is closed ends the command.
  const outcome = fix ? await mend(repository, findings, terminalJob()) : undefined;
  if (options.json) await printJson({ faults: findings.map(faultOf), ...outcome });
  else await printLines(findings, (finding) => describe(finding, { ...options, fix }));
  if (outcome) reportOutcome('scim', outcome);
  const left = (outcome?.batch ? await findFaults(await reopen(repository), options) : findings)
    .length;
  if (left === 0) return;
  process.exitCode ||= 1;
  if (!options.summary) remark(undefined, `${countOf(left, 'fault')}${fix ? ' left' : ''}`);
}

async function adopt(repository: Repository, operands: string[], options: Options) {
  const files = operands.map((operand) => path.resolve(operand));
  const last = files.at(-1);
  if (!last) throw new UsageError('-L needs the files to adopt');
  const place =
    (files.length > 1 && isInRepository(repository, last) && files.pop()) || process.cwd();
  const isFolder =
    files.length > 1 ||
    operands.at(-1)?.endsWith('/') ||
    fs.statSync(place, { throwIfNoEntry: false })?.isDirectory();
  const { lines, run } = await planAdoption(repository, {
    files,
    destination: isFolder ? { folder: place } : { file: place },
    operator: options.relative ? '+>' : options.symlink ? '->' : '>',
    noTilde: !options.tilde,
    numericIds: options.numericIds,
  });
  const outcome = options.dryRun ? undefined : await run(terminalJob());
  await (options.json ? printJson({ lines, ...outcome }) : printLines(lines, visible));
  if (outcome) reportOutcome('scim', outcome);
}

async function run(operands: string[], options: Options): Promise<void> {
  if (await handleHistory('scim', options, operands)) return;
  if (!options.link && (operands.length > 0 || options.symlink || options.relative)) {
    throw new UsageError('files, --symlink and --relative go with -L');
  }
  const { linksList: links, linksExclude, metaList: meta, metaExclude } = options;
  const repository = await openRepository('.', { links, linksExclude, meta, metaExclude });
  if (!repository.links.saved) {
    throw new Failure(`no ${links} is here or above; an empty one starts a repository`);
  }
  await (options.link ? adopt(repository, operands, options) : checkAndMend(repository, options));
}

export function define(command: Command): void {
  command
    .usage('[options]\n       sysdeck scim -L [--symlink | --relative] FILE... [DEST]')
    .argument('[FILE...]', 'with -L: live files, and then perhaps a place in the repository')
    .option('-f, --fix', 'mend the faults, rather than only report them')
    .option('-r, --reverse', 'content goes outwards, and metadata from the disk into the list')
    .option('-w, --reverse-meta', 'only metadata goes the other way')
    .addOption(
      new Option('-c, --check', 'print nothing, and exit with 39 on any fault').conflicts([
        'fix',
        'link',
      ]),
    )
    .option('-s, --summary', 'print no diffs and no count')
    .option('-n, --limit <N>', 'stop after N faults', integer(1))
    .option('-p, --path-match <GLOB>', 'only such paths of the repository; repeatable', repeatable)
    .option('-l, --links', 'only links and copies')
    .option('-m, --meta', 'only owners, modes and attributes')
    .option('-b, --links-broken', 'only faults without a difference of content')
    .option('--numeric-ids', 'write users and groups as numbers')
    .option('-L, --link', 'adopt live files: copy them in, and list them')
    .option('--symlink', 'then swap each for an absolute link')
    .option('--relative', 'then swap each for a relative link')
    .option('--no-tilde', 'do not write the home folder as ~')
    .option('--dry-run', 'only print what -f or -L would do')
    .option('--links-list <NAME>', 'the list of links', LIST_NAMES.links)
    .option(
      '--links-exclude <NAME>',
      'regexes for paths that need no link',
      LIST_NAMES.linksExclude,
    )
    .option('--meta-list <NAME>', 'the list of metadata', LIST_NAMES.meta)
    .option(
      '--meta-exclude <NAME>',
      'regexes for paths that need no metadata',
      LIST_NAMES.metaExclude,
    )
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['scim', 'In the repository: see what differs from the live files'],
    ['scim -L --symlink ~/.vimrc vim/vimrc', 'Take a file in, and leave a link in its place'],
    ['scim -f', 'Mend; where content differs, the live file wins'],
  ]);
}
