import { Failure } from '../../../platform/errors';
import { serveTasks } from '../../../platform/workers';
import { LogSet } from './log-set';
import { findRecent } from './recent';
import type { FollowOptions } from './types';

let logs: LogSet | undefined;

export const tasks = serveTasks({
  start: (options: FollowOptions) => (logs = new LogSet(options)).start(),
  next: () => logs?.next() ?? Promise.reject(new Failure('following has not started')),
  recent: findRecent,
});
