import fs from 'node:fs/promises';
import type { Resumed } from './position';
import type { SeenFiles } from './seen-files';
import { identityOf, FilePart } from './file-part';
import { findCopy, findMissed } from './rotated';

/** A program may go on writing to its log for this long after the log was renamed. */
const LINGER_MS = 60_000;

/** File times come from a coarser clock than `Date`, and can be this far behind it. */
const CLOCK_SLACK_MS = 20;
/** Each holds a descriptor until the next poll. */
const MAX_GLIMPSES = 200;

/** No file that is made from now on has an earlier time than this, in microseconds. */
const fileClock = () => (Date.now() - CLOCK_SLACK_MS) * 1000;

/** Follows one name through rename rotation, copytruncate, and delete and recreate. */
export class Follower {
  /** The parts that may still grow. The newest is last. */
  #live: FilePart[] = [];
  /** The part that has the name now. */
  #current: FilePart | undefined;
  /** The identity of a file with the name that belongs to another follower. */
  #foreign: string | undefined;
  #since = fileClock();
  /** A missed part may have been overlooked, so the next poll searches. */
  #unsure = false;
  #glimpses: Promise<FilePart | undefined>[] = [];

  /** The caller closes the parts, `first` included. */
  constructor(
    readonly path: string,
    first: FilePart | undefined,
    readonly seen: SeenFiles,
  ) {
    if (!first) return;
    this.#adopt((this.#current = first));
    this.#since = Math.max(this.#since, first.modified);
  }

  /** Every file that had the name before this time, in microseconds, is accounted for. */
  get since(): number {
    return this.#since;
  }

  /** Whether a poll can find nothing unless the file with the name has changed. */
  get settled(): boolean {
    return (
      !this.#unsure &&
      this.#glimpses.length === 0 &&
      this.#live.every((part) => part === this.#current)
    );
  }

  /** Whether the file with the name is left to another follower. */
  get isForeign(): boolean {
    return this.#foreign !== undefined;
  }

  /** Whether the part may still grow. */
  isLive(part: FilePart): boolean {
    return this.#live.includes(part);
  }

  hasName(part: FilePart): boolean {
    return part === this.#current;
  }

  /** Holds on to the file that has the name now, in case it is gone before the next poll. */
  glimpse(): void {
    if (this.#glimpses.length < MAX_GLIMPSES) this.#glimpses.push(FilePart.tryOpen(this.path));
  }

  /** Brings every live part's size up to date, and returns the new parts, oldest first. */
  async poll(): Promise<FilePart[]> {
    const glimpsed = await this.#takeGlimpses();
    const lookedAt = fileClock();
    const hadName = this.#current;
    const emptyAt = hadName?.size === 0 ? hadName.modified : undefined;
    // The name is looked at first, so that a file seen to be rotated is then measured in full.
    const named = await fs.stat(this.path, { bigint: true }).catch(() => undefined);
    const identity = named?.isFile() ? identityOf(named) : undefined;
    for (const part of this.#live) {
      if (!(await part.refresh())) await this.#rescue(part);
    }
    if (this.#current && this.#current.identity !== identity) this.#release();
    // A file that was empty shows no sign of having been filled, copied and truncated since.
    const refilled = emptyAt !== undefined && emptyAt !== hadName?.modified;
    const rotated = refilled || (hadName !== undefined && !this.#current);
    const now = performance.now();
    this.#live = this.#live.filter(
      (part) => !part.lost && (part === this.#current || now - part.grewAt < LINGER_MS),
    );
    // A file that was renamed away and back is not new.
    this.#current ??= this.#live.find((part) => part.identity === identity);
    if (identity !== this.#foreign) this.#foreign = undefined;
    const hasGap =
      this.#unsure || rotated || glimpsed.length > 0 || !(this.#current ?? this.#foreign);
    const parts = hasGap ? await this.#catchUp(identity, glimpsed) : [];
    if (!this.#unsure) this.#since = Math.max(lookedAt, Number((named?.mtimeNs ?? 0n) / 1000n));
    return parts;
  }

  /** Takes up parts that an earlier process had open. The next poll finds what came after them. */
  resume(parts: Resumed[], since = this.#since): void {
    for (const { part } of parts) this.#adopt(part);
    this.#unsure ||= parts.some(({ from }) => from === 0);
    this.#since = since;
  }

  /** The glimpsed files that nobody has read. */
  async #takeGlimpses(): Promise<FilePart[]> {
    const fresh: FilePart[] = [];
    for (const part of await Promise.all(this.#glimpses.splice(0))) {
      if (!part) continue;
      const taken = [...this.#live, ...fresh].some(({ identity }) => identity === part.identity);
      if (taken || !(await part.refresh()) || this.seen.knows(this.path, part)) await part.close();
      else fresh.push(part);
    }
    return fresh;
  }

  async #catchUp(identity: string | undefined, glimpsed: FilePart[]): Promise<FilePart[]> {
    this.#current ??= glimpsed.find((part) => part.identity === identity);
    const wanted = identity !== undefined && !this.#current && !this.#foreign;
    let next = wanted ? await FilePart.tryOpen(this.path) : undefined;
    if (next && this.seen.knows(this.path, next)) {
      this.#foreign = next.identity;
      await next.close();
      next = undefined;
    }
    this.#current ??= next;
    const opened = [...glimpsed, ...(next ? [next] : [])];
    const known = [...this.#live, ...opened];
    const { missed, order } = await findMissed(this.path, this.#since, known, this.seen);
    this.#unsure = order === undefined || next?.size === 0;
    // File times are coarse, so the names decide between parts that were made in the same tick.
    const age = (part: FilePart) => order?.indexOf(part.identity) ?? 0;
    const made = (part: FilePart) => (part.born >= this.#since ? part.born : part.modified);
    const parts = [...missed, ...opened].sort((a, b) => made(a) - made(b) || age(b) - age(a));
    for (const part of parts) this.#adopt(part);
    // A part that had the name when it was measured may have grown before a newer one took over.
    if (parts.length > 0) for (const part of this.#live) await part.refresh();
    return parts;
  }

  #adopt(part: FilePart): void {
    this.#live.push(part);
    this.seen.add(this.path, part);
  }

  #release(): void {
    if (!this.#current) return;
    this.#current.grewAt = performance.now();
    this.#current = undefined;
  }

  /** After a truncation, the lines not yet read may be in a copy. */
  async #rescue(part: FilePart): Promise<void> {
    if (part === this.#current) this.#release();
    const copy = await findCopy(this.path, part);
    if (copy) await part.moveTo(copy);
    else part.lost = true;
  }
}
