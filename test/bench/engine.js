// A tool's calls, through a real `sysdeck serve`, without a page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import WebSocket from 'ws';
import { dataFolder, SYSDECK } from './measure.js';

export async function withEngine(tool, use) {
  const home = fs.mkdtempSync(`${dataFolder('home')}/engine-`);
  const env = { ...process.env, TZ: 'UTC', SYSDECK_HOME: home };
  const server = spawn(SYSDECK[0], [SYSDECK[1], 'serve'], { env });
  try {
    const address = new URL(String((await once(server.stdout, 'data'))[0]).trim());
    const socket = new WebSocket(`ws://${address.host}/engine?${address.hash.slice(1)}`);
    await once(socket, 'open');
    const pending = new Map();
    socket.on('message', (text) => {
      const message = JSON.parse(text);
      if (message.kind !== 'progress') pending.get(message.id)?.(message);
    });
    await use(async (name, input) => {
      const id = pending.size + 1;
      socket.send(JSON.stringify({ kind: 'call', id, tool, name, input }));
      const answer = await new Promise((resolve) => pending.set(id, resolve));
      if (answer.kind !== 'result') throw new Error(`${name}: ${answer.message}`);
      return answer.output;
    });
    socket.close();
  } finally {
    server.kill();
    await once(server, 'exit');
    fs.rmSync(home, { recursive: true });
  }
}
