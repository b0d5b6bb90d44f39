import fs from 'node:fs';
import path from 'node:path';
import { isTicked, type RenameRow, type Ticks } from '../../../contract/files';
import type { TrackOptions, TrackRow } from '../../../contract/tracks';
import { Failure, reasonOf, UsageError } from '../../../platform/errors';
import { haveSameBytes } from '../../../platform/files/compare';
import { native } from '../../../platform/files/name-bytes';
import { childOf, realPath } from '../../../platform/files/paths';
import { lookAt } from '../../../platform/files/stamp';
import type { Change, Step } from '../../../platform/journal/steps';
import type { SyncJob } from '../../../platform/sync-job';
import { shortSize } from '../../../platform/terminal/file-report';
import { byName } from '../../../platform/text/natural-order';
import { NUMBERED } from '../moves/claims';
import { numbered } from '../moves/extension';
import { planMoves } from '../moves/plan';
import {
  createTargets,
  expectValidName,
  isFree,
  missingFolders,
  type TargetFolder,
} from '../moves/targets';
import { findTracks, shuffled, type Track } from './find';
import { createTrackNamer } from './naming';
import { measureRoom, type Removal } from './room';

export interface TrackPlan {
  rows: TrackRow[];
  change: Change;
  /** The bytes that are free afterwards; absent for a rename in place. */
  free?: number;
}

interface Named {
  track: Track;
  row: TrackRow;
  name: string;
}

const another = (name: string, tries: number) =>
  numbered(name, tries).replace(/ (?=\(\d+\)(\.[^ ]*)?$)/, '_');

/** The real path of a folder that may not exist yet. */
function locate(folder: string): string {
  if (!lookAt(folder)) return childOf(locate(path.dirname(folder)), path.basename(folder));
  if (!fs.statSync(native(folder)).isDirectory()) throw new UsageError(`${folder}: not a folder`);
  return realPath(folder);
}

function renameInPlace(named: Named[]): Step[] {
  const proposals = named.flatMap(({ track, row, name }) => {
    row.to = childOf(path.dirname(track.path), name);
    row.status = 'present';
    const verdict: RenameRow = { path: row.path, label: row.label, status: 'rename', to: row.to };
    return row.to === track.path
      ? []
      : [{ row: verdict, shown: row, to: row.to, stamp: track.stamp }];
  });
  const steps = planMoves(proposals, another);
  for (const {
    row: { status, to, note },
    shown,
  } of proposals) {
    Object.assign(shown, {
      status: status === 'rename' ? status : status === 'unchanged' ? 'present' : 'failed',
      to,
      note,
    });
  }
  return steps;
}

/** Gives the track a free name in the folder, or finds that it is there already. */
function settleName({ track, row, name }: Named, folder: TargetFolder<Track>): void {
  for (let tries = 0; ; tries++) {
    const tried = tries > 0 ? another(name, tries) : name;
    row.to = childOf(folder.path, tried);
    expectValidName(tried);
    if (isFree(folder, tried)) {
      folder.claimed.set(folder.keyOf(tried), track);
      if (tries > 0) row.note = NUMBERED;
      return;
    }
    const there = lookAt(row.to);
    if (there?.isFile() && there.size === track.stamp.size && haveSameBytes(track.path, row.to)) {
      row.status = 'present';
      return;
    }
  }
}

/** Takes tracks in their order until one does not fit. */
function fill(
  named: Named[],
  target: string,
  options: TrackOptions,
  spared: (file: string) => boolean,
  job: SyncJob,
) {
  const { clear, reserve } = options;
  const folder = createTargets<Track>()(target);
  for (const one of named) {
    try {
      settleName(one, folder);
    } catch (error) {
      Object.assign(one.row, { status: 'failed', note: reasonOf(error) });
    }
  }
  const present = new Set(named.map(({ row }) => row.status === 'present' && row.to));
  const room = measureRoom(target, options, (file) => present.has(file) || spared(file), job);
  const [steps, removed]: [Step[], TrackRow[]] = [[], []];
  const remove = (removals: Removal[]) => {
    for (const { row, step } of removals) {
      removed.push(row);
      steps.push(step);
    }
  };
  if (typeof clear === 'number') {
    const removals = room.clear(clear);
    if (!removals)
      throw new Failure(`${shortSize(clear)} would not be free even with every file removed`);
    remove(removals);
  }
  let isFull = false;
  for (const { track, row } of named.filter(
    (one) => one.row.status === (options.move ? 'move' : 'copy'),
  )) {
    const { path: from, stamp } = track;
    const [to, cost] = [row.to ?? '', room.costOf(from, stamp.size)];
    if (!isFull && clear === 'as needed') remove(room.clear(cost + reserve) ?? []);
    isFull ||= room.free() - cost < reserve;
    if (isFull) Object.assign(row, { status: 'no room', note: undefined });
    else {
      room.use(cost);
      steps.push(
        options.move
          ? { kind: 'move', path: from, to, stamp }
          : { kind: 'copy', path: to, from, reserve },
      );
    }
  }
  const folders =
    steps.length > 0
      ? missingFolders(folder).map((made): Step => ({ kind: 'folder', path: made }))
      : [];
  return { steps: [...folders, ...steps], removed, free: room.free() };
}

/** Decides which tracks go to the target, under which names, and what makes way. Nothing is changed. */
export async function planTracks(
  sources: string[],
  options: TrackOptions,
  job: SyncJob,
  ticks?: Ticks,
): Promise<TrackPlan> {
  const nameOf = createTrackNamer(options.format);
  const target = options.target === undefined ? undefined : locate(path.resolve(options.target));
  const { tracks, unread } = findTracks(sources, options.anyExtension, target, job);
  const ordered =
    options.seed === undefined
      ? tracks.sort((a, b) => byName(a.path, b.path))
      : shuffled(tracks, options.seed);
  const ticked = isTicked(ticks);
  const rows = [...unread];
  const named: Named[] = [];
  for (const [done, track] of ordered.entries()) {
    if (done % 20 === 0)
      job.progress({ done, total: ordered.length, label: `Reading ${track.label}` });
    const status = !ticked(track.path) ? 'unticked' : options.move ? 'move' : 'copy';
    const row: TrackRow = { path: track.path, label: track.label, size: track.stamp.size, status };
    rows.push(row);
    try {
      if (status !== 'unticked') named.push({ track, row, name: await nameOf(track) });
    } catch (error) {
      Object.assign(row, { status: 'failed', note: reasonOf(error) });
    }
  }
  const change = { tool: 'pick-tracks', stopAtFailure: !options.keepGoing };
  if (target === undefined)
    return {
      rows,
      change: { ...change, title: 'Name tracks by their tags', steps: renameInPlace(named) },
    };
  const own = new Set(tracks.map((track) => track.path));
  const { steps, removed, free } = fill(
    named,
    target,
    options,
    (file) => own.has(file) || !ticked(file),
    job,
  );
  const title = `${options.move ? 'Move' : 'Copy'} tracks to ${path.basename(target)}`;
  return { rows: [...removed, ...rows], change: { ...change, title, steps }, free };
}
