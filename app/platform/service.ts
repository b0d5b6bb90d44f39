import type { z } from 'zod';
import type { Contract, OutputOf, PayloadOf, Progress } from '../contract/define';
import type { Settings } from '../contract/settings';
import type { Link } from '../contract/shell';
import type { Host, Notification } from './host';
import type { Stored } from './stored';

/** Every call is a job: it can report progress, and is aborted when its caller cancels or leaves. */
export interface Job {
  signal: AbortSignal;
  progress: (progress: Progress) => void;
}

export type Handlers<C extends Contract> = {
  [Name in keyof C['calls']]: (
    input: z.output<C['calls'][Name]['input']>,
    job: Job,
  ) => OutputOf<C['calls'][Name]> | Promise<OutputOf<C['calls'][Name]>>;
};

/** What the engine gives to every service. */
export interface Surroundings {
  host: Host;
  settings: Promise<Stored<Settings>>;
  /** Shows a notification on the desktop, or in the panels where there is none. It heeds quiet hours. */
  notify: (notification: Notification) => void;
  /** Tells the user of a problem that belongs to no call. It waits for a window. */
  report: (problem: string) => void;
  takePending: () => { links: Link[]; problems: string[] };
}

export interface ServiceContext<C extends Contract> extends Surroundings {
  emit: <Name extends keyof C['events'] & string>(
    name: Name,
    payload: PayloadOf<C['events'][Name]>,
  ) => void;
}

export interface RunningService<C extends Contract = Contract> {
  handlers: Handlers<C>;
  /** Ends every timer, watcher, worker and process that the service started. */
  dispose?: () => void | Promise<void>;
}

/** A tool as the engine sees it. */
export interface Service<C extends Contract = Contract> {
  contract: C;
  start(context: ServiceContext<C>): RunningService<C> | Promise<RunningService<C>>;
}

export function defineService<C extends Contract>(
  contract: C,
  start: Service<C>['start'],
): Service {
  // The engine checks each input against `contract`, which is what makes this widening safe.
  return { contract, start };
}
