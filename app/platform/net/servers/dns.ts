import { randomBytes } from 'node:crypto';
import dgram from 'node:dgram';
import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { errorCode } from '../../errors';
import { isIPv6 } from '../address';
import { Miss } from '../miss';
import type { Question } from '../target';
import { quoted } from './reader';

interface Endpoint {
  host: string;
  port: number;
}

const [ANSWER_BIT, SERVFAIL] = [0x80, 2];
/** One question, with recursion desired. */
const HEADER = Buffer.of(1, 0, 0, 1, 0, 0, 0, 0, 0, 0);
/** A server answers or refuses this by itself, so one whose upstream is down is still seen. */
const VERSION_BIND = Buffer.from('\x07version\x04bind\0\0\x10\0\x03');
const ROOT_SERVERS = Buffer.of(0, 0, 2, 0, 1);
const REFUSALS: Record<string, string | undefined> = {
  ENOTFOUND: 'does not exist',
  ENODATA: 'has no such record',
  ESERVFAIL: 'failed on the server (SERVFAIL)',
  EREFUSED: 'was refused by the server',
};

/** Node's resolver cannot ask outside the Internet class, so this one question is sent by hand. */
async function askAnything({ host, port }: Endpoint, signal: AbortSignal): Promise<void> {
  const socket = dgram.createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', signal });
  socket.on('error', () => undefined).connect(port, host);
  await once(socket, 'connect', { signal });
  // A few servers that are well fail the first question, and none that is starting answers either.
  for (const question of [VERSION_BIND, ROOT_SERVERS]) {
    const id = randomBytes(2);
    socket.send(Buffer.concat([id, HEADER, question]));
    const [reply] = (await once(socket, 'message', { signal })) as [Buffer];
    if (reply.length < 12 || !id.equals(reply.subarray(0, 2)) || !(reply.readUInt8(2) & ANSWER_BIT))
      throw new Miss('wrong-reply', 'the reply is not DNS');
    if ((reply.readUInt8(3) & 0xf) !== SERVFAIL) return;
  }
  throw new Miss('wrong-reply', 'the server fails every question (SERVFAIL)');
}

async function resolve({ host, port }: Endpoint, { name, type }: Question, signal: AbortSignal) {
  const resolver = new Resolver();
  resolver.setServers([`${isIPv6(host) ? `[${host}]` : host}:${port}`]);
  signal.addEventListener('abort', () => resolver.cancel());
  const recordsOf = async (wanted: string) => {
    const found: unknown = await resolver.resolve(name, wanted);
    const records: unknown[] = Array.isArray(found) ? found : [found];
    return records.map((record) => {
      if (Array.isArray(record)) return record.join('');
      return typeof record === 'string' ? record : Object.values(record as object).join(' ');
    });
  };
  try {
    return await recordsOf(type ?? 'A').catch((error: unknown) => {
      if (type || errorCode(error) !== 'ENODATA') throw error;
      return recordsOf('AAAA');
    });
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (code === 'ECANCELLED' || code === 'ETIMEOUT') throw new Miss('timeout', 'timed out');
    throw REFUSALS[code] ? new Miss('wrong-reply', `${name} ${REFUSALS[code]}`) : error;
  }
}

/** Resolves if the name server answers, and if there is a question, has a record for it. */
export async function askDns(
  server: Endpoint,
  question: Question | undefined,
  signal: AbortSignal,
): Promise<{ detail: string; reply: string }> {
  signal.throwIfAborted();
  if (!question) {
    await askAnything(server, signal);
    return { detail: 'the name server answers', reply: '' };
  }
  const records = await resolve(server, question, signal);
  if (records.length === 0) throw new Miss('wrong-reply', `${question.name} has no such record`);
  return { detail: quoted(`${question.name} is ${records.join(', ')}`), reply: records.join('\n') };
}
