import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { RemoteFollower } from '../../../../app/logs/source/ssh/remote-follower';
import { RemoteHost } from '../../../../app/logs/source/ssh/remote-host';
import { scratch } from '../../../support/files';
import { onlyPrograms } from '../../../support/log-sources';
import { line } from '../../../support/logs';

const STEPS = ['write', 'write', 'write much', 'rename', 'copytruncate', 'pack', 'look', 'restart'];

test('through any rotations, looks and restarts, each line comes once and in order', async () => {
  // The far side is a shell on this machine.
  vi.stubEnv('PATH', `${onlyPrograms({ ssh: '#!/bin/sh\nexec sh\n' }).PATH}:${process.env.PATH}`);
  // Each look must see the files as they are, not as they were a moment ago.
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (clock += 1000));
  onTestFinished(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...STEPS), { minLength: 6, maxLength: 14 }),
      async (steps) => {
        const log = scratch({ 'app.log': '' }).at('app.log');
        const host = new RemoteHost(['box']);
        let follower = new RemoteFollower(
          host,
          log,
          await RemoteFollower.start(host, log, async () => 0),
        );
        let [written, read, count] = ['', '', 0];
        function write(lines) {
          const text = Array.from({ length: lines }, () => line(count, `m${count++}`)).join('');
          fs.appendFileSync(log, text);
          written += text;
        }
        function shift() {
          for (let n = steps.length; n >= 1; n--)
            for (const end of ['', '.gz'])
              if (fs.existsSync(`${log}.${n}${end}`))
                fs.renameSync(`${log}.${n}${end}`, `${log}.${n + 1}${end}`);
        }
        const actions = {
          write: () => write(1),
          'write much': () => write(300),
          rename: () => (shift(), fs.renameSync(log, `${log}.1`), fs.writeFileSync(log, '')),
          copytruncate: () => (shift(), fs.copyFileSync(log, `${log}.1`), fs.truncateSync(log)),
          pack() {
            if (!fs.existsSync(`${log}.1`)) return;
            fs.writeFileSync(`${log}.1.gz`, zlib.gzipSync(fs.readFileSync(`${log}.1`)));
            fs.rmSync(`${log}.1`);
          },
          async look() {
            for await (const lines of follower.look()) read += lines;
            expect(read).toBe(written);
          },
          restart: () =>
            (follower = new RemoteFollower(
              host,
              log,
              JSON.parse(JSON.stringify(follower.position)),
            )),
        };
        try {
          for (const step of [...steps, 'look']) await actions[step]();
        } finally {
          await host.close();
        }
      },
    ),
    { numRuns: 40 },
  );
});
