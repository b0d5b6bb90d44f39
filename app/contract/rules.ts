import { z } from 'zod';
import { call, event, nothing } from './define';
import {
  BUSY_POLICIES,
  type Change,
  type KindForm,
  type Preview,
  type RulePanel,
  type TriggerForm,
} from './rule-kinds';
import type { Link } from './shell';

/** The rate limit of an alert that states none. */
export const DEFAULT_LIMIT = '10:5';

export const PAUSES = [
  { label: 'For 15 minutes', minutes: 15 },
  { label: 'For 1 hour', minutes: 60 },
  { label: 'For 8 hours', minutes: 480 },
  { label: 'Until resumed', minutes: undefined },
];

/** A trigger or action as it is written. Its kind checks the other keys. */
const step = z.looseObject({ kind: z.string() });
export type Step = z.infer<typeof step>;

/** A rule as it is written in the file. */
export const writtenRule = z.strictObject({
  name: z.string(),
  enabled: z.boolean().optional(),
  when: step,
  do: z.array(step).optional(),
  limit: z.union([z.string(), z.number()]).optional(),
  'on-busy': z.enum(BUSY_POLICIES).optional(),
});
export type WrittenRule = z.infer<typeof writtenRule>;

/** A mistake in a rule, with the keys that lead to it. */
export interface Mistake {
  path: (string | number)[];
  message: string;
}

export interface FileMistake {
  line: number;
  message: string;
}

export interface RuleView {
  written: WrittenRule;
  panel: RulePanel;
  /** What it waits for, in a line. */
  summary: string;
  /** The arguments of a command that does the same. */
  command?: string[];
  state: 'off' | 'starting' | 'ready' | 'running' | 'elsewhere';
  /** What the trigger says of itself: "Following 3 files". */
  status?: string;
  problem?: string;
  /** How many of its actions have failed, or wait to be tried again. */
  undelivered: number;
  lastRunFailed: boolean;
}

export interface Overview {
  file: string;
  /** While there are any, `rules` are the last good ones. */
  mistakes: FileMistake[];
  /** Why the file may have been misread. */
  warning?: FileMistake;
  rules: RuleView[];
  outbox: Record<DeliveryView['state'], number>;
  /** Another process runs the rules. */
  elsewhere: boolean;
  pause?: Pause;
  unread: number;
}

/** `until` is in epoch milliseconds, and absent for "until resumed". */
export interface Pause {
  until?: number;
}

export interface Alert {
  id: number;
  at: number;
  rule: string;
  source?: string;
  text: string;
  link?: Link;
  read: boolean;
  /** It stands for this many alerts that the rate limit held back. */
  skipped?: number;
  /** It tells of trouble with the rule itself. */
  problem?: boolean;
}

/** An entry of the outbox: an alert with actions that are not done. */
export interface DeliveryView {
  key: string;
  /** What receivers are given to drop repeats by. */
  id: string;
  rule: string;
  firedAt: number;
  source?: string;
  text: string;
  /** The title of the next action. */
  action: string;
  /** `queued` is running, or behind the rule's earlier runs; `postponed` will be tried again. */
  state: 'queued' | 'postponed' | 'failed';
  error?: string;
  /** The time of the next attempt. */
  dueAt?: number;
}

export interface TestResult {
  /** The last lines. */
  output: string;
  error?: string;
}

/** One pass through a rule's actions. */
export interface Run {
  id: number;
  startedAt: number;
  cause: string;
  outcome: 'running' | 'ok' | 'failed' | 'postponed' | 'stopped';
  durationMs?: number;
  /** Of the last command. */
  exitStatus?: number;
  error?: string;
}

/** The newest come first. */
export interface Activity {
  changes: (Change & { id: number; at: number })[];
  runs: Run[];
}

const named = z.object({ name: z.string() });
/** `replaces` is the name of the rule that is being edited. */
const edit = z.object({ rule: writtenRule, replaces: z.string().optional() });

export const rulesContract = {
  name: 'rules',
  calls: {
    overview: call(nothing).returns<Overview>(),
    kinds: call(nothing).returns<{ triggers: TriggerForm[]; actions: KindForm[] }>(),
    preview: call(step).returns<Preview | null>(),
    /** The same, reading these addresses on other hosts too. */
    previewWith: call(
      z.object({ when: step, mayConnect: z.array(z.string()) }),
    ).returns<Preview | null>(),
    check: call(edit).returns<Mistake[]>(),
    /** Saves nothing if it returns mistakes. */
    save: call(edit).returns<Mistake[]>(),
    remove: call(named).returns(),
    readFile: call(nothing).returns<string>(),
    /** `base` is the text that was read. Writes nothing if it returns mistakes. */
    writeFile: call(z.object({ text: z.string(), base: z.string() })).returns<FileMistake[]>(),

    /** Runs one action of a rule that need not be saved. */
    testAction: call(named.extend({ when: step, action: step })).returns<TestResult>(),
    runNow: call(named).returns(),
    stopRun: call(named).returns(),
    activity: call(named).returns<Activity>(),
    output: call(named.extend({ run: z.number() })).returns<string>(),

    /** The oldest 200. */
    outbox: call(nothing).returns<DeliveryView[]>(),
    /** Without `key`, all. */
    retry: call(z.object({ key: z.string().optional() })).returns(),
    discard: call(z.object({ key: z.string().optional() })).returns(),

    inbox: call(nothing).returns<Alert[]>(),
    /** Without `id` or `ids`, all. */
    markRead: call(
      z.object({ id: z.number().optional(), ids: z.array(z.number()).optional() }),
    ).returns(),
    clearInbox: call(nothing).returns(),
    pause: call(z.object({ minutes: z.number().positive().optional() })).returns(),
    resume: call(nothing).returns(),
  },
  events: {
    /** Some call would now answer differently. */
    changed: event<null>(),
  },
};
