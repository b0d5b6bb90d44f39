// What a tool implements to add a trigger or an action to the rules. See docs/rules.md.
import type { z } from 'zod';
import type { Change, KindForm, Preview, TriggerForm } from '../../contract/rule-kinds';
import type { Link } from '../../contract/shell';

/** One occasion on which a trigger's condition was met. */
export interface Firing {
  /** What happened, as plain text. */
  text: string;
  /** Where it happened: a file, a host, a device. */
  source?: string;
  /** Where a click on its alert leads. */
  link?: Link;
  /** Firings with changes are merged while they wait for a busy rule. */
  changes?: Change[];
  /** When the first of the changes was made, in epoch milliseconds. */
  changedAt?: number;
}

interface RuleContext {
  /** Makes a path from the rules file absolute. */
  resolve: (path: string) => string;
  signal: AbortSignal;
}

export interface TriggerContext extends RuleContext {
  fire: (firing: Firing) => void;
  /** Says that the trigger is at work, how ("Following 3 files"), and what is amiss if anything. */
  setStatus: (status: string, problem?: string) => void;
  /** What was last remembered, in this process or an earlier one. Check it before use. */
  memory: unknown;
  /** Keeps a JSON value. Call it in the same turn as `fire`, and the two are stored as one. */
  remember: (value: unknown) => void;
  /** Like `memory`, for a large value that seldom changes. It is stored just after the alerts. */
  learned: unknown;
  keepLearned: (value: unknown) => void;
}

export interface PreviewContext extends RuleContext {
  /** Whether the user has asked to have this address on another host read. */
  mayConnect: (address: string) => boolean;
}

/** A program and its arguments, or a line for the shell. */
export type CommandLine = string | string[];

export interface ActionContext extends RuleContext {
  rule: string;
  /** Of the firing, and the same at every attempt, so that a receiver can drop repeats. */
  id: string;
  /** In epoch milliseconds. */
  firedAt: number;
  /** Adds to the output of the run. */
  print: (text: string) => void;
  notify: (firing: Firing) => void;
  /** Runs a command that is told of the firing. It fails unless the exit status is 0. */
  runCommand: (command: CommandLine, folder?: string) => Promise<void>;
}

export interface TriggerKind<Settings = unknown> extends TriggerForm {
  /** The keys beside `kind`. Make it strict, so that a misspelt key is reported. */
  schema: z.ZodType<Settings>;
  /** What a rule with these settings waits for, in a line. */
  summarize(settings: Settings): string;
  /** Fires until the signal aborts. If it fails, the rule shows why and starts it again later. */
  watch(settings: Settings, context: TriggerContext): Promise<void>;
  preview?(settings: Settings, context: PreviewContext): Preview | Promise<Preview>;
  /** Where the rule's commands run unless they say otherwise. */
  folder?(settings: Settings, context: RuleContext): Promise<string | undefined>;
}

export interface ActionKind<Settings = unknown> extends KindForm {
  schema: z.ZodType<Settings>;
  /** It takes no time, so at the head of a rule's actions it never waits for an earlier run. */
  instant?: boolean;
  /** It sends a message, which is worth sending late: a watcher keeps it in the outbox too. */
  sends?: boolean;
  /**
   * A `TemporaryFailure` has it tried again; any other ends the run, and is reported. It must end
   * soon after the signal aborts.
   */
  run(settings: Settings, firing: Firing, context: ActionContext): void | Promise<void>;
}

export interface RuleKinds {
  triggers: TriggerKind[];
  actions: ActionKind[];
}

// A kind is only ever given settings that its own schema made, which makes this widening safe.

export function defineTrigger<Settings>(kind: TriggerKind<Settings>): TriggerKind {
  return kind;
}

export function defineAction<Settings>(kind: ActionKind<Settings>): ActionKind {
  return kind;
}
