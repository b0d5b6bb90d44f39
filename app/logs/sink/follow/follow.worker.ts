import type { MessagePort } from 'node:worker_threads';
import { Failure } from '../../../platform/errors';
import { watchGroups } from '../../../platform/processes';
import { serveTasks } from '../../../platform/workers';
import { LogSet } from './log-set';
import { findRecent } from './recent';
import type { FollowOptions } from './types';

let logs: LogSet | undefined;

/** `port` is told which programs are running, and asks for their end. It is closed after that. */
function start({ options, port }: { options: FollowOptions; port: MessagePort }) {
  const set = (logs = new LogSet(options));
  watchGroups((pids) => port.postMessage(pids));
  port.once('message', () => void set.close().finally(() => port.close()));
  return set.start();
}

export const tasks = serveTasks({
  start,
  next: () => logs?.next() ?? Promise.reject(new Failure('following has not started')),
  recent: findRecent,
});
