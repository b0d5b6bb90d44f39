import fs from 'node:fs/promises';
import path from 'node:path';
import { unescape } from 'node:querystring';
import type { DownloadPlan, DownloadRequest } from '../../contract/wgets';
import { Failure, unlessMissing, UsageError } from '../../platform/errors';
import { whyWindowsRefuses } from '../../platform/files/windows-names';
import { resolveUserPath } from '../../platform/places';

/** By the count of hex digits. */
const ALGORITHMS: Record<number, string> = {
  32: 'md5',
  40: 'sha1',
  56: 'sha224',
  64: 'sha256',
  96: 'sha384',
  128: 'sha512',
};

/** Takes a checksum as sites give it: bare, after `sha256:`, or before a file's name. */
function readChecksum(text: string): Pick<DownloadPlan, 'algorithm' | 'checksum'> {
  const found = /^(?:([\w-]+)[:=]\s*)?([0-9a-f]+)(?:\s+(?![0-9a-f\s]+$).*)?$/.exec(
    text.trim().toLowerCase(),
  );
  const [, stated, checksum] = found ?? [];
  if (!checksum) throw new UsageError('the checksum is not a run of hex digits');
  const algorithm = ALGORITHMS[checksum.length];
  if (!algorithm) {
    const counts = Object.keys(ALGORITHMS).join(', ');
    throw new UsageError(`the checksum has ${checksum.length} digits, not one of ${counts}`);
  }
  if (stated && stated.replace('-', '') !== algorithm) {
    throw new UsageError(`${checksum.length} digits stand for ${algorithm}, not ${stated}`);
  }
  return { algorithm, checksum };
}

/** As for wget, an address without a scheme is HTTP. */
export function readUrl(text: string): URL {
  const typed = text.trim();
  try {
    const url = new URL(typed.includes('://') ? typed : `http://${typed}`);
    if (/^(https?|ftps?):$/.test(url.protocol)) return url;
  } catch {
    // The message below says what is wanted.
  }
  throw new UsageError('the URL is not an http, https or ftp address');
}

function nameIn(url: URL): string {
  const name = unescape(url.pathname.slice(url.pathname.lastIndexOf('/') + 1));
  if (name === '') throw new UsageError("the URL's path does not end in a file's name");
  if (/[/\\\p{Cc}]/u.test(name)) {
    throw new UsageError(
      `the URL's name, ${name}, has a slash or another character that no name may`,
    );
  }
  const refusal = whyWindowsRefuses(name);
  if (refusal) throw new UsageError(`the URL's name, ${name}, ${refusal}`);
  return name;
}

export async function planDownload(request: DownloadRequest): Promise<DownloadPlan> {
  const file = path.join(resolveUserPath(request.folder), nameIn(readUrl(request.url)));
  const sum = readChecksum(request.checksum);
  const present = await unlessMissing(fs.lstat(file));
  if (present && !present.isFile()) throw new Failure(`${file} exists, and is no regular file`);
  return { path: file, ...sum, exists: present !== undefined };
}
