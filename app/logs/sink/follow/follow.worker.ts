import type { MessagePort } from 'node:worker_threads';
import { Failure } from '../../../platform/errors';
import { watchGroups } from '../../../platform/processes';
import { serveTasks } from '../../../platform/workers';
import { HistoryReader } from './history';
import { LogSet } from './log-set';
import type { FollowOptions, HistoryOptions } from './types';

let logs: LogSet | undefined;

/** `port` is told which programs are running, and asks for their end. It is closed after that. */
function stoppedBy<Reader extends { close(): Promise<void> }>(port: MessagePort, reader: Reader) {
  watchGroups((pids) => port.postMessage(pids));
  port.once('message', () => void reader.close().finally(() => port.close()));
  return reader;
}

export const tasks = serveTasks({
  start: ({ options, port }: { options: FollowOptions; port: MessagePort }) =>
    (logs = stoppedBy(port, new LogSet(options))).start(),
  next: () => logs?.next() ?? Promise.reject(new Failure('following has not started')),
  history: ({ options, port }: { options: HistoryOptions; port: MessagePort }) =>
    stoppedBy(port, new HistoryReader(options)).read(),
});
