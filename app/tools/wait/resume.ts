import type { SavedTarget, Wait } from '../../contract/wait';
import { describeError, Failure } from '../../platform/errors';
import { parseTarget } from '../../platform/net/target';
import { firstAwaited } from './judge';
import { readPlan } from './plan';
import { startWait, type RunningWait, type WaitSurroundings } from './running-wait';
import type { NotedWait } from './under-way';

function asFailed(
  { target, label, options, startedAt }: NotedWait,
  id: number,
  problem: string,
): Wait {
  return {
    ...{ id, target, label, options, problem, startedAt, endedAt: startedAt },
    state: 'failed',
    awaiting: firstAwaited(options.goal),
    attemptCount: 0,
    attempts: [],
  };
}

/** Goes on with a wait that an earlier engine left, or lists it as failed if that cannot be done. */
export function resumeWait(
  left: NotedWait,
  { id, saved }: { id: number; saved: SavedTarget[] },
  surroundings: WaitSurroundings,
): RunningWait {
  const { label, options, startedAt, resume } = left;
  try {
    if (!resume) throw new Failure('the engine stopped during the wait');
    const text = resume.lostPassword
      ? saved.find((one) => one.label === label)?.target
      : left.target;
    if (text === undefined)
      throw new Failure('its password was not kept; save a target to keep it');
    const earlier = { startedAt, awaiting: resume.awaiting };
    const { plan } = readPlan(options);
    return startWait({ id, text, target: parseTarget(text), options, plan, earlier }, surroundings);
  } catch (error) {
    return { wait: asFailed(left, id, describeError(error)), stop: () => Promise.resolve() };
  }
}
