import { MS } from '../../../logs/entries/time/calendar';
import { isPlain, LineDecoder, textNotice } from '../../../logs/unwrap/line-decoder';
import type { FilePart } from '../../../logs/source/file/file-part';
import type { LogWorkers } from '../../../logs/sink/index/tasks/workers';
import type { Arrival, Content } from '../../../logs/sink/index/blocks/content';
import { Spool } from '../../../logs/sink/index/blocks/spool';

/** A followed file up to this size is copied, so that its lines outlast a truncation. */
const COPIED_BYTES = 16 * 2 ** 20;
/** How much is converted before other work gets a turn. */
const TURN_BYTES = 16 * 2 ** 20;

/** Keeps a part's content up to date. */
export interface PartContent {
  readonly part: FilePart;
  /** Absent once it has been truncated away. */
  readonly content: Content | undefined;
  notice?: string;
  refresh(): Promise<void>;
  /** Lets go of a part that will not grow again, so that deleting it frees its space. */
  release?(): Promise<void>;
  close(): Promise<void>;
}

function sniff({ fd, size }: FilePart, workers: LogWorkers) {
  return workers.bulk.run('sniff', { fd, size });
}

function inPlace(part: FilePart, start: number, live: boolean): PartContent {
  const arrivals: Arrival[] = [];
  const content = {
    fd: part.fd,
    start,
    size: live ? start : part.size,
    modified: part.modified,
    revision: 0,
    filling: false,
    arrivals,
  };
  return {
    part,
    get content() {
      return part.lost ? undefined : content;
    },
    refresh() {
      content.fd = part.fd;
      if (part.size > content.size) {
        arrivals.push({ offset: content.size, time: Date.now() * MS });
        content.size = part.size;
        content.modified = part.modified;
        content.revision++;
      }
      return Promise.resolve();
    },
    close: () => part.close(),
  };
}

async function copied(part: FilePart, workers: LogWorkers, live: boolean): Promise<PartContent> {
  const spool = await Spool.open();
  spool.filling = !live;
  let decoder: LineDecoder | undefined;
  let offset = 0;

  async function copyMore() {
    if (!decoder) {
      const { text, start } = await sniff(part, workers);
      [decoder, offset] = [await LineDecoder.for(text), start];
    }
    const turnEnds = offset + TURN_BYTES;
    spool.modified = part.modified;
    for await (const chunk of part.read(offset)) {
      offset += chunk.length;
      // The unfinished line is shown too, once there is nothing after it.
      const lines = decoder.push(chunk);
      await spool.append(lines, offset < part.size ? undefined : decoder.peek().subarray(0, -1));
      if (offset >= turnEnds && spool.filling) return true;
    }
    return false;
  }

  return {
    part,
    content: spool,
    async refresh() {
      let more = false;
      try {
        more = offset < part.size && !part.lost && (await copyMore());
      } finally {
        spool.filling &&= more;
      }
    },
    async release() {
      if (offset >= part.size || part.lost) await part.close();
    },
    async close() {
      await Promise.all([spool.close(), part.close()]);
    },
  };
}

/**
 * @param follow Whether the file will be watched.
 * @param live Whether the part turned up while watching, so that its lines have just arrived.
 */
export async function openPartContent(
  part: FilePart,
  workers: LogWorkers,
  follow: boolean,
  live: boolean,
): Promise<PartContent> {
  const { text, start } = await sniff(part, workers);
  const small = follow && part.size <= COPIED_BYTES;
  if (isPlain(text) && !small) return inPlace(part, start, live);
  return { ...(await copied(part, workers, live)), notice: textNotice(text) };
}
