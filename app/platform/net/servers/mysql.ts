import type { Socket } from 'node:net';
import { Miss } from '../miss';
import { quoted, type ReplyReader } from './reader';

const [OK, GREETING, ERROR] = [0, 10, 0xff];
/** Shutdown in progress, offline mode, and a Galera node that has yet to join its cluster. */
const NOT_NOW = [1053, 3032, 1047];
/** CLIENT_LONG_PASSWORD, CLIENT_PROTOCOL_41, CLIENT_SECURE_CONNECTION and CLIENT_PLUGIN_AUTH. */
const CAPABILITIES = 0x1 | 0x200 | 0x8000 | 0x80000;
const UTF8 = 33;
const COM_QUIT = Buffer.of(1);
/** Never the user of the URL, whom failed logins could lock out. */
const USER = 'sysdeck-probe';
const MOST_ROUNDS = 3;

async function readPacket(reader: ReplyReader): Promise<{ number: number; body: Buffer }> {
  const head = await reader.bytes(4);
  return { number: head.readUInt8(3), body: await reader.bytes(head.readUIntLE(0, 3)) };
}

function send(socket: Socket, number: number, body: Buffer): void {
  const head = Buffer.of(0, 0, 0, number);
  head.writeUIntLE(body.length, 0, 3);
  socket.write(Buffer.concat([head, body]));
}

/** The words of an error, unless it says that the server is not ready. */
function readError(body: Buffer): string {
  const message = quoted(body.toString('utf8', 3).replace(/^#\w{5}/, ''));
  if (body.length >= 3 && NOT_NOW.includes(body.readUInt16LE(1)))
    throw new Miss('wrong-reply', message);
  return message;
}

/**
 * Logs in with no password, to be refused. A server counts handshakes that are merely dropped, and
 * after `max_connect_errors` of them blocks the host that they came from.
 */
async function finishHandshake(socket: Socket, reader: ReplyReader): Promise<Buffer | undefined> {
  const head = Buffer.alloc(32);
  head.writeUInt32LE(CAPABILITIES);
  head.writeUInt8(UTF8, 8);
  send(socket, 1, Buffer.concat([head, Buffer.from(`${USER}\0\0mysql_native_password\0`)]));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { number, body } = await readPacket(reader);
    if (body[0] === OK) send(socket, 0, COM_QUIT);
    if (body[0] === OK || body[0] === ERROR) return body;
    // It asks for another way of logging in. An empty password is an empty packet in each.
    send(socket, number + 1, Buffer.alloc(0));
  }
  return undefined;
}

/** The server sends its greeting only once it has started, though its port may be open before. */
export async function askMysql(socket: Socket, reader: ReplyReader): Promise<string> {
  const { number, body } = await readPacket(reader);
  if (number === 0 && body[0] === ERROR) return `MySQL answers: ${readError(body)}`;
  const versionEnd = body.indexOf(0);
  if (number !== 0 || body[0] !== GREETING || versionEnd < 0) throw reader.foreign();
  const verdict = await finishHandshake(socket, reader).catch(() => undefined);
  if (verdict?.[0] === ERROR) readError(verdict);
  // MariaDB puts "5.5.5-" first, for the sake of old clients.
  const version = quoted(body.toString('utf8', 1, versionEnd)).replace(/^5\.5\.5-|-.*/g, '');
  return `${body.includes('MariaDB') ? 'MariaDB' : 'MySQL'} ${version} accepts connections`;
}
