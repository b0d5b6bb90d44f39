import fs from 'node:fs/promises';
import { cryptContract, type CryptRow } from '../../contract/crypt';
import type { Problem } from '../../contract/files';
import { Failure, reasonOf, unlessMissing } from '../../platform/errors';
import type { Found } from '../../platform/files/gather';
import { gatherInThread } from '../../platform/files/gather-in-thread';
import { hasStrayBytes } from '../../platform/files/name-bytes';
import { whyNotPlain } from '../../platform/files/stamp';
import { createJournalClient } from '../../platform/journal/client';
import { GrowingBatch } from '../../platform/journal/growing-batch';
import { defineService, type Job } from '../../platform/service';
import { deriveKey } from './format';
import { readFile, save, transform } from './transform';

const MAX_FILES = 1000;
const ENCRYPTED = /[^/\\]\.(crypt|enc)$/i;

function outputFor(source: string, decrypt: boolean): string {
  if (!decrypt) return `${source}.crypt`;
  return ENCRYPTED.test(source) ? source.replace(/\.\w+$/, '') : `${source}.decrypted`;
}

async function planOne(found: Found, decrypt: boolean): Promise<CryptRow> {
  const { path: source, label, refusal } = found;
  const row = { source, label, output: outputFor(source, decrypt), bytes: 0 };
  if (hasStrayBytes(source)) return { ...row, problem: 'its path is not UTF-8' };
  if (refusal) return { ...row, problem: refusal.note };
  try {
    const stats = await fs.stat(source);
    const taken = (await unlessMissing(fs.lstat(row.output))) && 'its output exists already';
    return { ...row, bytes: stats.size, problem: whyNotPlain(stats) ?? taken };
  } catch (error) {
    return { ...row, problem: reasonOf(error) };
  }
}

async function plan({ paths, decrypt }: { paths: string[]; decrypt: boolean }, job: Job) {
  const all = await gatherInThread(paths, true, job);
  // The format has no mark, so in a folder only the name tells what is encrypted.
  const found = all.filter(({ named, path }) => named || ENCRYPTED.test(path) === decrypt);
  if (found.length > MAX_FILES) throw new Failure('more than 1,000 files; pack them into one');
  return Promise.all(found.map((one) => planOne(one, decrypt)));
}

export const service = defineService(cryptContract, () => {
  const journal = createJournalClient();
  return {
    handlers: {
      plan,
      async run({ paths, decrypt, passphrase }, job) {
        const { signal, progress } = job;
        if (!decrypt && passphrase === '') throw new Failure('the passphrase is empty');
        const rows = await plan({ paths, decrypt }, job);
        const total = rows.reduce((sum, { bytes }) => sum + bytes, 0);
        progress({ done: 0, label: 'Making the key' });
        const cipher = { decrypt, key: await deriveKey(Buffer.from(passphrase)) };
        const batch = new GrowingBatch('crypt', decrypt ? 'Decrypt' : 'Encrypt', journal.runBatch);
        const problems: Problem[] = [];
        let before = 0;
        for (const { source, output, bytes, problem } of rows) {
          const onRead = (read: number) => progress({ done: before + read, total, label: source });
          if (problem) continue;
          try {
            const chunks = transform(readFile(source, signal, onRead), cipher);
            await save(chunks, { path: output, source, replace: false, secret: decrypt }, batch);
          } catch (error) {
            signal.throwIfAborted();
            problems.push({ path: source, reason: reasonOf(error) });
          }
          before += bytes;
        }
        const [first] = problems;
        if (first && batch.outcome.done === 0) throw new Failure(`${first.path}: ${first.reason}`);
        return { ...batch.outcome, problems };
      },
    },
    dispose: () => journal.dispose(),
  };
});
