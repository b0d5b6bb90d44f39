import type { Change } from '../../../contract/rule-kinds';
import type { Activity, Run } from '../../../contract/rules';
import { stripAnsi } from '../../../platform/text/ansi';

const MAX_CHANGES = 200;
const MAX_RUNS = 50;
/** The end of a run's output is what is kept. */
const MAX_OUTPUT_CHARACTERS = 64 * 1024;

/** What one rule has lately seen and done. */
export class History {
  readonly activity: Activity = { changes: [], runs: [] };
  readonly #outputs = new WeakMap<Run, string>();
  #nextId = 1;

  addChanges(changes: Change[]): void {
    const at = Date.now();
    const added = changes.slice(0, MAX_CHANGES).map((one) => ({ ...one, id: this.#nextId++, at }));
    this.activity.changes = [...added, ...this.activity.changes].slice(0, MAX_CHANGES);
  }

  addRun(cause: string): Run {
    const run: Run = { id: this.#nextId++, startedAt: Date.now(), cause, outcome: 'running' };
    this.activity.runs = [run, ...this.activity.runs].slice(0, MAX_RUNS);
    return run;
  }

  print(run: Run, text: string): void {
    const all = (this.#outputs.get(run) ?? '') + text;
    const cut = all.length > MAX_OUTPUT_CHARACTERS;
    this.#outputs.set(run, cut ? `…${all.slice(-MAX_OUTPUT_CHARACTERS)}` : all);
  }

  outputOf(id: number): string {
    const run = this.activity.runs.find((one) => one.id === id);
    return stripAnsi((run && this.#outputs.get(run)) ?? '');
  }
}
