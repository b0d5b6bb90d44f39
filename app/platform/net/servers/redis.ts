import type { Socket } from 'node:net';
import { Miss } from '../miss';
import type { Server } from '../target';
import { quoted, type ReplyReader } from './reader';

const NOT_NOW = /^-(?:LOADING|BUSY|MASTERDOWN|CLUSTERDOWN|TRYAGAIN)\b ?(.*)/;

function command(...words: string[]): string {
  return `*${words.length}\r\n${words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join('')}`;
}

/** A server with a password tells only those who give it that it is still loading. */
export async function askRedis(
  socket: Socket,
  reader: ReplyReader,
  { user, password }: Server,
): Promise<string> {
  if (password) {
    socket.write(command('AUTH', ...(user ? [user] : []), password));
    await reader.line();
  }
  socket.write(command('PING'));
  const reply = await reader.line();
  if (reply === '+PONG') return 'Redis answers PING';
  const notNow = NOT_NOW.exec(reply);
  if (notNow) throw new Miss('wrong-reply', quoted(notNow[1] || reply));
  if (reply.startsWith('-NOAUTH'))
    return `Redis answers, and wants ${password ? 'another' : 'a'} password`;
  if (!/^-[A-Z]+ /.test(reply)) throw reader.foreign();
  return `Redis answers: ${quoted(reply.slice(1))}`;
}
