import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import type { Outcome, Problem } from '../../contract/files';
import { describeError, Failure, reasonOf } from '../errors';
import { syncFolder } from '../files/atomic';
import { commonFolder } from '../files/paths';
import type { SyncJob } from '../sync-job';
import { setAccess } from './access';
import { copyFile, create, makeFolder } from './create';
import { link } from './link';
import { withBatchLock } from './lock';
import { move } from './move';
import {
  historyFolder,
  noteEnd,
  saveInBatch,
  scratchNames,
  stepThrough,
  type BatchRecord,
} from './record';
import { replace } from './replace';
import {
  countFiles,
  filesOf,
  type Change,
  type MakeContent,
  type Scratch,
  type Step,
} from './steps';
import { swap } from './swap';
import { deleteFile, trash } from './trash';
import { write } from './write';

function runStep(step: Step, scratch: Scratch, content?: MakeContent): Promise<void> | undefined {
  switch (step.kind) {
    case 'move':
      return move(step, scratch);
    case 'swap':
      return swap(step, scratch);
    case 'copy':
      return copyFile(step, scratch);
    case 'delete':
      deleteFile(step);
      return undefined;
    case 'trash':
      return trash(step, scratch);
    case 'write':
      return write(step, scratch, content);
    case 'link':
      link(step, scratch);
      return undefined;
    case 'replace':
      return replace(step, scratch);
    case 'access':
      setAccess(step);
      return undefined;
    case 'create':
      return create(step, scratch);
    case 'folder':
      makeFolder(step);
      return undefined;
  }
}

/** Puts the whole plan on disk. A batch exists once its `batch.json` does, which is written last. */
async function openJournal({ tool, title, steps }: Change): Promise<BatchRecord> {
  const id = randomBytes(4).toString('hex');
  const folder = commonFolder(steps.map(({ path }) => path));
  const time = new Date().toISOString();
  const record = {
    id,
    tool,
    title,
    time,
    folder,
    files: countFiles(steps),
    state: 'unfinished' as const,
  };
  let made = false;
  try {
    fs.mkdirSync(historyFolder(), { recursive: true, mode: 0o700 });
    fs.mkdirSync(historyFolder(id));
    made = true;
    await saveInBatch(id, 'steps', steps);
    await saveInBatch(id, 'batch', record);
    await syncFolder(historyFolder());
  } catch (error) {
    if (made) fs.rmSync(historyFolder(id), { recursive: true });
    throw new Failure(`nothing was changed, for want of a journal: ${describeError(error)}`);
  }
  return record;
}

async function runSteps(change: Change, job: SyncJob, content?: MakeContent): Promise<Outcome> {
  const { steps } = change;
  const record = await openJournal(change);
  const scratchFor = scratchNames(record.id);
  const problems: Problem[] = [];
  const notRun: number[] = [];
  const leaveOut = (step: Step, index: number, reason: string) => {
    for (const path of step.kind === 'folder' ? [step.path] : filesOf(step))
      problems.push({ path, reason });
    notRun.push(index);
  };
  const reached = await stepThrough(steps, change.title, job, async (step, index) => {
    if (change.stopAtFailure && notRun.length > 0) {
      leaveOut(step, index, 'cancelled');
      return;
    }
    try {
      await runStep(step, scratchFor(index), content);
    } catch (error) {
      leaveOut(step, index, reasonOf(error));
    }
  });
  steps.slice(reached).forEach((step, offset) => leaveOut(step, reached + offset, 'cancelled'));
  const done = record.files - countFiles(notRun.flatMap((index) => steps[index] ?? []));
  if (notRun.length === steps.length) {
    fs.rmSync(historyFolder(record.id), { recursive: true });
    return { done, problems };
  }
  await noteEnd(
    { ...record, files: done, state: 'applied', notRun },
    `${done} of ${record.files} files were changed and can be undone`,
  );
  return { batch: record.id, done, problems };
}

/** Journals a change and carries it out. A step that fails leaves its file as it was. */
export async function runBatch(
  change: Change,
  job: SyncJob,
  content?: MakeContent,
): Promise<Outcome> {
  if (change.steps.length === 0) return { done: 0, problems: [] };
  return withBatchLock(job, async () => {
    const outcome = await runSteps(change, job, content);
    if (!change.continues || !outcome.batch) return outcome;
    const { joinBatches } = await import('./join');
    return { ...outcome, batch: await joinBatches(change.continues, outcome.batch) };
  });
}
