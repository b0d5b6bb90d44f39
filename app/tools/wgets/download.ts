import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Outcome } from '../../contract/files';
import type { DownloadPlan, DownloadRequest } from '../../contract/wgets';
import { Failure, unlessMissing } from '../../platform/errors';
import { makeTemporary, missingFolders, removeTemporary } from '../../platform/files/temporary';
import { GrowingBatch, type RunBatch } from '../../platform/journal/growing-batch';
import type { Job } from '../../platform/service';
import { readUrl } from './plan';
import { fetchInto } from './wget';

interface Download extends Pick<DownloadRequest, 'url' | 'resume'> {
  plan: DownloadPlan;
  wgetOptions: string[];
}

async function checksumOf(file: string, algorithm: string, { signal, progress }: Job) {
  const { size: total } = await fs.stat(file);
  const hash = createHash(algorithm);
  const stream = createReadStream(file, { highWaterMark: 2 ** 20, signal });
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    hash.update(chunk);
    progress({ done: stream.bytesRead, total, label: 'Checking' });
  }
  return hash.digest('hex');
}

/** The file that a download goes on from. It is named by the checksum, so no other can be taken for it. */
async function openPartial({ path: file, checksum, exists }: DownloadPlan): Promise<string> {
  const folder = path.dirname((await missingFolders(file))[0] ?? file);
  const partial = path.join(folder, `_tmp.${checksum.slice(0, 16)}.part`);
  const present = await unlessMissing(fs.lstat(partial));
  if (present && !present.isFile()) throw new Failure(`${partial} is no regular file`);
  // What plain wget left under the final name is copied, so that a failure cannot cost it.
  if (!present && exists) await fs.copyFile(file, partial, fs.constants.COPYFILE_EXCL);
  return partial;
}

/** Downloads under a temporary name, which becomes the real one only if the checksum is right. */
export async function download(request: Download, runBatch: RunBatch, job: Job): Promise<Outcome> {
  const { plan, resume, wgetOptions } = request;
  const { path: file, algorithm, checksum, exists } = plan;
  const batch = new GrowingBatch('wgets', 'Download', runBatch);
  if (exists && (await checksumOf(file, algorithm, job)) === checksum) return batch.outcome;
  if (exists && !resume) {
    throw new Failure(`${file} exists, with another checksum; move it away, or resume it`);
  }
  const temporary = resume ? await openPartial(plan) : await makeTemporary(file);
  try {
    const options = [...wgetOptions, ...(resume ? ['--continue'] : [])];
    await fetchInto(temporary, readUrl(request.url), options, job);
    const found = await checksumOf(temporary, algorithm, job);
    if (found !== checksum) {
      await fs.rm(temporary);
      const sums = `expected ${checksum}, but got ${found}`;
      throw new Failure(`the ${algorithm} checksums differ, so nothing was kept: ${sums}`);
    }
    await batch.place([{ temporary, path: file, replaces: exists }]);
    return batch.outcome;
  } finally {
    await removeTemporary(temporary);
    if (resume && (await unlessMissing(fs.stat(temporary)))?.size === 0) await fs.rm(temporary);
  }
}
