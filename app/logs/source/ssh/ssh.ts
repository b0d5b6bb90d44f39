// ssh://[USER@]HOST[:PORT]/PATH
import path from 'node:path';
import { compressionOf } from '../../../platform/files/decompress';
import { rest } from '../../../platform/rules/waiting';
import { byName } from '../../../platform/text/natural-order';
import { rotatedFrom } from '../file/rotated-names';
import {
  PAUSE,
  type Address,
  type Chunk,
  type Found,
  type Lister,
  type SourceContext,
  type Start,
} from '../source';
import { StreamSource } from '../stream-source';
import { addressOf, parseSshAddress } from './address';
import { Changed, piecesOf, rawContent, type RemoteContent } from './remote-content';
import { RemoteFollower, remotePosition, wholeLines } from './remote-follower';
import { BLOCK, RemoteHost, type RemoteFile } from './remote-host';

export { configuredHosts as suggest } from './configured-hosts';

const POLL_MS = 500;
/** The first guess at a line's length, where the last lines are asked for. */
const LINE_BYTES = 160;
const LF = 10;

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = -1; (at = bytes.indexOf(LF, at + 1)) >= 0;) count++;
  return count;
}

/** The start of a line from which the file has at least so many whole lines; for none, its end. */
async function lastLinesAt(content: RemoteContent, lines: number) {
  for (let length = lines * LINE_BYTES + BLOCK; length < content.size; length *= 4) {
    const block = Math.floor((content.size - length) / BLOCK);
    const bytes = await content.read(block * BLOCK, Infinity);
    if (countLines(bytes) <= lines) continue;
    const lead = lines === 0 ? bytes : bytes.subarray(0, bytes.indexOf(LF) + 2);
    const skipped = bytes.subarray(0, wholeLines(lead, content));
    return { offset: block * BLOCK + skipped.length, block, skipped: countLines(skipped) };
  }
  const offset = lines === 0 ? wholeLines(await content.read(0, Infinity), content) : 0;
  return { offset, block: 0, skipped: 0 };
}

/** Where reading starts. The stream is told what comes before that. */
async function offsetOf(
  start: Start,
  source: StreamSource,
  host: RemoteHost,
  content: RemoteContent,
  file: RemoteFile,
) {
  source.stream.modified = file.modified * 1e6;
  if (start.at === 'beginning' || compressionOf(content.head)) return 0;
  const { offset, block, skipped } = await lastLinesAt(
    content,
    start.at === 'tail' ? start.lines : 0,
  );
  if (offset === 0) return 0;
  source.partial = start.at === 'tail';
  source.stream.head = content.head;
  if (start.at === 'tail' && start.numbered)
    source.stream.firstLine = (await host.linesBefore(file, block)) + skipped + 1;
  return offset;
}

async function* readOnce(source: StreamSource, host: RemoteHost, file: string, start: Start) {
  let reached: { content: RemoteContent; offset: number } | undefined;
  const attempts = source.reconnecting(async function* () {
    if (!reached) {
      const found = await host.stat(file);
      const content = await rawContent(host, found);
      reached = { content, offset: await offsetOf(start, source, host, content, found) };
    }
    source.setStatus('live');
    for await (const piece of piecesOf(reached.content, reached.offset)) {
      reached.offset += piece.length;
      yield piece;
    }
    source.setStatus('ended');
  });
  for await (const chunk of attempts) {
    if (source.status.state === 'ended') return;
    yield chunk;
  }
}

async function* follow(
  source: StreamSource,
  host: RemoteHost,
  file: string,
  start: Start,
): AsyncGenerator<Chunk> {
  const kept = start.at === 'position' ? remotePosition.safeParse(start.position).data : undefined;
  let follower = kept && new RemoteFollower(host, file, kept);

  async function* look(known: RemoteFollower) {
    const lines = known.look();
    for (let next = await lines.next(); ; next = await lines.next()) {
      source.stream.position = known.position;
      if (next.done) return next.value;
      source.setStatus('live');
      yield next.value;
    }
  }

  async function begin(): Promise<RemoteFollower> {
    if (!follower) {
      const offsetIn = (content: RemoteContent, found: RemoteFile) =>
        offsetOf(start, source, host, content, found);
      return new RemoteFollower(host, file, await RemoteFollower.start(host, file, offsetIn));
    }
    const { named } = kept && !source.stream.head ? await host.family(file) : {};
    if (named) source.stream.head = (await rawContent(host, named)).head;
    return follower;
  }

  yield* source.reconnecting(async function* () {
    let told: unknown;
    do {
      try {
        follower = await begin();
        const exists = yield* look(follower);
        if (follower.takeLoss() && told === undefined)
          source.notice =
            'it was rotated away or truncated while out of reach, so lines may be missing';
        source.setStatus(
          exists ? 'live' : 'waiting',
          exists ? undefined : 'no such file yet; waiting for it',
        );
        if (told !== (told = follower.position)) yield PAUSE;
      } catch (error) {
        // The next look finds it under its new name.
        if (!(error instanceof Changed)) throw error;
      }
    } while (await rest(POLL_MS, source.signal));
  });
}

export function listerFor(written: string, context: SourceContext, address: Address): Lister {
  const remote = parseSshAddress(written);
  const host = new RemoteHost([...(address.sshOptions ?? []), ...remote.destination]);
  context.signal.addEventListener('abort', () => void host.close());
  /** Each file that has been listed, and whether it is followed. */
  const known = new Map<string, boolean>();
  let only: Found[] | undefined;

  function found(file: string, key = addressOf(remote, file)): Found {
    const names = { key, title: `${remote.host}:${path.posix.basename(file)}` };
    const read = context.following && known.get(file) ? follow : readOnce;
    return {
      key,
      rotates: true,
      open: (start) =>
        new StreamSource(names, context, (source) => read(source, host, file, start)),
    };
  }

  return async () => {
    if (only) return only;
    const { paths, fixed } = await host.expand(remote.path);
    const logs = new Set([...known.keys(), ...paths]);
    const late = known.size > 0;
    for (const file of paths.filter((one) => !known.has(one))) {
      // A rotated file does not grow, and one that turns up later was read under its log's name.
      const rotated = rotatedFrom(logs, file) !== undefined;
      if (!rotated || !late) known.set(file, !rotated && !/\.(?:gz|xz|zst|bz2|zip)$/.test(file));
    }
    if (fixed) return (only = [found(remote.path, address.key ?? address.address)]);
    return paths
      .filter((file) => known.has(file))
      .sort(byName)
      .map((file) => found(file));
  };
}
