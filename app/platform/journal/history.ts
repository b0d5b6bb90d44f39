import fs from 'node:fs';
import { z } from 'zod';
import type { BatchSummary, Outcome, Problem } from '../../contract/files';
import { Failure, reasonOf } from '../errors';
import { lookAt } from '../files/stamp';
import type { SyncJob } from '../sync-job';
import { undoAccess } from './access';
import { undoCopy, undoCreate, undoFolder } from './create';
import { undoLink } from './link';
import { withBatchLock } from './lock';
import { undoMove } from './move';
import {
  historyFolder,
  JOURNAL_VERSION,
  noteEnd,
  scratchNames,
  stepThrough,
  type BatchRecord,
} from './record';
import { undoReplace } from './replace';
import { countFiles, type Scratch, type Step, type Undone } from './steps';
import { undoSwap } from './swap';
import { undoDelete, undoTrash } from './trash';
import { undoWrite } from './write';

const [text, number] = [z.string(), z.number()];
const stamped = z.object({
  path: text,
  stamp: z.object({ ino: number, size: number, mtimeMs: number }),
});

const type = z.enum(['folder', 'special']).optional();
const moveStep = stamped.extend({
  kind: z.literal('move'),
  to: text,
  type,
  displaces: stamped.shape.stamp.optional(),
});

const attributes = z.object({ mode: number, uid: number, gid: number, mtimeMs: number });
const occupant = z.union([z.object({ link: text }), z.object({ digest: text, attributes })]);
const access = z.object({ uid: number, gid: number, mode: number, xattrs: z.record(text, text) });

const stepList: z.ZodType<Step[]> = z.array(
  z.discriminatedUnion('kind', [
    moveStep,
    z.object({ kind: z.literal('swap'), path: text, moves: z.array(moveStep) }),
    z.object({ kind: z.literal('copy'), path: text, from: text, reserve: number }),
    stamped.extend({ kind: z.literal('delete') }),
    stamped.extend({
      kind: z.literal('trash'),
      type,
      to: text.optional(),
      kept: text.optional(),
      info: text.optional(),
    }),
    stamped.extend({
      kind: z.literal('link'),
      kept: text,
      symbolic: z.boolean(),
      digest: text,
      attributes,
    }),
    z.object({
      kind: z.literal('write'),
      path: text,
      before: text.optional(),
      after: text,
      sources: z.array(text).optional(),
    }),
    stamped.extend({ kind: z.literal('create'), temporary: text, source: text.optional() }),
    z.object({
      kind: z.literal('replace'),
      path: text,
      before: occupant.optional(),
      after: occupant,
      from: text,
      digest: text.optional(),
    }),
    z.object({ kind: z.literal('access'), path: text, before: access, after: access }),
    z.object({ kind: z.literal('folder'), path: text }),
  ]),
);

const batchRecord: z.ZodType<BatchRecord> = z.object({
  id: text,
  tool: text,
  title: text,
  time: z.iso.datetime(),
  folder: text,
  files: number,
  state: z.enum(['unfinished', 'applied', 'partly undone', 'undone']),
  notRun: z.array(number).optional(),
});

function readInBatch<T>(id: string, name: 'batch' | 'steps', schema: z.ZodType<T>): T {
  const file = historyFolder(id, `${name}.json`);
  let problem = 'is damaged';
  try {
    const stored = JSON.parse(fs.readFileSync(file, 'utf8')) as { version: number; data: unknown };
    if (stored.version <= JOURNAL_VERSION) return schema.parse(stored.data);
    if (stored.version > JOURNAL_VERSION) problem = 'was written by a newer Sysdeck';
  } catch {
    // Whatever kept it from being read, the file stays for a person to look at.
  }
  throw new Failure(`${file} ${problem}, and is left as it is`);
}

function isBatch(id: string): boolean {
  return /^[0-9a-f]{8}$/.test(id) && lookAt(historyFolder(id, 'batch.json')) !== undefined;
}

function expectBatch(id: string): void {
  if (!isBatch(id)) throw new Failure(`there is no batch ${id} in the history`);
}

export function readBatch(id: string): { record: BatchRecord; steps: Step[] } {
  expectBatch(id);
  return {
    record: readInBatch(id, 'batch', batchRecord),
    steps: readInBatch(id, 'steps', stepList),
  };
}

/** Every batch, the latest first, and what is wrong with those that cannot be read. */
export function listBatches(): { batches: BatchSummary[]; problems: string[] } {
  const batches: BatchSummary[] = [];
  const problems: string[] = [];
  const ids = lookAt(historyFolder()) ? fs.readdirSync(historyFolder()) : [];
  for (const id of ids.filter(isBatch)) {
    try {
      const record = readInBatch(id, 'batch', batchRecord);
      delete record.notRun;
      batches.push(record);
    } catch (error) {
      problems.push(reasonOf(error));
    }
  }
  return { batches: batches.sort((a, b) => b.time.localeCompare(a.time)), problems };
}

function undoStep(step: Step, scratch: Scratch, knownToHaveRun: boolean): Promise<Undone> | Undone {
  switch (step.kind) {
    case 'move':
      return undoMove(step, scratch, knownToHaveRun);
    case 'swap':
      return undoSwap(step, scratch, knownToHaveRun);
    case 'copy':
      return undoCopy(step, scratch);
    case 'delete':
      return undoDelete(step);
    case 'trash':
      return undoTrash(step, scratch);
    case 'link':
      return undoLink(step, scratch);
    case 'write':
      return undoWrite(step, scratch);
    case 'replace':
      return undoReplace(step, scratch);
    case 'access':
      return undoAccess(step, knownToHaveRun);
    case 'create':
      return undoCreate(step, scratch, knownToHaveRun);
    case 'folder':
      return undoFolder(step);
  }
}

async function undoSteps(id: string, job: SyncJob): Promise<Outcome & { restored: Step[] }> {
  expectBatch(id);
  const record = readInBatch(id, 'batch', batchRecord);
  if (record.state === 'undone') throw new Failure(`batch ${id} is undone already`);
  const notRun = new Set(record.notRun);
  const steps = [...readInBatch(id, 'steps', stepList).entries()]
    .filter(([index]) => !notRun.has(index))
    .reverse();
  const scratchFor = scratchNames(id);
  const problems: Problem[] = [];
  const restored: Step[] = [];
  const reached = await stepThrough(steps, 'Undoing', job, async ([index, step]) => {
    try {
      const undone = await undoStep(step, scratchFor(index), record.notRun !== undefined);
      if (undone === 'restored') restored.push(step);
      // A second undo must not touch what this one has put back. A folder may be empty only then.
      if (step.kind !== 'folder') record.notRun?.push(index);
    } catch (error) {
      problems.push({ path: step.path, reason: reasonOf(error) });
    }
  });
  const done = countFiles(restored);
  const whole = problems.length === 0 && reached === steps.length;
  if (whole || restored.length > 0) {
    const state = whole ? 'undone' : 'partly undone';
    await noteEnd({ ...record, state }, `${done} of ${record.files} files were restored`);
  }
  return { batch: id, done, problems, restored: restored.reverse() };
}

/**
 * Takes a batch back. Each step is judged by what is on disk rather than by a log of progress, so
 * this works after a kill at any moment, also one during an earlier undo, and can be repeated.
 */
export function undoBatch(id: string, job: SyncJob): ReturnType<typeof undoSteps> {
  return withBatchLock(job, () => undoSteps(id, job));
}

export function forgetBatch(id: string, job: SyncJob): Promise<void> {
  expectBatch(id);
  return withBatchLock(job, () => fs.promises.rm(historyFolder(id), { recursive: true }));
}
