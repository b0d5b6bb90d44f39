import { gather } from '../../platform/files/gather';
import { serveTasks, type TaskContext } from '../../platform/workers';

export const mediaTasks = serveTasks({
  gather: ({ paths, walk }: { paths: string[]; walk: boolean }, job: TaskContext) =>
    gather(paths, walk, job),
});
