import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { call, nothing } from '../../../app/contract/define';
import { createEngine } from '../../../app/engine/engine';
import { defineService } from '../../../app/platform/service';
import { scratch } from '../../support/files';

function connect() {
  vi.stubEnv('SYSDECK_HOME', scratch().dir);
  const contract = {
    name: 'toy',
    calls: { double: call(z.number()).returns(), hang: call(nothing).returns() },
    events: {},
  };
  const service = defineService(contract, () => ({
    handlers: {
      double: (number) => number * 2,
      async hang(_, { signal, progress }) {
        progress({ done: 1 });
        await once(signal, 'abort');
        return 'aborted';
      },
    },
  }));
  const received = [];
  const connection = createEngine({}, { toy: { load: async () => ({ service }) } }).connect(
    (message) => received.push(message),
  );
  const send = (name, input) =>
    connection.receive({ kind: 'call', id: 1, tool: 'toy', name, input });
  return { connection, send, last: () => received.at(-1) };
}

test.each([
  ['double', 21, { kind: 'result', output: 42 }],
  [
    'double',
    'x',
    { kind: 'failure', message: expect.stringContaining('bad input for toy.double') },
  ],
  ['constructor', 1, { kind: 'failure', message: 'toy has no call named constructor' }],
])('%s(%j) is checked against the contract', async (name, input, answer) => {
  const { send, last } = connect();
  send(name, input);
  await expect.poll(last).toMatchObject(answer);
});

test.each(['cancelled', 'left by its window'])(
  'a job reports progress, and is aborted when %s',
  async (how) => {
    const { connection, send, last } = connect();
    send('hang');
    await expect.poll(last).toMatchObject({ kind: 'progress', progress: { done: 1 } });
    if (how === 'cancelled') connection.receive({ kind: 'cancel', id: 1 });
    else connection.close();
    await expect.poll(last).toMatchObject({ output: 'aborted' });
  },
);
