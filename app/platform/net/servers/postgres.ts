import type { Socket } from 'node:net';
import { Miss } from '../miss';
import type { Server } from '../target';
import { quoted, type ReplyReader } from './reader';

const PROTOCOL_3_0 = 3 << 16;
/** Starting up, in recovery or shutting down. The server says so before it asks who is there. */
const CANNOT_CONNECT_NOW = '57P03';
const TERMINATE = Buffer.from('X\0\0\0\x04');

function startupMessage({ user = 'postgres', database }: Server): Buffer {
  const settings = { user, ...(database && { database }), application_name: 'sysdeck' };
  const message = Buffer.from(`${'\0'.repeat(8)}${Object.entries(settings).flat().join('\0')}\0\0`);
  message.writeInt32BE(message.length, 0);
  message.writeInt32BE(PROTOCOL_3_0, 4);
  return message;
}

/** Judges as pg_isready does: any answer to a login but "not now" means that it takes logins. */
export async function askPostgres(
  socket: Socket,
  reader: ReplyReader,
  server: Server,
): Promise<string> {
  socket.write(startupMessage(server));
  const type = (await reader.bytes(1)).toString('latin1');
  if (type !== 'R' && type !== 'E') throw reader.foreign();
  const body = await reader.bytes((await reader.bytes(4)).readInt32BE() - 4);
  if (type === 'R') {
    if (body.length < 4) throw reader.foreign();
    const isLetIn = body.readInt32BE() === 0;
    if (isLetIn) socket.write(TERMINATE);
    return 'PostgreSQL accepts connections';
  }
  const fields = body.toString().split('\0');
  const [code, message = ''] = ['C', 'M'].map((tag) =>
    fields.find((one) => one.startsWith(tag))?.slice(1),
  );
  if (code === undefined) throw reader.foreign();
  if (code === CANNOT_CONNECT_NOW) throw new Miss('wrong-reply', quoted(message));
  return `PostgreSQL answers: ${quoted(message)}`;
}
