import fs from 'node:fs';
import path from 'node:path';
import { addAbortSignal } from 'node:stream';
import { Option, type Command } from 'commander';
import { Failure, unlessMissing, UsageError } from '../../platform/errors';
import { chunksOf, writeAt } from '../../platform/files/read';
import { openSpool } from '../../platform/files/spool';
import { GrowingBatch } from '../../platform/journal/growing-batch';
import type { Job } from '../../platform/service';
import { addExamples } from '../../platform/terminal/command';
import { printJson, printLines, remark, visible } from '../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../platform/terminal/history-options';
import { print } from '../../platform/terminal/output';
import { runBatchHere, withSlowJob } from '../../platform/terminal/slow-job';
import { deriveKey } from './format';
import { readPassphrase } from './passphrase';
import { readFile, save, transform, type Cipher } from './transform';

interface Options extends HistoryOptions {
  encrypt?: boolean;
  decrypt?: boolean;
  key?: string;
  stream?: boolean;
  dryRun?: boolean;
}

/** One side of the work: a path, or `-` for stdin or stdout. */
interface End {
  path: string;
  stats?: fs.Stats;
}

type Chunks = AsyncIterable<Uint8Array>;

/** Inode numbers can pass 2^53, hence the big integers. */
function identityOf(file: string, fd: number): string {
  const how = { bigint: true } as const;
  const { dev, ino } = file === '-' ? fs.fstatSync(fd, how) : fs.statSync(file, how);
  return [dev, ino].join();
}

async function lookAtEnds(from: string, to: string): Promise<[source: End, target: End]> {
  if ((from + to).includes('\uFFFD')) {
    throw new UsageError('a name is not UTF-8; use < and > for it, or rename it');
  }
  const source = from === '-' ? fs.fstatSync(0) : await fs.promises.stat(from);
  const target = to === '-' ? fs.fstatSync(1) : await unlessMissing(fs.promises.stat(to));
  if (source.isDirectory()) throw new Failure(`${from}: is a folder; pipe tar into crypt`);
  if (target?.isDirectory()) throw new Failure(`${to}: is a folder`);
  if (source.isFile() && target && source.ino !== 0 && identityOf(from, 0) === identityOf(to, 1)) {
    throw new UsageError('SRC and DST are the same file');
  }
  return [
    { path: from, stats: source },
    { path: to, stats: target },
  ];
}

function read({ path: file, stats }: End, { signal, progress }: Job, label: string): Chunks {
  if (file === '-') return addAbortSignal(signal, process.stdin);
  return readFile(file, signal, (done) => progress({ done, total: stats?.size, label }));
}

async function drain(chunks: Chunks): Promise<void> {
  const iterator = chunks[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}

/** Decrypts only after all is checked. What cannot be read twice waits on disk, still encrypted. */
async function* decryptChecked(source: End, cipher: Cipher, job: Job) {
  if (source.path !== '-' && source.stats?.isFile()) {
    await drain(transform(read(source, job, 'Checking'), cipher));
    yield* transform(read(source, job, 'Decrypting'), cipher);
    return;
  }
  const spool = await openSpool();
  let size = 0;
  async function* keep(chunks: Chunks) {
    for await (const chunk of chunks) {
      await writeAt(spool.fd, size, chunk);
      size += chunk.length;
      yield chunk;
    }
  }
  async function* kept() {
    for await (const chunk of chunksOf(spool.fd, 0, size)) {
      job.signal.throwIfAborted();
      yield Buffer.from(chunk);
    }
  }
  try {
    await drain(transform(keep(read(source, job, 'Checking')), cipher));
    yield* transform(kept(), cipher);
  } finally {
    await spool.close();
  }
}

async function saveAndTell(chunks: Chunks, from: End, to: End, { decrypt, json }: Options) {
  const batch = new GrowingBatch('crypt', decrypt ? 'Decrypt' : 'Encrypt', runBatchHere);
  const replace = to.stats !== undefined;
  const file = replace ? await fs.promises.realpath(to.path) : path.resolve(to.path);
  const source = from.path !== '-' && from.stats?.isFile() ? path.resolve(from.path) : undefined;
  await save(chunks, { path: file, source, replace, secret: decrypt === true }, batch);
  if (json) await printJson(batch.outcome);
  const undo = `to undo: crypt --undo ${batch.outcome.batch ?? ''}`;
  if (replace) remark(to.path, `the old file is in the trash; ${undo}`);
}

async function run(operands: string[], options: Options): Promise<void> {
  if (await handleHistory('crypt', options, operands)) return;
  if (!options.encrypt && !options.decrypt) throw new UsageError('give -e or -d');
  if (operands.length > 2) throw new UsageError('give at most two paths: SRC and DST');
  const decrypt = options.decrypt === true;
  const [source, target] = await lookAtEnds(operands[0] ?? '-', operands[1] ?? '-');
  const toStdout = target.path === '-' || target.path === '/dev/stdout';
  const toFile = !toStdout && (target.stats?.isFile() ?? true);
  const replaces = toFile && target.stats !== undefined;
  if (options.dryRun) {
    const line = `${source.path} -> ${target.path}${replaces ? ', which goes to the trash' : ''}`;
    if (options.json) return printJson({ source: source.path, output: target.path, replaces });
    return printLines([line], visible);
  }
  if (!decrypt && toStdout && process.stdout.isTTY) {
    throw new UsageError('encrypted data is not written to a terminal; name DST');
  }
  const cipher = { decrypt, key: await deriveKey(await readPassphrase(options.key, !decrypt)) };
  await withSlowJob(async (job) => {
    const chunks =
      decrypt && !toFile && !options.stream
        ? decryptChecked(source, cipher, job)
        : transform(read(source, job, decrypt ? 'Decrypting' : 'Encrypting'), cipher);
    if (toFile) await saveAndTell(chunks, source, target, options);
    else if (toStdout) for await (const chunk of chunks) await print(chunk);
    else await fs.promises.writeFile(target.path, chunks);
  });
}

export function define(command: Command): void {
  command
    .usage('(-e | -d) [options] [SRC [DST]]')
    .argument('[PATH...]', 'SRC and DST; a missing one, or -, is stdin or stdout')
    .addOption(new Option('-e, --encrypt', 'encrypt').conflicts('decrypt'))
    .option('-d, --decrypt', 'decrypt')
    .option(
      '-k, --key <KEY>',
      'the passphrase; @FILE or @DESCRIPTOR for its first line; @@text for @text (default: ask)',
    )
    .option('--stream', 'decrypt to a pipe as data comes, though damage may show only later')
    .option('--dry-run', 'only print what would be written')
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['crypt -e notes.txt notes.txt.crypt', 'Ask for a passphrase, and encrypt'],
    ['crypt -d -k @key.txt backup.tar.crypt | tar x', 'Decrypt into a pipe'],
  ]);
}
