// Real ClickHouse servers on loopback, for tests and benchmarks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const SAMPLES = path.resolve(import.meta.dirname, '../../samples/clickhouse');
const PATH = `${process.env.PATH}:/usr/sbin`;

export const PASSWORD = 's3cret \'"&é';
/** Beside the sample's user: one with a password, one who can only read, and two who may miss rows. */
const USERS = { ann: 'default', reader: 'reader', lax: 'lax', stuck: 'stuck' };
const PROFILES = `<default />
  <reader><readonly>1</readonly></reader>
  <lax><skip_unavailable_shards>1</skip_unavailable_shards></lax>
  <stuck><skip_unavailable_shards>1</skip_unavailable_shards><readonly>1</readonly></stuck>`;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function writeConfiguration(dir) {
  fs.copyFileSync(`${SAMPLES}/shard.xml`, `${dir}/shard.xml`);
  const users = Object.entries(USERS).map(([name, profile]) => {
    const password = name === 'ann' ? PASSWORD.replace('&', '&amp;') : '';
    return `<${name}><password>${password}</password><networks><ip>127.0.0.1</ip></networks>
      <profile>${profile}</profile><quota>default</quota></${name}>`;
  });
  const sample = fs.readFileSync(`${SAMPLES}/users.xml`, 'utf8');
  const all = sample
    .replace('<default />', PROFILES)
    .replace('<users>', () => `<users>${users.join('')}`);
  fs.writeFileSync(`${dir}/users.xml`, all);
}

function serverAt(port, launch) {
  let running;
  const server = {
    port,
    node: `127.0.0.1:${port}`,
    address: (table, user) => `clickhouse://${user ? `${user}@` : ''}${server.node}/${table}`,
    /** Runs a statement, and gives its answer without the last line end. */
    async sql(body) {
      // A benchmark blocks for so long that the server would close a kept connection unnoticed.
      const headers = { connection: 'close' };
      const answer = await fetch(`http://${server.node}/`, { method: 'POST', headers, body });
      const text = await answer.text();
      if (!answer.ok) throw new Error(text);
      return text.replace(/\n$/, '');
    },
    async start() {
      if (running) return;
      const child = launch();
      let said = '';
      child.stderr.on('data', (text) => (said = (said + text).slice(-2000)));
      running = { child, ended: once(child, 'exit') };
      while (!(await server.sql('SELECT 1').catch(() => false))) {
        if (child.exitCode !== null) throw new Error(`the server did not start: ${said}`);
        await sleep(50);
      }
    },
    async stop() {
      running?.child.kill('SIGKILL');
      await running?.ended;
      running = undefined;
    },
  };
  return server;
}

async function started(shards, dir, more) {
  async function dispose() {
    await Promise.all(shards.map((shard) => shard.stop()));
    fs.rmSync(dir, { recursive: true, force: true });
  }
  await Promise.all(shards.map((shard) => shard.start())).catch(async (error) => {
    await dispose();
    throw error;
  });
  return { ...shards[0], shards, dispose, ...more };
}

/** Two shards of the installed server, as docs/fleet.md starts them. `create` is for log-ship. */
export async function startShards() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'sysdeck-shards-'));
  writeConfiguration(dir);
  const [http1, http2, tcp1, tcp2] = await freePorts(4);
  const env = { PATH, SHARD1: tcp1, SHARD2: tcp2 };
  const shards = [
    [http1, tcp1],
    [http2, tcp2],
  ].map(([http, tcp], at) => {
    const args = [
      '--config-file=shard.xml',
      '--',
      `--path=shard${at + 1}/`,
      `--http_port=${http}`,
      `--tcp_port=${tcp}`,
    ];
    const launch = () =>
      spawn('clickhouse-server', args, { cwd: dir, env, stdio: ['ignore', 'ignore', 'pipe'] });
    return { ...serverAt(http, launch), tcpPort: tcp };
  });
  return started(shards, dir, {
    create: ['--create', '--cluster', 'fleet', '--node', shards[1].node],
  });
}

/** A current ClickHouse, from the npm package `chdb` in the folder that SYSDECK_CHDB names. */
export async function startChdb() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'sysdeck-chdb-'));
  const [port] = await freePorts(1);
  const args = [path.join(import.meta.dirname, 'chdb-server.js'), port];
  const launch = () =>
    spawn(process.execPath, args, { cwd: dir, stdio: ['ignore', 'ignore', 'pipe'] });
  return started([serverAt(port, launch)], dir, { create: ['--create'] });
}
