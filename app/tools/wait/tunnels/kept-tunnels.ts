import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import {
  savedTunnel,
  type SavedTunnel,
  type Tunnel,
  type TunnelForm,
  type TunnelProblems,
  type TunnelStatus,
  type waitContract,
} from '../../../contract/wait';
import { describeError } from '../../../platform/errors';
import { configDir } from '../../../platform/places';
import type { ServiceContext } from '../../../platform/service';
import { openStored } from '../../../platform/stored';
import { claim } from './claim';
import { checkForm, describeTunnel, specOf } from './form';
import { keepUp } from './keep-up';
import { TUNNELS_LINK, trayItems } from './tray';

const PACE = { retryMs: 5000, refusedMs: 300_000 };
const MAX_TUNNELS = 100;

/** Keeps one tunnel up. While a command or another window has it, this stands by to take over. */
async function keep(
  tunnel: SavedTunnel,
  signal: AbortSignal,
  onStatus: (status: TunnelStatus) => void,
) {
  const spec = specOf(tunnel);
  while (!signal.aborted) {
    const held = await claim(spec, true);
    if (held) {
      const tell = (status: TunnelStatus) =>
        [held.setStatus, onStatus].forEach((hear) => hear(status));
      await keepUp(spec, PACE, { signal, onStatus: tell, onStart: held.setSsh }).finally(
        held.release,
      );
    } else {
      onStatus({ state: 'elsewhere', since: Date.now() });
      await sleep(PACE.retryMs, undefined, { signal }).catch(() => undefined);
    }
  }
}

/** The panel's tunnels. Those that are on start with the engine. */
export async function openTunnels({
  host,
  emit,
  notify,
  report,
}: ServiceContext<typeof waitContract>) {
  const file = path.join(configDir(), 'tunnels.json');
  const stored = await openStored(
    { file, version: 1, schema: z.array(savedTunnel), initial: [] },
    report,
  );
  const running = new Map<string, { stop: () => Promise<void> }>();
  const statuses = new Map<string, TunnelStatus>();
  /** A tray with items keeps the app alive, so tunnels that were never on stay out of it. */
  let wasInUse = false;
  let inTray = '[]';

  const list = (): Tunnel[] =>
    stored.value.map((tunnel) => ({
      ...tunnel,
      ...describeTunnel(tunnel),
      status: statuses.get(tunnel.id),
    }));

  function publish() {
    emit('tunnelsChanged', null);
    const items = wasInUse ? trayItems(list()) : [];
    // Rebuilding the menu at every try would close it under the pointer.
    if (JSON.stringify(items) === inTray) return;
    inTray = JSON.stringify(items);
    host.showInTray?.('tunnels', items);
  }

  function start(tunnel: SavedTunnel) {
    const controller = new AbortController();
    function onStatus(status: TunnelStatus) {
      if (status.state === 'refused' && statuses.get(tunnel.id)?.state !== 'refused') {
        const title = `The tunnel through ${tunnel.destination} was refused`;
        notify({ title, body: status.detail ?? '', link: TUNNELS_LINK });
      }
      statuses.set(tunnel.id, status);
      publish();
    }
    wasInUse = true;
    statuses.set(tunnel.id, { state: 'connecting', since: Date.now() });
    const ended = keep(tunnel, controller.signal, onStatus).catch((error: unknown) =>
      onStatus({ state: 'down', since: Date.now(), detail: describeError(error) }),
    );
    running.set(tunnel.id, {
      async stop() {
        controller.abort();
        await ended;
        running.delete(tunnel.id);
        statuses.delete(tunnel.id);
      },
    });
  }

  /** Changes take turns, so that two quick clicks never start two ssh for one tunnel. */
  let queue = Promise.resolve();
  function change(id: string, next: (tunnel: SavedTunnel | undefined) => SavedTunnel | undefined) {
    const done = queue.then(async () => {
      const before = stored.value.find((one) => one.id === id);
      const after = next(before);
      const all = before ? stored.value : [...stored.value, ...(after ? [after] : [])];
      await running.get(id)?.stop();
      if (after?.on) start(after);
      await stored
        .set(all.flatMap((one) => (one.id === id ? (after ?? []) : one)))
        .finally(publish);
    });
    queue = done.catch(() => undefined);
    return done;
  }

  async function save({
    id,
    ...form
  }: TunnelForm & { id: string; on: boolean }): Promise<TunnelProblems> {
    const problems = await checkForm(form);
    if (Object.keys(problems).length > 0) return problems;
    const others = stored.value.filter((one) => one.id !== id);
    const nameOf = (one: TunnelForm) => `${specOf(one).forward} ${specOf(one).destination}`;
    if (others.some((one) => nameOf(one) === nameOf(form)))
      return { target: 'this tunnel is in the list already' };
    if (others.length >= MAX_TUNNELS)
      return { target: `the list holds at most ${MAX_TUNNELS} tunnels` };
    await change(id, () => ({ id, ...form }));
    return {};
  }

  stored.value.filter(({ on }) => on).forEach(start);
  if (running.size > 0) publish();

  return {
    handlers: {
      tunnels: list,
      saveTunnel: save,
      switchTunnel: ({ id, on }: { id: string; on: boolean }) =>
        change(id, (tunnel) => tunnel && { ...tunnel, on }),
      removeTunnel: ({ id }: { id: string }) => change(id, () => undefined),
    },
    async dispose() {
      await queue;
      await Promise.all([...[...running.values()].map(({ stop }) => stop()), stored.flush()]);
    },
  };
}
