import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem, Source } from '../../contract/templates';
import { Failure } from '../../platform/errors';
import { readText } from '../../platform/text/decode';
import { encodingDoubt, readExactText } from './exact-text';

export const MAX_INPUT_BYTES = 16 * 2 ** 20;
/** For a network mount, which sends no events. */
const POLL_MS = 1000;
const REST_MS = 100;

/** Each file or folder that a render read or looked for, with its state just before. */
export type Stamps = Record<string, string>;

const describeState = (stats?: fs.Stats) =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';

/** Text that changes whenever the file does: rewritten, replaced, created or removed. */
export async function stampOf(file: string): Promise<string> {
  return describeState(await fs.promises.stat(file).catch(() => undefined));
}

/** Reads the files of one render, and remembers which they were. It blocks its thread. */
export class Inputs {
  readonly stamps: Stamps = {};
  readonly warnings: Problem[] = [];

  /** Remembers a file, and says what is there. */
  note(file: string): fs.Stats | undefined {
    let stats;
    try {
      stats = fs.statSync(file, { throwIfNoEntry: false });
    } catch {
      // Reading it will tell why.
    }
    this.stamps[file] ??= describeState(stats);
    return stats;
  }

  /** The text of an ordinary file in UTF-8; undefined for any other, which takes `read`. */
  readIfPlain(file: string): string | undefined {
    const stats = this.note(file);
    if (file === '-' || !stats?.isFile() || stats.size > MAX_INPUT_BYTES) return undefined;
    const bytes = fs.readFileSync(file);
    return isUtf8(bytes) && !bytes.includes(0)
      ? bytes.toString().replace(/^\uFEFF/, '')
      : undefined;
  }

  async read(file: string): Promise<string> {
    const plain = this.readIfPlain(file);
    if (plain !== undefined) return plain;
    const decoded = await readExactText(file, MAX_INPUT_BYTES);
    const message = encodingDoubt(file, decoded);
    if (message) this.warnings.push({ message });
    return decoded.text;
  }

  /** For a file of which only the ASCII matters. */
  async readRoughly(file: string): Promise<string> {
    return this.readIfPlain(file) ?? (await readText(file, MAX_INPUT_BYTES)).text;
  }

  async textOf({ name, path, text }: Source): Promise<string> {
    if (path !== undefined) this.note(path);
    if (text !== undefined) return text;
    if (path === undefined) throw new Failure(`${name}: has neither a path nor text`);
    return this.read(path);
  }
}

async function restamp(stamps: Stamps): Promise<string> {
  return String(await Promise.all(Object.keys(stamps).map(stampOf)));
}

/** Resolves once a file differs from its stamp and has come to rest. */
export async function untilChanged(stamps: Stamps, signal: AbortSignal): Promise<void> {
  const original = String(Object.values(stamps));
  const { watchUntil } = await import('../../platform/watch/file-events');
  await watchUntil(Object.keys(stamps), { pollMs: POLL_MS, signal }, async () => {
    const now = await restamp(stamps);
    if (now === original) return false;
    await sleep(REST_MS, undefined, { signal });
    return now === (await restamp(stamps));
  });
  signal.throwIfAborted();
}
