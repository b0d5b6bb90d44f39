import type { RenameRequest } from '../../../contract/files';
import { withThreads, zip } from '../parallel/threads';
import type { Digest } from '../../../platform/files/digest';
import { gather, type Found } from '../../../platform/files/gather';
import type { SyncJob } from '../../../platform/sync-job';

/** A file with its digest, or with a refusal. */
export interface Hashed extends Found {
  digest?: Digest;
}

/** The slow half of a plan, which holds for any way of naming. */
export async function hashPaths(
  { paths, recursive, algorithm }: Pick<RenameRequest, 'paths' | 'recursive' | 'algorithm'>,
  job: SyncJob,
): Promise<Hashed[]> {
  return withThreads(job, async (mapPaths, warm) => {
    if (recursive || paths.length > 1) warm();
    const found: Hashed[] = gather(paths, recursive, job);
    const readable = found.filter(({ refusal }) => !refusal);
    const files = readable.map(({ path }) => path);
    for (const [file, result] of zip(
      readable,
      await mapPaths('digest', files, { algorithm }, 'Hashing'),
    )) {
      if ('failure' in result) file.refusal = { status: 'failed', note: result.failure };
      else file.digest = result;
    }
    return found;
  });
}
