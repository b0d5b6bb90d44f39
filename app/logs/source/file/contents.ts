// A file that is an archive or a binary log names other sources than itself as text.
import { constants } from 'node:fs';
import fs from 'node:fs/promises';
import { readAt } from '../../../platform/files/read';
import { archiveKindOf, HEAD_BYTES } from '../archives/kinds';
import { binaryLogOf, openBinaryLog } from '../binary/binary-logs';
import type { Found, SourceContext } from '../source';

/** An archive that seems cut short and was written this lately is probably still being copied. */
const COPYING_MS = 5000;

export interface Contents {
  /** Absent for a file that is read as text. */
  found?: Found[];
  /** Whether a later look could not tell more. */
  final: boolean;
}

/** With `old`, the file was there before only new lines were wanted. */
export async function contentsOf(
  path: string,
  context: SourceContext,
  old: boolean,
): Promise<Contents> {
  const stats = await fs.stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size === 0) return { final: stats?.isFile() === false };
  const file = await fs
    .open(path, constants.O_RDONLY | constants.O_NONBLOCK)
    .catch(() => undefined);
  if (!file) return { final: true };
  try {
    const open = { fd: file.fd, size: stats.size };
    const head = await readAt(file.fd, 0, HEAD_BYTES);
    const log = binaryLogOf(head);
    if (log) {
      const found: Found = {
        key: path,
        streams: true,
        open: (start) => openBinaryLog(log, path, context, start),
      };
      return { found: [found], final: true };
    }
    const kind = await archiveKindOf(open, head);
    if (!kind) return { final: true };
    if (old) return { found: [], final: true };
    const { logsIn } = await import('../archives/archive');
    const mayGrow =
      context.following !== undefined && Math.abs(Date.now() - stats.mtimeMs) < COPYING_MS;
    const found = await logsIn(kind, open, path, { signal: context.signal, onlyWhole: mayGrow });
    return { found: found ?? [], final: found !== undefined };
  } catch {
    // Reading it as text meets the same failure, and reports it.
    return { final: true };
  } finally {
    await file.close();
  }
}
