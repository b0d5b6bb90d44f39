import fs from 'node:fs/promises';
import path from 'node:path';
import picomatch from 'picomatch';
import type { Recipe } from '../../../contract/media';
import { Failure, reasonOf, UsageError } from '../../../platform/errors';
import type { Found } from '../../../platform/files/gather';
import { gatherInThread } from '../../../platform/files/gather-in-thread';
import { hasStrayBytes } from '../../../platform/files/name-bytes';
import { hasStamp, stampOf, whyNotPlain, type Stamp } from '../../../platform/files/stamp';
import { resolveUserPath } from '../../../platform/places';
import { MissingProgram } from '../../../platform/run-program';
import type { Job } from '../../../platform/service';
import { byName } from '../../../platform/text/natural-order';
import { coreCount } from '../../../platform/workers';
import { probe, type Media } from '../ffmpeg/probe';
import { limitTo } from '../limit';
import { planChapters } from './chapters';
import { planMkv } from './mkv';
import { OutputNames } from './names';
import { planOgg } from './ogg';
import { planSplit } from './split';
import { Skip, Unfit, type Planner, type Task } from './task';

const MAX_SOURCES = 50_000;
/** What lies beside media in a folder, and playlists, which ffprobe would take for their tracks. */
const NOT_MEDIA = /^_tmp\.|^\._|\.(jpe?g|png|txt|nfo|log|cue|pdf|srt|ass|m3u8?|ffconcat)$/i;

type Probed = { stamp: Stamp; media: Media };

export interface PlanRequest {
  paths: string[];
  recipe: Recipe;
  /** Whether folders stand for the files in them. */
  walk: boolean;
  /** Which names to take from folders. */
  globs?: string[];
  /** What earlier plans will write. */
  taken?: string[];
  /** Earlier answers of ffprobe by path, so that trying other options is quick. */
  known?: Map<string, Probed>;
}

function plannerFor(recipe: Recipe): Planner {
  switch (recipe.tool) {
    case 'toogg':
      return planOgg(recipe);
    case 'tomkv':
      return planMkv(recipe);
    case 'split':
      return planSplit(recipe);
    case 'audio-split-m4b':
      return planChapters(recipe);
  }
}

async function findSources({ paths, walk, globs }: PlanRequest, job: Job): Promise<Found[]> {
  const all = await gatherInThread(paths, walk, job);
  const fits = globs ? picomatch(globs, { dot: true }) : (name: string) => !NOT_MEDIA.test(name);
  const walked = all.filter(
    ({ named, refusal, path: file }) =>
      !named && (refusal?.status === 'failed' || fits(path.basename(file))),
  );
  const found = [
    ...all.filter(({ named }) => named),
    ...walked.sort((a, b) => byName(a.path, b.path)),
  ];
  if (found.length > MAX_SOURCES) throw new UsageError('more than 50,000 files; choose fewer');
  return found;
}

async function inspect(found: Found, known: PlanRequest['known'], signal: AbortSignal) {
  const { path: file, refusal } = found;
  if (refusal) throw new (refusal.status === 'failed' ? Failure : Skip)(refusal.note);
  if (hasStrayBytes(file)) throw new Failure('its path is not UTF-8, so ffmpeg cannot be given it');
  const stats = await fs.stat(file);
  const refused = whyNotPlain(stats);
  if (refused) throw new Failure(refused);
  await fs.access(file, fs.constants.R_OK);
  const before = known?.get(file);
  if (before && hasStamp(stats, before.stamp)) return before;
  const media = await probe(file, signal).catch((error: unknown) => {
    throw error instanceof Failure && !(error instanceof MissingProgram)
      ? new Unfit(error.message)
      : error;
  });
  const probed = { stamp: stampOf(stats), media };
  known?.set(file, probed);
  return probed;
}

/** Probes every source and decides what to make of it. Nothing is written. */
export async function makePlan(request: PlanRequest, job: Job): Promise<Task[]> {
  const { recipe, taken = [], known } = request;
  const planner = plannerFor(recipe);
  const found = await findSources(request, job);
  const inTurn = limitTo(coreCount());
  let done = 0;
  const probes = await Promise.allSettled(
    found.map((source) =>
      inTurn(() => {
        job.signal.throwIfAborted();
        job.progress({ done: done++, total: found.length, label: `Reading ${source.label}` });
        return inspect(source, known, job.signal);
      }),
    ),
  );
  job.signal.throwIfAborted();
  const names = new OutputNames(taken);
  const tasks: Task[] = [];
  for (const [index, { path: source, named }] of found.entries()) {
    const result = probes[index];
    const probed = result?.status === 'fulfilled' ? result.value : undefined;
    try {
      if (!probed) throw (result as PromiseRejectedResult).reason;
      const { dir, name: stem } = path.parse(source);
      const folder = recipe.folder ? resolveUserPath(recipe.folder) : dir;
      const { media } = probed;
      const work = await planner({ path: source, stem, number: index + 1, folder, media }, names);
      tasks.push({ source, status: 'ready', ...probed, ...work });
    } catch (error) {
      if (error instanceof MissingProgram) throw error;
      const status =
        error instanceof Skip || (error instanceof Unfit && !named) ? 'skip' : 'problem';
      tasks.push({ source, status, ...probed, note: reasonOf(error), outputs: [] });
    }
  }
  return tasks;
}
