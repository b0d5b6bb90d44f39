import { serveTasks } from '../../../../platform/workers';
import { tasks } from './tasks';

serveTasks(tasks);
