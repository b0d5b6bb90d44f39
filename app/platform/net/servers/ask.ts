import type { Socket } from 'node:net';
import type { Server } from '../target';
import { askMysql } from './mysql';
import { askPostgres } from './postgres';
import { ReplyReader } from './reader';
import { askRedis } from './redis';

// Each is a few bytes of a stable protocol. The client libraries would want a login that works.
const PROTOCOLS = {
  postgres: { name: 'PostgreSQL', ask: askPostgres },
  mysql: { name: 'MySQL', ask: askMysql },
  redis: { name: 'Redis', ask: askRedis },
  rediss: { name: 'Redis', ask: askRedis },
};

/** Resolves if the server answers its own protocol and is not still starting. */
export async function askServer(
  socket: Socket,
  server: Server,
): Promise<{ detail: string; reply: string }> {
  const { name, ask } = PROTOCOLS[server.protocol];
  const reader = new ReplyReader(socket, name);
  return { detail: await ask(socket, reader, server), reply: reader.text };
}
