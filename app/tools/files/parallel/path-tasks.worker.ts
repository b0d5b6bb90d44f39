import { serveTasks } from '../../../platform/workers';
import { drainQueue, type PathQueue } from './path-tasks';

export const pathTasks = serveTasks({ drain: (queue: PathQueue) => drainQueue(queue) });
