import { serveTasks } from '../../../platform/workers';
import { countRange } from './count-range';

export const tasks = serveTasks({ countRange });
export type CountTasks = typeof tasks;
