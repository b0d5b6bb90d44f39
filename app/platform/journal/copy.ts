import fs from 'node:fs';
import { errorCode, Failure } from '../errors';
import { native } from '../files/name-bytes';
import { haveSameBytes, withOpen } from '../files/compare';
import { lookAt } from '../files/stamp';
import type { Attributes } from './steps';

export function removeIfPresent(file: string): void {
  if (lookAt(file)) fs.unlinkSync(native(file));
}

/** Like `mv`, this keeps what it may: only root can give a file away, and FAT has no modes. */
function whereAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!['EPERM', 'ENOTSUP', 'EINVAL'].includes(errorCode(error) ?? '')) throw error;
  }
}

/** Makes a new file with the same bytes and these attributes, syncs it and reads it back. */
export async function copyVerified(from: string, to: string, attributes: Attributes) {
  const { mode, uid, gid, mtimeMs } = attributes;
  await fs.promises.copyFile(native(from), native(to), fs.constants.COPYFILE_EXCL);
  // Windows syncs only what is open for writing, and the copy may be read-only.
  whereAllowed(() => fs.chmodSync(native(to), 0o600));
  withOpen(to, 'r+', (fd) => {
    whereAllowed(() => fs.fchownSync(fd, uid, gid));
    whereAllowed(() => fs.fchmodSync(fd, mode & 0o7777));
    whereAllowed(() => fs.futimesSync(fd, new Date(), new Date(mtimeMs)));
    fs.fsyncSync(fd);
  });
  if (!haveSameBytes(from, to)) throw new Failure('the copy differs from the original');
}
