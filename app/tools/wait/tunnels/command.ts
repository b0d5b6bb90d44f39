import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { Failure, UsageError } from '../../../platform/errors';
import { startInTerminal, statusOf, stopGroup } from '../../../platform/processes';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { describeDelay, parseDelay } from '../delays';
import { allKeepers, claim, keeperOf } from './claim';
import { waitForServer, type Pace } from './keep-up';
import { checkTunnel, sshCommand, type TunnelSpec } from './ssh-command';
import type { Order, Receipt } from './tunnel.worker';

interface Options {
  once?: boolean;
  tping?: boolean;
  reverse?: boolean;
  interval?: number;
  kill?: boolean;
  list?: boolean;
}

const RETRY_MS = 5000;
const END_WITHIN_MS = 15_000;

async function list(): Promise<void> {
  for (const { forward, destination, status } of await allKeepers()) {
    const state =
      status?.state === 'up' ? `up for ${describeDelay(Date.now() - status.since)}` : status?.state;
    await print(
      `${forward} ${destination}: ${state ?? 'running'}${status?.detail ? ` (${status.detail})` : ''}\n`,
    );
  }
}

async function kill(spec: TunnelSpec): Promise<void> {
  const keeper = await keeperOf(spec);
  if (!keeper) throw new Failure(`no tunnel ${spec.forward} to ${spec.destination} is running`);
  if (keeper.inWindow) throw new Failure('the Wait panel keeps this tunnel up; turn it off there');
  // Windows has no signal on which the keeper could end its ssh.
  if (process.platform === 'win32') await stopGroup(keeper.pid);
  else process.kill(keeper.pid);
  const deadline = performance.now() + END_WITHIN_MS;
  while ((await keeperOf(spec))?.pid === keeper.pid) {
    if (performance.now() > deadline) throw new Failure(`process ${keeper.pid} does not end`);
    await sleep(30);
  }
}

async function runOnce(spec: TunnelSpec, server: Pace['server']): Promise<void> {
  const held = await claim(spec, false);
  if (!held) {
    warn('this tunnel is running already');
    return;
  }
  try {
    if (server) await waitForServer(server);
    process.exitCode = await statusOf(
      startInTerminal(sshCommand(spec), ['ignore', 'inherit', 'inherit']),
    );
  } finally {
    await held.release();
  }
}

async function startInBackground(order: Order): Promise<void> {
  const child = fork(path.join(DIST_DIR, 'tunnel.worker.cjs'), {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    execArgv: [],
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.send(order);
  const [{ problem }] = (await Promise.race([
    once(child, 'message'),
    once(child, 'disconnect').then(() => [{ problem: 'the background process ended at once' }]),
  ])) as [Receipt];
  if (child.connected) child.disconnect();
  child.unref();
  if (problem) throw new Failure(problem);
}

async function sshTunnel(
  forward: string | undefined,
  destination: string | undefined,
  rest: string[],
  options: Options,
): Promise<void> {
  if (options.list) return list();
  if (!forward || !destination)
    throw new UsageError('give FORWARD and DEST; see sysdeck ssh-tunnel --help');
  const sshOptions = rest[0] === '--' ? rest.slice(1) : rest;
  const spec = { forward, destination, sshOptions, reverse: options.reverse ?? false };
  if (options.kill || rest.at(-1) === 'kill' || rest.join() === '-k') return kill(spec);
  const found = await checkTunnel(spec);
  if (options.tping && !found) warn('-t has no effect, since ssh goes through a proxy');
  const server = options.tping ? found : undefined;
  if (options.once) return runOnce(spec, server);
  const retryMs = options.interval ?? RETRY_MS;
  return startInBackground({ spec, pace: { retryMs, refusedMs: retryMs, server } });
}

export function define(command: Command): void {
  command
    .argument('[FORWARD]', "what ssh's -L takes: [ADDRESS:]PORT:HOST:PORT")
    .argument('[DEST]', 'the SSH host, as [user@]host')
    .argument('[SSH_OPTIONS...]', 'more options for ssh, or the word "kill"')
    .option('-1, --once', 'run ssh once, in the foreground, with its messages')
    .option('-t, --tping', "wait for DEST's port before each try")
    .option('-r, --reverse', "forward a port of DEST to here, as ssh's -R does")
    .option(
      '-i, --interval <TIME>',
      'pause this long after each exit of ssh (default: 5)',
      parseDelay,
    )
    .option('-k, --kill', 'end the tunnel; exit 1 if none runs')
    .option('-l, --list', 'list the tunnels that are kept up, with their state')
    .passThroughOptions()
    .action(sshTunnel);
  addExamples(command, [
    ['ssh-tunnel 5432:db:5432 admin@gate', 'Keep a database behind a gateway within reach'],
    ['ssh-tunnel -r 8080:localhost:3000 box -p 2222', 'Offer a local port on another machine'],
    ['ssh-tunnel -1 5432:db:5432 admin@gate', 'See why it does not come up'],
    ['ssh-tunnel 5432:db:5432 admin@gate kill', 'End it'],
  ]);
}
