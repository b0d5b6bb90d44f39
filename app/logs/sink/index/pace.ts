const PAUSE_MS = { least: 300, most: 1000 };

/** Says when long work should show what it has so far. Drawing that takes cores from the work. */
export class Pace {
  #began = 0;
  #due = 0;
  #subject: unknown;

  /** The first time for each subject, and then ever less often. */
  isDue(subject: unknown): boolean {
    const now = performance.now();
    if (subject !== this.#subject) [this.#subject, this.#began] = [subject, now];
    else if (now < this.#due) return false;
    this.#due = now + Math.min(Math.max(now - this.#began, PAUSE_MS.least), PAUSE_MS.most);
    return true;
  }

  /** Notes that the work has ended. */
  reset(): void {
    this.#subject = undefined;
  }
}
