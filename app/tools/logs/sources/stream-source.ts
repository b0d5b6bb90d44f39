import type { Readable } from 'node:stream';
import { reasonOf } from '../../../platform/errors';
import { startProcess } from '../../../platform/processes';
import type { FilePart } from '../../../logs/source/file/file-part';
import { linesOf } from '../../../logs/unwrap/text-stream';
import type { LogWorkers } from '../../../logs/sink/index/tasks/workers';
import type { Source } from '../../../logs/sink/index/blocks/content';
import { Spool } from '../../../logs/sink/index/blocks/spool';

/** How much of a failed command's last words is kept. */
const LAST_WORDS = 300;

interface Feed {
  /** Writes the spool to its end, calling `grew` as it goes. It may give a closing notice. */
  fill(spool: Spool, grew: () => void): Promise<string | undefined>;
  stop(): unknown;
}

/** A source that something writes into a spool from start to end. */
async function fedSource(key: string, feed: Feed, onChange: () => void): Promise<Source> {
  const spool = await Spool.open();
  const source = { key, contents: [spool], close };
  const done = feed
    .fill(spool, onChange)
    .then(
      (notice) => ({ notice }),
      (error: unknown) => ({ problem: reasonOf(error) }),
    )
    .then((ending) => {
      Object.assign(source, ending);
      spool.filling = false;
      onChange();
    });
  async function close() {
    await feed.stop();
    await done;
    await spool.close();
  }
  return source;
}

async function copyLines(stream: Readable, spool: Spool, grew: () => void): Promise<void> {
  // No patience: a line's time may be that of its arrival, so none is held back for detection.
  for await (const lines of linesOf(stream, 0)) {
    await spool.append(lines);
    grew();
  }
}

/** A compressed file, unpacked by a worker. The source owns the part. */
export function packedSource(
  path: string,
  part: FilePart,
  workers: LogWorkers,
  onChange: () => void,
) {
  const stopping = new AbortController();
  async function fill(spool: Spool, grew: () => void) {
    spool.modified = part.modified;
    const progress = ({ done }: { done: number }) => {
      spool.grownTo(done);
      grew();
    };
    try {
      const job = { from: part.fd, size: part.size, to: spool.fd };
      await workers.unpacking.run('unpack', job, { signal: stopping.signal, progress });
      return undefined;
    } finally {
      await part.close();
    }
  }
  return fedSource(path, { fill, stop: () => stopping.abort() }, onChange);
}

/** Stdin or a FIFO. With `live`, lines without a stamp get the time at which they came. */
export function pipeSource(key: string, pipe: Readable, live: boolean, onChange: () => void) {
  const stopping = new AbortController();
  async function fill(spool: Spool, grew: () => void) {
    spool.filling = !live;
    // Opening a FIFO waits for its writer, and cannot be interrupted.
    const stopped = new Promise((resolve) => stopping.signal.addEventListener('abort', resolve));
    await Promise.race([copyLines(pipe, spool, grew), stopped]);
    return undefined;
  }
  const stop = () => {
    stopping.abort();
    pipe.destroy();
  };
  return fedSource(key, { fill, stop }, onChange);
}

/** A running command's stdout and stderr. */
export function commandSource(key: string, argv: string[], onChange: () => void) {
  let stop = () => Promise.resolve();
  async function fill(spool: Spool, grew: () => void) {
    spool.filling = false;
    const running = startProcess(argv, { stdio: ['ignore', 'pipe', 'pipe'] });
    const outputs = [running.child.stdout!, running.child.stderr!];
    stop = async () => {
      await running.stop();
      for (const output of outputs) output.destroy();
    };
    let lastWords = '';
    const copies = outputs.map((output) => copyLines(output, spool, grew));
    outputs[1]!.on(
      'data',
      (chunk: Buffer) => (lastWords = chunk.toString().trim().split('\n').at(-1)!),
    );
    const [status] = await Promise.all([running.status, ...copies]).catch(
      async (error: unknown) => {
        await stop();
        throw error;
      },
    );
    if (status === 0) return 'the command has ended';
    throw new Error(
      `ended with status ${status}${lastWords && `: ${lastWords.slice(0, LAST_WORDS)}`}`,
    );
  }
  return fedSource(key, { fill, stop: () => stop() }, onChange);
}
