import { serveTasks } from '../../../platform/workers';
import { countShare } from './count-range';

export const tasks = serveTasks({ countShare });
export type CountTasks = typeof tasks;
