// maildir:[FOLDER]
import fs from 'node:fs/promises';
import path from 'node:path';
import { errorCode, reasonOf, unlessMissing } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { readAt } from '../../../platform/files/read';
import { resolveUserPath } from '../../../platform/places';
import { rest } from '../../../platform/rules/waiting';
import {
  PAUSE,
  type Address,
  type Lister,
  type LogRecord,
  type SourceContext,
  type Start,
} from '../source';
import { StreamSource } from '../stream-source';
import { DEFAULT_MAILDIR, messageFolders, messagesIn } from './maildir';
import { linesOfMail, readMail } from './message';

const POLL_MS = 1000;
/** A folder that changed this lately may change again without showing it in its time. */
const SETTLED_MS = 5000;
const BATCH = 200;
const HEAD_BYTES = 64 * 1024;

interface Delivery {
  file: string;
  /** The file's modification time, in milliseconds. */
  at: number;
  /** By its Date, or else as `at`. */
  sent: number;
}

/** A message keeps this part of its name when it is read, flagged or moved. */
const idOf = (file: string) => path.basename(file).replace(/[:;!]2,.*/, '');

/** Reads only a message's start, so that all can be put in order before any is held. */
async function deliveryOf(file: string): Promise<Delivery> {
  const handle = await fs.open(native(file));
  try {
    const at = (await handle.stat()).mtimeMs;
    const head = (await readAt(handle.fd, 0, HEAD_BYTES)).toString('latin1').split(/\n\r?\n/, 1);
    const date = /^date:(.*(?:\r?\n[ \t].*)*)/im.exec(head[0] ?? '')?.[1];
    return { file, at, sent: Date.parse(date ?? '') || at };
  } finally {
    await handle.close();
  }
}

async function recordOf({ file, sent }: Delivery): Promise<LogRecord> {
  const mail = await readMail(file);
  const { subject = '', ...named } = Object.fromEntries(
    mail.headers.map(([name, value]) => [name.toLowerCase(), value]),
  );
  return {
    text: linesOfMail(mail).join('\n').trim(),
    message: `${subject}\n${mail.body}`.trim(),
    time: Math.floor(sent) * 1000,
    level: 'info',
    fields: { ...named, subject, file },
  };
}

/** Returns the function that lists the messages that it has not listed before, the oldest first. */
function deliveriesTo(maildir: string): () => Promise<Delivery[]> {
  const seen = new Set<string>();
  const listedAt = new Map<string, number>();
  return async () => {
    const fresh: Delivery[] = [];
    for (const folder of await messageFolders(maildir)) {
      const { mtimeMs } = await fs.stat(native(folder));
      if (listedAt.get(folder) === mtimeMs) continue;
      if (Date.now() - mtimeMs > SETTLED_MS) listedAt.set(folder, mtimeMs);
      for (const file of (await messagesIn(folder)).filter((one) => !seen.has(idOf(one)))) {
        // Any other failure is met again, and told, when the message is read.
        const unreadable = { file, at: mtimeMs, sent: mtimeMs };
        const delivery = await unlessMissing(deliveryOf(file)).catch(() => unreadable);
        if (!delivery) continue;
        seen.add(idOf(file));
        fresh.push(delivery);
      }
    }
    return fresh.sort((a, b) => a.sent - b.sent);
  };
}

/** Its position is the time of the last delivery. */
async function* read(source: StreamSource, maildir: string, start: Start) {
  const deliveries = deliveriesTo(maildir);
  let known =
    start.at === 'position' ? Number(start.position) : start.at === 'end' ? Date.now() : -1;
  let [latest, unread] = [known, 0];
  yield* source.reconnecting(async function* () {
    do {
      const fresh = (await deliveries()).filter(({ at }) => at > known);
      known = -1;
      while (fresh.length > 0) {
        const records: LogRecord[] = [];
        for (const delivery of fresh.splice(0, BATCH)) {
          try {
            records.push(await recordOf(delivery));
          } catch (error) {
            const reason = errorCode(error) === 'ENOENT' ? 'it was moved' : reasonOf(error);
            source.notice = `${++unread} could not be read; the last, ${delivery.file}: ${reason}`;
          }
          latest = Math.max(latest, delivery.at);
        }
        if (fresh.length === 0) source.stream.position = latest;
        if (records.length > 0) yield records;
      }
      source.stream.position = latest;
      source.setStatus('live');
      yield PAUSE;
    } while (source.follows && (await rest(POLL_MS, source.signal)));
  });
}

export function listerFor(written: string, context: SourceContext, { address }: Address): Lister {
  const maildir = resolveUserPath(written || DEFAULT_MAILDIR);
  const names = { key: address, title: path.basename(maildir), carrier: 'Maildir' };
  const open = (start: Start) =>
    new StreamSource(names, context, (source) => read(source, maildir, start));
  return () => [{ key: address, open }];
}
