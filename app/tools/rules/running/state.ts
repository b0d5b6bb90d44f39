import path from 'node:path';
import { z } from 'zod';
import type { Alert, Pause } from '../../../contract/rules';
import { describeError } from '../../../platform/errors';
import { stateDir } from '../../../platform/places';
import { openStored, type Stored } from '../../../platform/stored';
import { delivery } from '../outbox/delivery';
import { Outbox } from '../outbox/outbox';
import { SaveScheduler } from './save-scheduler';

const MAX_ALERTS = 500;
/** A busy log moves its position many times a second; the disk hears of it this often. */
const POSITION_MS = 500;
/** What was delivered within this time of a crash may be delivered again. */
const OUTBOX_MS = 100;

const alerts: z.ZodType<Alert[]> = z.array(
  z.object({
    id: z.number(),
    at: z.number(),
    rule: z.string(),
    source: z.string().optional(),
    text: z.string(),
    link: z.object({ panel: z.string(), request: z.unknown().optional() }).optional(),
    read: z.boolean(),
    skipped: z.number().optional(),
    problem: z.boolean().optional(),
  }),
);

/** What each rule's trigger remembers. */
const memories = z.array(z.object({ rule: z.string(), kind: z.string(), value: z.unknown() }));
type Memories = z.infer<typeof memories>;

function valueIn(all: Memories, rule: string, kind: string): unknown {
  return all.find((one) => one.rule === rule && one.kind === kind)?.value;
}

function withValue(all: Memories, rule: string, kind: string, value: unknown): Memories {
  return [...all.filter((one) => one.rule !== rule), { rule, kind, value }];
}

const progress = z.object({
  pause: z.object({ until: z.number().optional() }).optional(),
  /** Runs in place of a rules file that has a mistake when Sysdeck starts. */
  goodText: z.string().optional(),
  memories,
  /** Counts the saves. */
  serial: z.number().optional(),
});
type Progress = z.infer<typeof progress>;

/** It holds the positions too, so that alerts and the move past them are stored in one write. */
const storedOutbox = z.object({ deliveries: z.array(delivery), memories, serial: z.number() });

const NAMES = {
  inbox: 'inbox.json',
  outbox: 'outbox.json',
  learned: 'rules-learned.json',
  progress: 'rules-state.json',
};

/** The state folder, and the files in it that running the rules changes. */
export function statePaths(): string[] {
  return [stateDir(), ...Object.values(NAMES).map((name) => path.join(stateDir(), name))];
}

interface Files {
  inbox: Stored<Alert[]>;
  outbox: Stored<z.infer<typeof storedOutbox>>;
  learned: Stored<Memories>;
  progress: Stored<Progress>;
}

/** What the rules keep between runs of Sysdeck. Only the holder of the lock may change it. */
export class RuleState {
  readonly outbox: Outbox;
  readonly #saves = new SaveScheduler(() => this.#write());
  #progress: Progress;
  #learned: Memories;
  #unsaved = { outbox: false, learned: false, progress: false };

