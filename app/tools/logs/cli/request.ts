import type { SourceStatus } from '../../../contract/logs';
import type { Selection } from '../../../logs/filter/selector';
import { warn } from '../../../platform/terminal/output';
import type { Flags, SettingsByFile } from './options';

/** One call of `sysdeck logs`, with its flags checked. */
export interface Request {
  args: string[];
  flags: Flags;
  settings: SettingsByFile;
  selection: Selection;
}

/** A command may open its sources twice. */
const said = new Set<string>();

/** Tells of sources on stderr, each thing once. */
export class SourceReport {
  readonly #states = new Map<string, SourceStatus['state']>();

  notice(source: string, notice: string): void {
    const line = `${source === '-' ? 'stdin' : source}: ${notice}`;
    if (!said.has(line)) warn(line);
    said.add(line);
  }

  /** The other sources go on, and the command fails at its end. */
  failure(source: string, reason: string): void {
    this.notice(source, reason);
    process.exitCode = 1;
  }

  status(source: string, { state, reason }: SourceStatus): void {
    const before = this.#states.get(source);
    if (state === before) return;
    this.#states.set(source, state);
    if (state === 'failed') this.failure(source, reason ?? 'it cannot be read');
    else if (state === 'waiting' && reason) warn(`${source}: ${reason}`);
    else if (state === 'reconnecting') warn(`${source}: ${reason}; reconnecting`);
    else if (state === 'live' && before === 'reconnecting') warn(`${source}: connected`);
  }
}
