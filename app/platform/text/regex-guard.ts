import vm from 'node:vm';
import { errorCode, Failure } from '../errors';

const BASE_MS = 2500;
const REPEAT_MS = 200;
const MS_PER_MIB = 250;
/** How long a run of entries goes on before the one at hand is suspected. */
const SLICE_MS = 50;

/** On text up to this long, a tame regex is quick at its worst. */
export const TAME_BYTES = 1024;

/**
 * Whether a regex repeats at most so many things, none of them a group, and has few alternatives.
 * With one, it is at worst quadratic. The guard starts a thread each time, so it is worth sparing.
 */
export function isTame(source: string, repeats = 1): boolean {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|(?<=\()\?/gs, 'x');
  const count = (pattern: RegExp) => bare.match(pattern)?.length ?? 0;
  return count(/[*+?{]\??/g) <= repeats && count(/\)[*+?{]/g) === 0 && count(/\|/g) <= 4;
}

let guard: { script: vm.Script; context: vm.Context } | undefined;

export const RUNAWAY_ADVICE = 'avoid nested repeats such as (a+)+';

/** Whether the work ended by itself within the time. */
function endsWithin(ms: number, work: () => void): boolean {
  guard ??= { script: new vm.Script('work()'), context: vm.createContext({}) };
  guard.context.work = work;
  try {
    guard.script.runInContext(guard.context, { timeout: Math.ceil(ms) });
    return true;
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return false;
  }
}

const allowanceFor = (bytes: number) => (bytes / 2 ** 20) * MS_PER_MIB;

/** Runs users' regexes over `bytes` of text, and stops them if they take absurdly long. */
export function stoppingRunaways<T>(bytes: number, work: () => T): T {
  let result: T | undefined;
  if (!endsWithin(BASE_MS + allowanceFor(bytes), () => (result = work())))
    throw new Failure(`the regex was stopped because it took too long; ${RUNAWAY_ADVICE}`);
  return result as T;
}

/** Runs users' regexes on one entry after another, and gives up only on those that take too long. */
export class EntryGuard {
  /** A regex that ran away once is likely to do so on many entries, so it then gets less time. */
  #patience = BASE_MS;

  /**
   * Visits 0 to `count`, and returns the numbers that it gave up on. A visit may be stopped at any
   * point and made again.
   */
  run(count: number, bytesOf: (index: number) => number, visit: (index: number) => void): number[] {
    const skipped: number[] = [];
    let at = 0;
    const visitRest = () => {
      for (; at < count; at++) visit(at);
    };
    while (!endsWithin(SLICE_MS, visitRest) && at < count) {
      // The time may have gone on the entries before this one, so it gets a turn of its own.
      if (!endsWithin(this.#patience + allowanceFor(bytesOf(at)), () => visit(at))) {
        skipped.push(at);
        this.#patience = REPEAT_MS;
      }
      at++;
    }
    return skipped;
  }
}

/** On a name up to this long, a regex with two repeats is quick too. */
const SHORT_NAME = 256;

/**
 * Tests names or paths against users' regexes, and gives whether any matches. A name on which they
 * take too long gives undefined, and `onSkip` is told of it once.
 */
export function nameMatcher(
  regexes: RegExp[],
  onSkip: (notice: string, name: string) => void,
): (name: string) => boolean | undefined {
  const tame = regexes.every(({ source }) => isTame(source, 2));
  const [entries, skipped] = [new EntryGuard(), new Set<string>()];
  const matches = (name: string) => regexes.some((regex) => regex.test(name));
  return (name) => {
    if (regexes.length === 0 || (tame && name.length <= SHORT_NAME)) return matches(name);
    if (skipped.has(name)) return undefined;
    let matched: boolean | undefined;
    if (
      entries.run(
        1,
        () => name.length,
        () => (matched = matches(name)),
      ).length === 0
    )
      return matched;
    skipped.add(name);
    onSkip(`${name} was skipped because the regex took too long on it; ${RUNAWAY_ADVICE}`, name);
    return undefined;
  };
}