  private constructor(
    private readonly files: Files,
    private readonly report: (problem: string) => void,
  ) {
    const { deliveries, memories, serial } = files.outbox.value;
    const stored = files.progress.value;
    const outboxIsLater = serial > (stored.serial ?? Infinity);
    this.#progress = {
      ...stored,
      memories: outboxIsLater ? memories : stored.memories,
      serial: Math.max(serial, stored.serial ?? 0),
    };
    this.#learned = files.learned.value;
    this.outbox = new Outbox(deliveries, () => {
      this.#unsaved.outbox = true;
      this.#saves.soon(OUTBOX_MS);
    });
  }

  static async open(report: (problem: string) => void): Promise<RuleState> {
    const open = <T>(name: string, schema: z.ZodType<T>, initial: T) =>
      openStored({ file: path.join(stateDir(), name), version: 1, schema, initial }, report);
    const files = {
      inbox: await open(NAMES.inbox, alerts, []),
      outbox: await open(NAMES.outbox, storedOutbox, { deliveries: [], memories: [], serial: 0 }),
      learned: await open(NAMES.learned, memories, []),
      progress: await open(NAMES.progress, progress, { memories: [] }),
    };
    return new RuleState(files, report);
  }

  /** The newest is first. */
  get alerts(): Alert[] {
    return this.files.inbox.value;
  }

  get pause(): Pause | undefined {
    const { pause } = this.#progress;
    return Date.now() < (pause?.until ?? Infinity) ? pause : undefined;
  }

  /** Whether a pause has run out and is still stored. */
  get pauseIsOver(): boolean {
    return this.pause !== this.#progress.pause;
  }

  get goodText(): string | undefined {
    return this.#progress.goodText;
  }

  addAlert(alert: Omit<Alert, 'id' | 'at' | 'read'>): Alert {
    const at = Date.now();
    const added = { ...alert, id: Math.max(at, (this.alerts[0]?.id ?? 0) + 1), at, read: false };
    this.#setAlerts([added, ...this.alerts.slice(0, MAX_ALERTS - 1)]);
    return added;
  }

  markRead(ids?: number[]): void {
    const mark = (alert: Alert) =>
      (ids?.includes(alert.id) ?? true) ? { ...alert, read: true } : alert;
    this.#setAlerts(this.alerts.map(mark));
  }

  clearInbox(): void {
    this.#setAlerts([]);
  }

  setPause(pause: Pause | undefined): void {
    if (pause !== this.#progress.pause) this.#update({ pause });
  }

  memoryOf(rule: string, kind: string): unknown {
    return valueIn(this.#progress.memories, rule, kind);
  }

  remember(rule: string, kind: string, value: unknown): void {
    if (value === this.memoryOf(rule, kind)) return;
    this.#update({ memories: withValue(this.#progress.memories, rule, kind, value) });
  }

  learnedBy(rule: string, kind: string): unknown {
    return valueIn(this.#learned, rule, kind);
  }

  keepLearned(rule: string, kind: string, value: unknown): void {
    this.#setLearned(withValue(this.#learned, rule, kind, value));
  }

  /** Notes the rules that are in force. Any other starts afresh when it comes back. */
  keepFor(goodText: string | undefined, rules: string[]): void {
    const learned = this.#learned.filter(({ rule }) => rules.includes(rule));
    if (learned.length < this.#learned.length) this.#setLearned(learned);
    const before = this.#progress;
    const memories = before.memories.filter(({ rule }) => rules.includes(rule));
    const kept = rules.length > 0 ? goodText : undefined;
    if (kept === before.goodText && memories.length === before.memories.length) return;
    this.#update({ goodText: kept, memories });
  }

  /** Resolves when all that has changed so far is on disk, or could not be written. */
  save(): Promise<void> {
    return this.#saves.now();
  }

  #update(change: Partial<Progress>): void {
    this.#progress = { ...this.#progress, ...change };
    this.#unsaved.progress = true;
    this.#saves.soon(POSITION_MS);
  }

  #setLearned(learned: Memories): void {
    this.#learned = learned;
    this.#unsaved.learned = true;
    this.#saves.soon(POSITION_MS);
  }

  #setAlerts(value: Alert[]): void {
    this.files.inbox.set(value).catch((error: unknown) => this.report(describeError(error)));
  }

  /** Positions are written last: after a crash, an alert may come twice but none is lost. */
  async #write(): Promise<void> {
    const unsaved = this.#unsaved;
    this.#unsaved = { outbox: false, learned: false, progress: false };
    const serial = (this.#progress.serial ?? 0) + 1;
    const current = (this.#progress = { ...this.#progress, serial });
    const learned = this.#learned;
    const deliveries = unsaved.outbox && this.outbox.all.map((one) => ({ ...one }));
    try {
      await this.files.inbox.flush();
      if (deliveries)
        await this.files.outbox.set({ deliveries, memories: current.memories, serial });
      if (unsaved.learned) await this.files.learned.set(learned);
      if (unsaved.progress) await this.files.progress.set(current);
    } catch (error) {
      this.#unsaved.outbox ||= unsaved.outbox;
      this.#unsaved.learned ||= unsaved.learned;
      this.#unsaved.progress ||= unsaved.progress;
      this.report(describeError(error));
    }
  }
}
