import path from 'node:path';
import type { Outcome } from '../../contract/files';
import { digestBytes } from '../../platform/files/digest';
import { runBatch } from '../../platform/journal/batch';
import type { Change } from '../../platform/journal/steps';
import { planWrite } from '../../platform/journal/write';
import type { SyncJob } from '../../platform/sync-job';
import { encodeList, isComment, sortLines, type ListFile } from './lists/list-file';
import { splitMetaLine } from './metadata/text';
import { withoutRepeatedFolders, type Finding } from './repair';
import type { Repository } from './repository';

export type Repair = Pick<Finding, 'steps' | 'content'>;

export async function rewriteList(list: ListFile, lines: string[]): Promise<Repair> {
  const content = await encodeList(list, lines);
  return { content, steps: [planWrite(list.path, list.saved?.bytes, content)] };
}

/** The list of metadata with these findings' lines; nothing if they have none. */
export async function updateMetaList(
  { meta }: Repository,
  findings: Pick<Finding, 'path' | 'metaLine'>[],
) {
  const changes = findings.filter(({ metaLine }) => metaLine !== undefined);
  if (changes.length === 0) return {};
  const changed = new Set(changes.map((finding) => finding.path));
  const pathIn = (line: string) => path.posix.normalize(splitMetaLine(line)[0]).replace(/\/$/, '');
  const kept = meta.lines.filter((line) => isComment(line) || !changed.has(pathIn(line)));
  return rewriteList(
    meta,
    sortLines([...kept, ...changes.flatMap(({ metaLine }) => metaLine ?? [])]),
  );
}

export function runRepairs(
  repairs: Repair[],
  change: Pick<Change, 'title' | 'stopAtFailure'>,
  job: SyncJob,
) {
  const contents = new Map(
    repairs.flatMap(({ content }) => (content ? [[digestBytes(content, 'blake3'), content]] : [])),
  );
  const steps = withoutRepeatedFolders(repairs.flatMap((repair) => repair.steps ?? []));
  return runBatch({ tool: 'scim', ...change, steps }, job, (_, { after }) => contents.get(after));
}

/** Mends what can be mended of these findings, as one batch. */
export async function mend(
  repository: Repository,
  findings: Finding[],
  job: SyncJob,
): Promise<Outcome> {
  const repairs = [...findings, await updateMetaList(repository, findings)];
  return runRepairs(repairs, { title: 'Mend dotfiles' }, job);
}
