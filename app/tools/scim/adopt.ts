import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Operator } from '../../contract/scim';
import { Failure, reasonOf } from '../../platform/errors';
import { isWithin } from '../../platform/files/paths';
import { lookAt, whyNotPlain } from '../../platform/files/stamp';
import { occupantOf } from '../../platform/journal/replace';
import type { Step } from '../../platform/journal/steps';
import type { SyncJob } from '../../platform/sync-job';
import { linkTextOf, readEntries, type Entry } from './entries';
import { formatLink, parseLink } from './lists/links';
import { isComment, sortLines } from './lists/list-file';
import { rewriteList, runRepairs, updateMetaList, type Repair } from './mend';
import { formatAccess } from './metadata/text';
import { carryXattrs, planFolders, readAccess } from './repair';
import { isInRepository, keepsMetadata, locate, type Repository } from './repository';

export interface Adoption {
  /** Absolute paths of live files. */
  files: string[];
  /** The folder that they go into, or for one file its new path. */
  destination: { folder: string } | { file: string };
  operator: Operator;
  noTilde?: boolean;
  numericIds?: boolean;
}

function withTilde(file: string): string {
  const home = os.homedir();
  return home !== '/' && isWithin(home, file) ? `~${file.slice(home.length)}` : file;
}

function expectAdoptable(live: string, file: string, repository: Repository, others: Entry[]) {
  const refusal = whyNotPlain(fs.lstatSync(live));
  if (refusal) throw new Failure(refusal);
  if (isInRepository(repository, live)) throw new Failure('it is in the repository');
  if (others.some((other) => locate(other.live) === locate(live))) {
    throw new Failure('it is listed already');
  }
  if (!isInRepository(repository, file)) throw new Failure(`${file} is outside the repository`);
  if (lookAt(file) || others.some((other) => other.file === file)) {
    throw new Failure(`${file} is taken`);
  }
}

function planOne(live: string, adoption: Adoption, repository: Repository, others: Entry[]) {
  const { destination, operator } = adoption;
  const file = locate(
    'file' in destination ? destination.file : path.join(destination.folder, path.basename(live)),
  );
  expectAdoptable(live, file, repository, others);
  const written = path.relative(repository.root, file).split(path.sep).join('/');
  const link = { path: written, operator, live: adoption.noTilde ? live : withTilde(live) };
  const line = formatLink(link);
  if (/[\n\r]/.test(line) || isComment(line) || !isDeepStrictEqual(parseLink(line), link)) {
    throw new Failure('its name cannot stand in a list');
  }
  const base = others.find((other) => other.path === '.')?.live ?? repository.root;
  const entry = { path: written, operator, file, target: path.join(base, written), live };
  const [occupant, access] = [occupantOf(live), readAccess(live)];
  if (!occupant || 'link' in occupant) throw new Failure('it is no longer a regular file');
  const copy: Step[] = [
    ...planFolders(file),
    { kind: 'replace', path: file, after: occupant, from: live },
    ...carryXattrs(file, access)[1],
  ];
  const after = { link: linkTextOf(entry) };
  const swap: Step[] = [
    ...carryXattrs(live, access)[0],
    { kind: 'replace', path: live, before: occupant, after, from: file, digest: occupant.digest },
  ];
  const metaLine = `${written} ${formatAccess(access, adoption.numericIds)}`;
  return { entry, path: written, line, metaLine, copy, swap: operator === '>' ? [] : swap };
}

/** Plans to take live files into the repository. If one is refused, all are. */
export async function planAdoption(repository: Repository, adoption: Adoption) {
  const { entries } = readEntries(repository);
  const plans = adoption.files.map((live) => {
    try {
      const plan = planOne(live, adoption, repository, entries);
      entries.push(plan.entry);
      return plan;
    } catch (error) {
      throw new Failure(`${live}: ${reasonOf(error)}`);
    }
  });
  const lines = plans.map(({ line }) => line);
  const listed = keepsMetadata(repository)
    ? plans.filter((plan) => repository.needsMeta(plan.path))
    : [];
  // The live files are touched last, when all else is in place.
  const repairs: Repair[] = [
    { steps: plans.flatMap(({ copy }) => copy) },
    await rewriteList(repository.links, sortLines([...repository.links.lines, ...lines])),
    await updateMetaList(repository, listed),
    { steps: plans.flatMap(({ swap }) => swap) },
  ];
  const run = (job: SyncJob) =>
    runRepairs(repairs, { title: 'Adopt dotfiles', stopAtFailure: true }, job);
  return { lines, run };
}
