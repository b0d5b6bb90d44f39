// The index reads text at any position. A plain file is read where it lies; all else is copied.
import type { Progress } from '../../../../contract/define';
import { reasonOf } from '../../../../platform/errors';
import { EntryText, type Description } from '../../../entries/entry-text';
import { MS } from '../../../entries/time/calendar';
import type { FileAccess, Part, Stream } from '../../../source/source';
import { FileText } from '../../../unwrap/file-text';
import { StreamText } from '../../../unwrap/stream-text';
import { isPacked } from '../../../unwrap/unwrap';
import type { Arrival, Content, Settings } from '../blocks/content';
import { Spool } from '../blocks/spool';
import type { LogWorkers } from '../tasks/workers';

/** A followed file up to this size is copied, so that its lines outlast a truncation. */
const COPIED_BYTES = 16 * 2 ** 20;
/** How much is converted before other work gets a turn. */
const TURN_BYTES = 16 * 2 ** 20;

/** Keeps a part's content up to date. */
export interface PartContent {
  /** Absent once it has been truncated away. */
  readonly content: Content | undefined;
  readonly description?: Description;
  /** Why it could not be read to its end. */
  readonly problem?: string;
  /** Takes in what a file has gained. It says whether there is more to take at once. */
  refresh?(): Promise<boolean>;
  close(): Promise<void>;
}

export interface Opening {
  workers: LogWorkers;
  settings: Settings;
  follow: boolean;
  /** Whether the part turned up while following, so that its lines have just arrived. */
  arrived: boolean;
  /** Says that a content has grown or ended by itself. */
  onChange: () => void;
}

function inPlace({ file }: FileAccess, start: number, arrived: boolean): PartContent {
  const arrivals: Arrival[] = [];
  const { fd, size, modified } = file;
  const content = {
    fd,
    start,
    size: arrived ? start : size,
    modified,
    revision: 0,
    filling: false,
    records: false,
    lasting: !arrived,
    arrivals,
  };
  return {
    get content() {
      return file.lost ? undefined : content;
    },
    refresh() {
      content.fd = file.fd;
      if (file.size > content.size) {
        arrivals.push({ offset: content.size, time: Date.now() * MS });
        content.size = file.size;
        content.modified = file.modified;
        content.revision++;
      }
      return Promise.resolve(false);
    },
    close: () => file.close(),
  };
}

async function copied(
  first: EntryText<FileText>,
  { settings, arrived }: Opening,
): Promise<PartContent> {
  const { part, options } = first.text;
  let entries = first;
  let spool = await Spool.open(!arrived);
  const replaced: Spool[] = [];

  async function copyMore(): Promise<boolean> {
    await entries.text.prepare();
    // A file that was small has turned out to be of another format, so it is copied anew.
    if (
      spool.size > 0 &&
      spool.records !== (entries.text.givesRecords || entries.newestFirst === true)
    ) {
      entries = new EntryText(new FileText(part, options), settings);
      replaced.push(spool);
      spool = await Spool.open(!arrived);
    }
    spool.modified = part.file.modified;
    for await (const lines of entries.read('now')) {
      if (lines.length === 0) continue;
      spool.records = entries.records;
      await spool.append(lines);
    }
    const { unfinished, behind, done } = entries.text;
    if (!behind && !spool.records) await spool.show(unfinished);
    // Deleting a rotated file then frees its space.
    if (done) await part.file.close();
    return behind;
  }

  return {
    get content() {
      return spool;
    },
    get description() {
      return entries.description;
    },
    async refresh() {
      let more = false;
      try {
        return (more = !entries.text.done && (await copyMore()));
      } finally {
        spool.filling &&= more;
      }
    },
    async close() {
      await Promise.all([spool, ...replaced, entries].map((open) => open.close()));
    },
  };
}

/** A content that something writes from start to end. */
function filledBy(spool: Spool, fill: () => Promise<void>, onChange: () => void) {
  const part: { content: Content; problem?: string; description?: Description } = {
    content: spool,
  };
  const filled = fill()
    .catch((error: unknown) => (part.problem = reasonOf(error)))
    .then(() => {
      spool.filling = false;
      onChange();
    });
  return { part, filled };
}

/** Unpacking keeps a thread busy, so a worker does it. */
async function unpacked(
  { file }: FileAccess,
  { workers, settings, onChange }: Opening,
): Promise<PartContent> {
  const spool = await Spool.open(true);
  const stopping = new AbortController();
  spool.modified = file.modified;
  const progress = ({ done, label }: Progress) => {
    spool.records = label === 'records';
    spool.grownTo(done);
    onChange();
  };
  async function fill() {
    const job = {
      file: { fd: file.fd, size: file.size, modified: file.modified },
      to: spool.fd,
      settings,
    };
    try {
      const { description, problem } = await workers.unpacking.run('unpack', job, {
        signal: stopping.signal,
        progress,
      });
      Object.assign(part, { description, problem });
    } finally {
      await file.close();
    }
  }
  const { part, filled } = filledBy(spool, fill, onChange);
  return Object.assign(part, {
    async close() {
      stopping.abort();
      await filled;
      await spool.close();
    },
  });
}

async function streamed(
  stream: Stream,
  { settings, follow, onChange }: Opening,
): Promise<PartContent> {
  const spool = await Spool.open(!follow || stream.marksBacklog === true);
  const entries = new EntryText(
    new StreamText(stream, { ...settings, keepsOriginals: true }),
    settings,
  );
  const stopping = new AbortController();
  async function fill() {
    for await (const lines of entries.read('end')) {
      if (stopping.signal.aborted) return entries.close();
      if (lines.length > 0) {
        [spool.records, spool.modified] = [entries.records, entries.text.modified];
        await spool.append(lines);
      } else if (follow) spool.filling = false;
      part.description = entries.description;
      onChange();
    }
  }
  const { part } = filledBy(spool, fill, onChange);
  // Opening a named pipe waits for its writer and cannot be interrupted, so its end is not awaited.
  return Object.assign(part, {
    close() {
      stopping.abort();
      return spool.close();
    },
  });
}

/** Takes over a part. It fails on a binary file, which it then closes. */
export async function openPartContent(part: Part, opening: Opening): Promise<PartContent> {
  if (part.kind === 'stream') return streamed(part, opening);
  const { workers, settings, follow, arrived } = opening;
  try {
    if (isPacked(part)) return await unpacked(part, opening);
    let newestFirst = false;
    const text = new FileText(part, {
      readAs: settings.readAs,
      keepsOriginals: true,
      turnBytes: TURN_BYTES,
      async sniff(file) {
        const sniffed = await workers.bulk.run('sniff', { file, settings });
        ({ newestFirst } = sniffed);
        return sniffed;
      },
    });
    await text.prepare();
    const entries = new EntryText(text, settings);
    entries.newestFirst ??= newestFirst;
    const copies = entries.newestFirst || (follow && part.file.size <= COPIED_BYTES);
    const start = copies ? undefined : text.inPlace?.start;
    return start === undefined ? await copied(entries, opening) : inPlace(part, start, arrived);
  } catch (error) {
    await part.file.close();
    throw error;
  }
}
