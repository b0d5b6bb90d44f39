import type { AuditRecord } from './record';

/** An event waits for more of its records until so many of others have passed, or it is this long. */
const REACH = 500;
const MAX_RECORDS = 10_000;
/** These come alone. Any other type may be followed by the SYSCALL that caused it. */
const ALONE = /^(?:USER|CRED_|SERVICE_|SYSTEM_|DAEMON_|CRYPTO_|ADD_|DEL_|GRP_|KERNEL$)/;

interface OpenEvent<Line> {
  lines: Line[];
  lastAt: number;
  complete: boolean;
}

/** Gathers the records of each event, which may lie among those of others. */
export class AuditEvents<Line> {
  /** In the order of their first records. */
  readonly #open = new Map<string | number, OpenEvent<Line>>();
  #count = 0;

  /** The first line that has not been given out. */
  get oldest(): Line | undefined {
    return this.#open.values().next().value?.lines[0];
  }

  /** A line without a record stands alone, in its place. */
  add(line: Line, record?: AuditRecord): void {
    const key = record ? `${record.node ?? ''} ${record.id}` : this.#count;
    let event = this.#open.get(key);
    if (!event) this.#open.set(key, (event = { lines: [], lastAt: 0, complete: false }));
    event.lines.push(line);
    event.lastAt = this.#count++;
    // ausearch prints an event backwards, and so starts it with PROCTITLE.
    const isLast = record?.type === 'PROCTITLE' && event.lines.length > 1;
    event.complete ||= !record || isLast || record.type === 'EOE' || ALONE.test(record.type);
  }

  /** Gives out events: those that are out of reach by now, those that are complete, or all. */
  take(which: 'passed' | 'complete' | 'all'): Line[][] {
    const taken: Line[][] = [];
    for (const [key, { lines, lastAt, complete }] of this.#open) {
      const passed = this.#count - lastAt > REACH || lines.length >= MAX_RECORDS;
      if (passed || which === 'all' || (which === 'complete' && complete)) {
        taken.push(lines);
        this.#open.delete(key);
      } else if (which === 'passed') break;
    }
    return taken;
  }
}
