import { stoppableJob } from '../sync-job';
import { serveTasks, type TaskContext } from '../workers';
import { runBatch } from './batch';
import { undoBatch } from './history';
import type { Change } from './steps';

/** For a service, whose own thread must not block. `stop` comes from `withStopFlag`. */
export const journalTasks = serveTasks({
  runBatch: ({ change, stop }: { change: Change; stop: Int32Array }, { progress }: TaskContext) =>
    runBatch(change, stoppableJob(stop, progress)),
  async undoBatch({ id, stop }: { id: string; stop: Int32Array }, { progress }: TaskContext) {
    const { batch, done, problems } = await undoBatch(id, stoppableJob(stop, progress));
    return { batch, done, problems };
  },
});
