import { Failure } from '../errors';
import { haveSameBytes } from '../files/compare';
import { expectStamp, hasStamp, isSameFile, lookAt } from '../files/stamp';
import type { LinkStep, TrashStep } from './steps';

/** Fails unless the kept file is, right now, another regular file with the very same bytes. */
export function expectSameAsKept({ path, stamp }: LinkStep | TrashStep, kept: string): void {
  expectStamp(path, stamp);
  const keptStats = lookAt(kept);
  if (!keptStats?.isFile()) throw new Failure(`the copy to keep, ${kept}, is gone`);
  if (isSameFile(path, kept)) throw new Failure(`it is the same file as ${kept}`);
  if (!haveSameBytes(path, kept) || !hasStamp(lookAt(kept), keptStats)) {
    throw new Failure(`it no longer has the same content as ${kept}`);
  }
}
