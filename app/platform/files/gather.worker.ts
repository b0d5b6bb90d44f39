import { serveTasks, type TaskContext } from '../workers';
import { gather } from './gather';

export const gatherTasks = serveTasks({
  gather: ({ paths, walk }: { paths: string[]; walk: boolean }, job: TaskContext) =>
    gather(paths, walk, job),
});
