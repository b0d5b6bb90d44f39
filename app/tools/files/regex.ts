import { Failure } from '../../platform/errors';
import { stoppingRunaways } from '../../platform/text/regex-guard';
import { compileRegex } from '../../platform/text/regex';

/** By code points where the regex allows it, so that `.` never takes half of an emoji. */
export function compileByCodePoint(pattern: string, flags: string): RegExp {
  try {
    return compileRegex(pattern, `${flags}u`);
  } catch {
    return compileRegex(pattern, flags);
  }
}

/** It would run away on the next file too, so it ends the whole job. */
export class RunawayRegex extends Failure {}

/** Replacing takes several times as long as the search that the limit is made for. */
const SLOWER_THAN_SEARCH = 4;

/** Runs users' regexes over this much text. `run` must throw nothing of its own. */
export function withTimeLimit<T>(bytes: number, run: () => T): T {
  try {
    return stoppingRunaways(bytes * SLOWER_THAN_SEARCH, run);
  } catch (error) {
    throw error instanceof Failure ? new RunawayRegex(error.message) : error;
  }
}
