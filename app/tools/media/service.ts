import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { mediaContract, mediaForm, type Recipe, type Run } from '../../contract/media';
import { Failure } from '../../platform/errors';
import { createJournalClient } from '../../platform/journal/client';
import { stateDir } from '../../platform/places';
import { defineService } from '../../platform/service';
import { openStored } from '../../platform/stored';
import { countOf } from '../../platform/terminal/file-report';
import { countBy, shortList } from './listing';
import { makePlan, type PlanRequest } from './plan/plan';
import { rowOf, type Task } from './plan/task';
import { createQueue } from './queue';
import { PlanRun } from './run';
import { makeSamples } from './samples';

/** Changes within this time reach the panels as one. */
const PUBLISH_MS = 200;
/** Enough for a second window, and for a plan that is on screen while its successor is made. */
const PLANS_KEPT = 4;
const LINK = { panel: 'media' };

export const service = defineService(mediaContract, async ({ host, notify, emit, report }) => {
  const file = path.join(stateDir(), 'media.json');
  const initial = mediaForm.parse({});
  const form = await openStored({ file, version: 1, schema: mediaForm, initial }, report);
  const journal = createJournalClient();
  const plans = new Map<string, { recipe: Recipe; tasks: Task[] }>();
  let probed: Pick<PlanRequest, 'known'> & { paths?: string } = {};
  let publishing: NodeJS.Timeout | undefined;
  let inTray = '';

  function publish() {
    clearTimeout(publishing);
    publishing = undefined;
    const runs = queue.list();
    emit('queue', runs);
    const labels = runs
      .filter(({ state }) => state === 'running')
      .map(({ title, counts }) => `${title}: ${counts.waiting + counts.running} left`);
    // Rebuilding the menu at every report would close it under the pointer.
    if (labels.join() === inTray) return;
    inTray = labels.join();
    host.showInTray?.(
      'media',
      labels.map((label) => ({ label, link: LINK })),
    );
  }

  function announce({ title, counts: { done, failed } }: Run) {
    const body = `${countOf(done, 'file')} done${failed > 0 ? `, ${failed} failed` : ''}.`;
    notify({ title, body, link: LINK });
  }

  const queue = createQueue({
    onChange: () => (publishing ??= setTimeout(publish, PUBLISH_MS)),
    onEnd: announce,
  });

  return {
    handlers: {
      async plan({ paths, recipe }, job) {
        if (probed.paths !== paths.join('\0'))
          probed = { paths: paths.join('\0'), known: new Map() };
        const request = { paths, recipe, walk: true, taken: queue.outputs(), known: probed.known };
        const tasks = await makePlan(request, job);
        const id = randomUUID();
        plans.set(id, { recipe, tasks });
        for (const old of [...plans.keys()].slice(0, -PLANS_KEPT)) plans.delete(old);
        return {
          id,
          counts: countBy(tasks, ({ status }) => status, { ready: 0, skip: 0, problem: 0 }),
          rows: shortList(tasks, ({ status }) => status === 'problem').map(rowOf),
        };
      },
      start({ id }) {
        const plan = plans.get(id);
        if (!plan) throw new Failure('this plan is out of date; read the files again');
        plans.delete(id);
        queue.add(new PlanRun(plan.recipe, plan.tasks, journal.runBatch));
        publish();
      },
      queue: queue.list,
      cancel: ({ id }) => queue.cancel(id),
      async undo({ id }, job) {
        const entry = queue.get(id);
        const { batch } = entry.run.batch.outcome;
        if (entry.state !== 'ended' || !batch) throw new Failure('there is nothing to undo');
        const outcome = await journal.undo(batch, job);
        if (outcome.problems.length === 0) entry.state = 'undone';
        publish();
        return outcome;
      },
      clear: queue.clear,
      form: () => form.value,
      // What removes files, or takes only a part of them, is chosen anew after a restart.
      saveForm: (next) => form.set({ ...next, removeSources: false, start: '', length: '' }),
      makeSamples: (_, { signal }) => makeSamples(signal),
    },
    async dispose() {
      await queue.dispose();
      publish();
      await Promise.all([journal.dispose(), form.flush()]);
    },
  };
});
