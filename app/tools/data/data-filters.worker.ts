// Filters on one large input, which stays parsed between them.
import type { Query } from '../../contract/data';
import { Failure } from '../../platform/errors';
import { serveTasks } from '../../platform/workers';
import { Stopped } from './jq/capture';
import type { ParsedInput } from './jq/parsed';
import { parseInput, runParsed, runQuery } from './query';

/** Once filters have left this much behind in jq's memory, the input is parsed afresh. */
const MAX_GROWTH_BYTES = 2 ** 29;

let kept: { id: string; ms: number; input?: ParsedInput; bytes: number } | undefined;

/** jq has a limit on memory, which a filter may meet only because the input is kept. */
function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export const tasks = serveTasks({
  /** Gives the time that parsing took. */
  parse({ id, json }: { id: string; json: SharedArrayBuffer }, { progress }) {
    if (kept?.id !== id) {
      kept = undefined;
      const start = performance.now();
      const input = unlessFailing(() => parseInput(Buffer.from(json), progress));
      kept = { id, input, ms: performance.now() - start, bytes: input?.bytes ?? 0 };
    }
    return kept.ms;
  },
  run(
    { json, query, stop }: { json: SharedArrayBuffer; query: Query; stop: Int32Array },
    { progress },
  ) {
    const checkStop = () => {
      if (Atomics.load(stop, 0)) throw new Stopped();
    };
    const { input, bytes = 0 } = kept ?? {};
    progress({ done: 0 });
    try {
      const answer = input && runParsed(input, query, checkStop);
      if (answer) return answer;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    } finally {
      if (input && (input.crashed || input.bytes > bytes + MAX_GROWTH_BYTES)) kept = undefined;
    }
    return runQuery(Buffer.from(json), query, progress, checkStop);
  },
});
