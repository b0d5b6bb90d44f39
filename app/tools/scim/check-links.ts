import fs from 'node:fs';
import path from 'node:path';
import { Failure, reasonOf } from '../../platform/errors';
import { digestBytes } from '../../platform/files/digest';
import { lookAt, whyNotPlain } from '../../platform/files/stamp';
import { occupantOf } from '../../platform/journal/replace';
import type { Access, Occupant, Step } from '../../platform/journal/steps';
import { decodeText } from '../../platform/text/decode';
import { diffLines } from '../../platform/text/diff';
import { linkedFolderOf, linksRightly, linkTextOf, type Entry } from './entries';
import { carryXattrs, planContent, planFolders, readAccess, type Finding } from './repair';
import { foldersOf, isInRepository, locate, type Repository } from './repository';

const MAX_FILE_BYTES = 256 * 2 ** 20;
const MAX_DIFF_BYTES = 2 ** 20;

export interface LinkCheck {
  repository: Repository;
  entries: Entry[];
  outwards: boolean;
  /** What the list of metadata says, where it is in use. */
  listedAccess: (path: string) => Access | undefined;
}

type Verdict = Omit<Finding, 'path' | 'live'>;

function readContent(file: string): Buffer {
  const stats = fs.statSync(file);
  const refusal = whyNotPlain(stats) ?? (stats.size > MAX_FILE_BYTES && 'is larger than 256 MiB');
  if (refusal) throw new Failure(`${file} ${refusal}`);
  return fs.readFileSync(file);
}

/** None for what is long or is not text. */
async function diffOf(old: Buffer, content: Buffer) {
  if (old.length + content.length > MAX_DIFF_BYTES) return undefined;
  const texts = await Promise.all([old, content].map((bytes) => decodeText(bytes, ''))).catch(
    () => [],
  );
  const [before, after] = texts;
  return before && after && diffLines(before.text, after.text);
}

/** The steps that make the live path what its line says, once the repository's file has `content`. */
function planLive(entry: Entry, before: Occupant | undefined, check: LinkCheck, content?: Buffer) {
  const [live, from] = [locate(entry.live), entry.file];
  const [off] = before && 'digest' in before ? carryXattrs(live) : [[]];
  const digest = content && digestBytes(content, 'blake3');
  const replace = (after: Occupant): Step[] => [
    ...planFolders(live),
    ...off,
    { kind: 'replace', path: live, before, after, from, digest },
  ];
  if (entry.operator !== '>' || !digest) return replace({ link: linkTextOf(entry) });
  const access = check.listedAccess(entry.path) ?? readAccess(from);
  const { uid, gid, mode } = access;
  const attributes = { uid, gid, mode, mtimeMs: fs.statSync(from).mtimeMs };
  return [...replace({ digest, attributes }), ...carryXattrs(live, access)[1]];
}

/** A live file, or a link where a copy belongs, may hold content that the repository lacks. */
async function checkContent(entry: Entry, before: Occupant, check: LinkCheck) {
  const { file, live, operator } = entry;
  const kept = readContent(file);
  const found = fs.existsSync(live) ? readContent(live) : kept;
  const isCopy = operator === '>' && 'digest' in before;
  const [wrong, made] =
    operator === '>'
      ? ['a link stands where a copy should', 'make the copy']
      : ['a file stands where a link should', 'make the link'];
  if (found.equals(kept)) {
    if (isCopy) return undefined;
    return { problem: wrong, remedy: made, steps: planLive(entry, before, check, kept) };
  }
  const [old, content] = check.outwards ? [found, kept] : [kept, found];
  const problem = isCopy ? 'the copy differs' : `${wrong}, and differs`;
  const verdict: Verdict = { problem, inContent: true, content, hunks: await diffOf(old, content) };
  if (check.outwards) {
    const steps = isCopy
      ? planContent(locate(live), old, content)
      : planLive(entry, before, check, kept);
    return {
      ...verdict,
      remedy: isCopy ? 'overwrite the live file' : `${made} in its place`,
      steps,
    };
  }
  // The next run would take the old content back in from the other copy.
  if (
    check.entries.some((other) => other !== entry && other.file === file && other.operator === '>')
  ) {
    return {
      ...verdict,
      problem: `${problem}; as there are other copies, merge it by hand and mend outwards`,
    };
  }
  const steps = planContent(fs.realpathSync(file), old, content);
  const remedy = 'take the live content into the repository';
  if (isCopy) return { ...verdict, remedy, steps };
  steps.push(...planLive(entry, before, check, content));
  return { ...verdict, remedy: `${remedy}, and ${made}`, steps };
}

async function checkEntry(entry: Entry, check: LinkCheck): Promise<Verdict | undefined> {
  const { file, live, operator } = entry;
  if (!fs.existsSync(file)) return { problem: "the repository's file is missing" };
  // Through a linked folder, the live path can be the repository's own file.
  if (locate(live) === locate(file)) return undefined;
  const holder = linkedFolderOf(entry, check.entries);
  if (holder?.file === path.resolve(file, path.relative(live, holder?.live ?? live)))
    return undefined;
  if (holder || isInRepository(check.repository, live)) {
    return { problem: 'the live path lies inside the repository' };
  }
  const isFolder = fs.statSync(file).isDirectory();
  if (isFolder && operator === '>') return { problem: 'a folder can be linked, but not copied' };
  const stats = lookAt(live);
  if (stats && !stats.isSymbolicLink() && (isFolder || !stats.isFile())) {
    return { problem: `the live path ${whyNotPlain(stats) ?? 'is a file'}; move it away` };
  }
  const before = occupantOf(live);
  if (!before) {
    const content = operator === '>' ? readContent(file) : undefined;
    const remedy = `make the ${content ? 'copy' : 'link'}`;
    return {
      problem: 'the live path is missing',
      remedy,
      steps: planLive(entry, before, check, content),
    };
  }
  if (operator === '>' || 'digest' in before) return checkContent(entry, before, check);
  if (linksRightly(entry, before.link)) return undefined;
  const problem = `the link points to ${before.link}`;
  return { problem, remedy: 'point it back', steps: planLive(entry, before, check) };
}

export async function checkLink(entry: Entry, check: LinkCheck): Promise<Finding | undefined> {
  const verdict = await checkEntry(entry, check).catch((error: unknown) => ({
    problem: `it cannot be checked: ${reasonOf(error)}`,
  }));
  return verdict && { path: entry.path, live: entry.live, ...verdict };
}

/** The files that no line names, by themselves or by a folder. */
export function findUnlisted(files: string[], { repository, entries }: LinkCheck): Finding[] {
  const listed = new Set(entries.map((entry) => entry.path));
  return files
    .filter((file) => repository.needsLink(file))
    .filter((file) => ![...foldersOf(file), file].some((one) => listed.has(one)))
    .map((file) => ({ path: file, problem: `it is not in ${repository.names.links}` }));
}
