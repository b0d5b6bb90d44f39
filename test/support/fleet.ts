import { once } from 'node:events';
import net from 'node:net';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { startChdb, startShards } from './clickhouse.js';
import { sysdeck } from './cli';
import { lacks } from './files';

let tables = 0;

function onServer(name, start, skipped, define) {
  describe.skipIf(skipped)(name, () => {
    const fleet = {
      async ship(...args) {
        const { status, stderr } = await sysdeck(['log-ship', ...args]);
        if (status !== 0) throw new Error(stderr);
      },
      /** A new table with these logs in it. */
      async shipped(...args) {
        const name = `logs.t${++tables}`;
        await fleet.ship(...fleet.create, fleet.address(name), ...args);
        return { name, address: fleet.address(name) };
      },
    };
    beforeAll(async () => void Object.assign(fleet, await start()));
    afterAll(() => fleet.dispose?.());
    define(fleet);
  });
}

/** Defines tests that share two shards of the installed server. */
export const onShards = (define) =>
  onServer('on two shards', startShards, lacks('clickhouse-server'), define);

/** These run only where SYSDECK_CHDB names a folder in which `npm install chdb` was run. */
export const onChdb = (define) => onServer('on chdb', startChdb, !process.env.SYSDECK_CHDB, define);

export function onEachServer(define) {
  onShards(define);
  onChdb(define);
}

/** A port in front of a server's, which counts the answers' bytes and can hold a request back. */
export async function relay(target) {
  let [received, wanted] = [0, undefined];
  const open = () => net.connect(target, '127.0.0.1').on('error', () => {});
  const server = net.createServer((client) => {
    const upstream = open();
    let held;
    upstream.on('data', (chunk) => (received += chunk.length)).pipe(client);
    client.on('error', () => {}).on('close', () => upstream.destroy());
    client.on('data', (chunk) => {
      if (!held && wanted && chunk.includes(wanted.text))
        [held, wanted] = [{ ...wanted, chunks: [] }, undefined];
      if (!held) return void upstream.write(chunk);
      const request = Buffer.concat([...held.chunks, chunk]);
      held.chunks = [request];
      if (!request.toString('latin1').endsWith('\r\n0\r\n\r\n')) return;
      held.resolve({
        /** Delivers it now, and gives the start of the answer. */
        async release() {
          const late = open();
          late.write(request);
          const [answer] = await once(late, 'data');
          late.destroy();
          return String(answer);
        },
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return {
    port: server.address().port,
    received: () => received,
    /** Resolves when a request with this text has come whole. */
    holdNext: (text) => new Promise((resolve) => (wanted = { text, resolve })),
  };
}
