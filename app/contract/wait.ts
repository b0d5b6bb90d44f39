import { z } from 'zod';
import { call, event, nothing } from './define';

export const goal = z.enum(['up', 'down', 'cycle']);
export type Goal = z.infer<typeof goal>;

/** As typed, and named after tping's options. An empty text means the default. */
export const waitOptions = z.object({
  goal: goal.default('up'),
  retryDelay: z.string().default(''),
  connTimeout: z.string().default(''),
  timeout: z.string().default(''),
  expect: z.string().default(''),
  status: z.string().default(''),
  insecure: z.boolean().default(false),
  notify: z.boolean().default(true),
  /** Run by the shell on success. */
  command: z.string().default(''),
});
export type WaitOptions = z.infer<typeof waitOptions>;

export const savedTarget = z.object({
  /** As typed, with any password. */
  target: z.string(),
  /** As shown: with its port, without any password. One wait and one saved target have each. */
  label: z.string(),
  options: waitOptions,
});
export type SavedTarget = z.infer<typeof savedTarget>;

export type Outcome =
  | 'open'
  | 'refused'
  | 'timeout'
  | 'unreachable'
  | 'no-name'
  | 'wrong-reply'
  /** Says nothing of the target: no permission, no free socket, an untrusted certificate. */
  | 'error';

export interface Attempt {
  outcome: Outcome;
  /** In plain words: "connection refused". */
  detail: string;
  ms: number;
}

export interface CommandRun {
  /** Absent while it runs. */
  status?: number;
  /** The end of what it printed. */
  output: string;
}

export interface Wait extends SavedTarget {
  id: number;
  state: 'waiting' | 'reached' | 'gave-up' | 'stopped' | 'failed';
  /** The half of the goal that is due: a cycle awaits `down` and then `up`. */
  awaiting: 'up' | 'down';
  startedAt: number;
  endedAt?: number;
  /** It was taken up again after a restart. Its attempts count from then. */
  resumed?: boolean;
  attemptCount: number;
  /** The latest attempts, oldest first. */
  attempts: Attempt[];
  /** Why the state is `failed`. */
  problem?: string;
  command?: CommandRun;
}

/** What is wrong with each field of the form. */
export type Problems = Partial<Record<'targets' | keyof WaitOptions, string>>;

/** As typed. `listen` and `target` are the two halves of what ssh's `-L` or `-R` takes. */
export const tunnelForm = z.object({
  destination: z.string().default(''),
  target: z.string().default(''),
  listen: z.string().default(''),
  options: z.string().default(''),
  reverse: z.boolean().default(false),
});
export type TunnelForm = z.infer<typeof tunnelForm>;
export type TunnelProblems = Partial<Record<Exclude<keyof TunnelForm, 'reverse'>, string>>;

export const savedTunnel = tunnelForm.extend({ id: z.string(), on: z.boolean() });
export type SavedTunnel = z.infer<typeof savedTunnel>;

const TUNNEL_STATES = {
  connecting: 'Connecting',
  up: 'Up',
  down: 'Down, trying again',
  /** The login or the host key was, so the user has something to do. */
  refused: 'Refused',
  elsewhere: 'Kept up elsewhere',
};

export interface TunnelStatus {
  state: keyof typeof TUNNEL_STATES;
  since: number;
  /** The last thing that ssh said. */
  detail?: string;
}

export interface Tunnel extends SavedTunnel {
  label: string;
  /** The command that keeps the same tunnel up. */
  args: string[];
  /** Absent while it is off. */
  status?: TunnelStatus;
}

export function describeTunnelState(status: TunnelStatus | undefined): string {
  return status ? TUNNEL_STATES[status.state] : 'Off';
}

const byId = z.object({ id: z.number() });

export const waitContract = {
  name: 'wait',
  calls: {
    list: call(nothing).returns<{ waits: Wait[]; saved: SavedTarget[] }>(),
    /** Starts a wait for every target in the text, or for none if there are problems. */
    start: call(z.object({ targets: z.string(), options: waitOptions })).returns<Problems>(),
    /** Ends the wait, or its command, and leaves it in the list. */
    stop: call(byId).returns(),
    remove: call(byId).returns(),
    save: call(savedTarget).returns(),
    forget: call(z.object({ label: z.string() })).returns(),
    tunnels: call(nothing).returns<Tunnel[]>(),
    /** Adds a tunnel, or replaces the one with its id, unless there are problems. */
    saveTunnel: call(savedTunnel).returns<TunnelProblems>(),
    /** Turning on one that is on starts its ssh afresh. */
    switchTunnel: call(savedTunnel.pick({ id: true, on: true })).returns(),
    removeTunnel: call(savedTunnel.pick({ id: true })).returns(),
  },
  events: {
    tunnelsChanged: event<null>(),
    /** `list` has news. */
    changed: event<{ waiting: number }>(),
  },
};
