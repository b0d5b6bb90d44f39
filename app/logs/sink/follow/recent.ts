import fs from 'node:fs';
import { reasonOf } from '../../../platform/errors';
import { PartReader } from '../../entries/part-reader';
import { Selector } from '../../filter/selector';
import type { Term } from '../../filter/terms';
import { FilePart } from '../../source/file/file-part';
import { listLogs } from './listing';
import { lineStart, matchesIn } from './reading';
import type { LogSearch, RecentMatches } from './types';

/** The ends of the most recently written files are searched. */
const MAX_FILES = 20;
const END_BYTES = 512 * 1024;
const SHOWN = 50;

/** Undefined if the file cannot be read as a log, which `found` is told. */
async function openEnd(file: string, found: RecentMatches): Promise<PartReader | undefined> {
  let part: FilePart | undefined;
  try {
    part = await FilePart.open(file);
    const reader = new PartReader(part, {
      from: await lineStart(part, Math.max(part.size - END_BYTES, 0)),
    });
    await reader.inspect();
    return reader;
  } catch (error) {
    found.problem = `${file}: ${reasonOf(error)}`;
    await part?.close();
    return undefined;
  }
}

async function searchEnd(file: string, terms: Term[], found: RecentMatches): Promise<void> {
  const reader = await openEnd(file, found);
  if (!reader) return;
  const selector = new Selector({ terms }, file);
  found.files++;
  for await (const batch of reader.read(true)) {
    if (!reader.layout) continue;
    const matches = matchesIn(file, batch, selector.select(batch), true);
    found.entries += batch.count;
    found.total += matches.length;
    found.matches.push(...matches.slice(-SHOWN));
  }
  await reader.part.close();
}

/** The recent entries that a search would have matched. */
export async function findRecent(search: LogSearch): Promise<RecentMatches> {
  const { files, problems } = await listLogs(search, []);
  const found: RecentMatches = {
    matches: [],
    total: 0,
    entries: 0,
    files: 0,
    problem: problems[0],
  };
  const writtenAt = (file: string) => (fs.existsSync(file) ? fs.statSync(file).mtimeMs : 0);
  const newest = files.sort((a, b) => writtenAt(a) - writtenAt(b)).slice(-MAX_FILES);
  for (const file of newest) await searchEnd(file, search.terms, found);
  const last = found.matches
    .sort((a, b) => a.at - b.at)
    .slice(-SHOWN)
    .reverse();
  return { ...found, matches: last };
}
