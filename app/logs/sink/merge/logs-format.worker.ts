import { serveTasks } from '../../../platform/workers';
import { formatBatch } from './format-batch';

export const tasks = serveTasks({ formatBatch });
export type FormatTasks = typeof tasks;
