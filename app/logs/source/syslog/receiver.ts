// Only one socket can have a port, but the window, the command and several rules may all want its
// messages. The first to come receives them, and passes them on through a socket of the user's own.
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import net from 'node:net';
import path from 'node:path';
import { errorCode, reasonOf } from '../../../platform/errors';
import { stateDir } from '../../../platform/places';
import { linesIn } from '../programs/program';
import { Refusal } from '../source';
import { SyslogFraming } from './framing';

export type Received = [text: string, sender: string, time: number];

export interface Receiver {
  /** Resolves when it can give no more. */
  ended: Promise<void>;
  /** Holds back the senders that can wait. */
  hold(held: boolean): void;
  close(): void;
}

const UDP_BUFFER_BYTES = 8 * 2 ** 20;
/** A second reader that is this far behind is cut off, and says so. */
const MAX_BEHIND_BYTES = 64 * 2 ** 20;
/** A socket's whole path may have this many bytes on macOS. */
const MAX_PATH_BYTES = 103;

function sharedSocket(host: string, port: number): string | undefined {
  const id = createHash('sha256')
    .update(`${stateDir()} ${host} ${port}`)
    .digest('hex')
    .slice(0, 12);
  if (process.platform === 'win32') return String.raw`\\.\pipe\sysdeck-syslog-${id}`;
  const file = path.join(stateDir(), 'locks', `syslog-${id}`);
  return Buffer.byteLength(file) <= MAX_PATH_BYTES ? file : undefined;
}

async function listen(
  host: string,
  port: number,
  take: (messages: Received[]) => void,
): Promise<Receiver> {
  const [senders, readers] = [new Set<net.Socket>(), new Set<net.Socket>()];
  const keep = (sockets: Set<net.Socket>, socket: net.Socket) =>
    sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
  function receive(messages: Buffer[], sender = ''): void {
    const time = Date.now() * 1000;
    const received = messages.map((bytes): Received => [
      bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1'),
      sender,
      time,
    ]);
    if (received.length > 0) take(received);
    for (const reader of received.length > 0 ? readers : []) {
      if (reader.writableLength > MAX_BEHIND_BYTES) reader.destroy();
      else reader.write(`${JSON.stringify(received)}\n`);
    }
  }
  const ipv6Only = host.includes(':');
  const tcp = net.createServer((socket) => {
    const [framing, sender] = [new SyslogFraming(), socket.remoteAddress];
    keep(senders, socket);
    socket.on('data', (chunk: Buffer) => receive(framing.push(chunk), sender));
    socket.on('close', () => receive(framing.finish(), sender));
  });
  const udp = dgram.createSocket({ type: ipv6Only ? 'udp6' : 'udp4', ipv6Only });
  udp.on('message', (bytes, { address }) => receive(bytes.length > 0 ? [bytes] : [], address));
  const sharing = net.createServer((socket) => keep(readers, socket)).on('error', () => undefined);
  const ended = new Promise<void>((resolve) => udp.on('close', resolve));
  let closed = false;
  function close(): void {
    if (closed) return;
    closed = true;
    for (const server of [sharing, tcp, udp]) server.close();
    for (const socket of [...senders, ...readers]) socket.destroy();
  }
  try {
    await once(tcp.listen({ host, port, ipv6Only }), 'listening');
    await once(udp.bind(port, host), 'listening');
  } catch (error) {
    close();
    throw error;
  }
  try {
    udp.setRecvBufferSize(UDP_BUFFER_BYTES);
  } catch {
    // The system's own size will do for all but bursts.
  }
  for (const server of [tcp, udp]) server.on('error', () => undefined);
  const shared = sharedSocket(host, port);
  if (shared && process.platform !== 'win32') {
    await fs.mkdir(path.dirname(shared), { recursive: true, mode: 0o700 }).catch(() => undefined);
    await fs.rm(shared, { force: true }).catch(() => undefined);
  }
  if (shared) await once(sharing.listen(shared), 'listening').catch(() => undefined);
  const hold = (held: boolean) =>
    senders.forEach((socket) => (held ? socket.pause() : socket.resume()));
  return { ended, hold, close };
}

async function join(shared: string, take: (messages: Received[]) => void): Promise<Receiver> {
  const socket = net.connect(shared);
  await once(socket, 'connect');
  async function pass() {
    for await (const { lines, cut } of linesIn(socket))
      if (!cut) take(lines.flatMap((line) => JSON.parse(line) as Received[]));
  }
  return {
    ended: pass().catch(() => undefined),
    hold: () => undefined,
    close: () => socket.destroy(),
  };
}

/** Receives on this address alone, by UDP and TCP. */
export async function openReceiver(
  host: string,
  port: number,
  take: (messages: Received[]) => void,
): Promise<Receiver> {
  try {
    return await listen(host, port, take);
  } catch (error) {
    const shared = errorCode(error) === 'EADDRINUSE' ? sharedSocket(host, port) : undefined;
    const joined = shared && (await join(shared, take).catch(() => undefined));
    if (joined) return joined;
    const hint = errorCode(error) === 'EACCES' && port < 1024 ? '; ports below 1024 need root' : '';
    throw new Refusal(`cannot listen there: ${reasonOf(error)}${hint}`);
  }
}
