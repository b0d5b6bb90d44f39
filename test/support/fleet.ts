import { afterAll, beforeAll, describe } from 'vitest';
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
