import fs from 'node:fs';
import { Failure } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { whyNotPlain } from '../../../platform/files/stamp';

/** A file that is changed in place is held whole, several times over. */
export const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** What is passed over in a folder, rather than reported as a failure. */
export class NotText extends Failure {}

export function readWhole(file: string): Buffer {
  const stats = fs.statSync(native(file));
  const tooLarge = stats.size > MAX_TEXT_BYTES ? 'is larger than the limit of 64 MiB' : undefined;
  const refusal = whyNotPlain(stats) ?? tooLarge;
  if (refusal) throw new NotText(refusal);
  return fs.readFileSync(native(file));
}
