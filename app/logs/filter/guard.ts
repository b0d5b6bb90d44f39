import vm from 'node:vm';
import { errorCode, Failure } from '../../platform/errors';

const BASE_MS = 2500;
const MS_PER_MIB = 250;

/** On text up to this long, a tame regex is quick at its worst. */
export const TAME_BYTES = 1024;

/**
 * Whether a regex is at worst quadratic: it repeats at most one thing, which is not a group, and
 * has few alternatives. The guard starts a thread each time, so it is worth sparing.
 */
export function isTame(source: string): boolean {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|(?<=\()\?/gs, 'x');
  const count = (pattern: RegExp) => bare.match(pattern)?.length ?? 0;
  return count(/[*+?{]\??/g) <= 1 && count(/\)[*+?{]/g) === 0 && count(/\|/g) <= 4;
}

let guard: { script: vm.Script; context: vm.Context } | undefined;

/** Runs users' regexes over `bytes` of text, and stops them if they take absurdly long. */
export function stoppingRunaways<T>(bytes: number, work: () => T): T {
  guard ??= { script: new vm.Script('work()'), context: vm.createContext({}) };
  guard.context.work = work;
  try {
    const timeout = Math.ceil(BASE_MS + (bytes / 2 ** 20) * MS_PER_MIB);
    return guard.script.runInContext(guard.context, { timeout }) as T;
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Failure(
      'the regex was stopped because it took too long; avoid nested repeats such as (a+)+',
    );
  }
}
