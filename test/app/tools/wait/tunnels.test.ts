import { describe, expect, test, vi } from 'vitest';
import { waitContract } from '../../../../app/contract/wait';
import { sysdeck } from '../../../support/cli';
import { startEngine } from '../../../support/engine';
import { lacks, scratch } from '../../../support/files';
import { closedPort, listen } from './fixtures';
import { greetingAt, makeSshHost } from './ssh-host';

function startTunnels(home = undefined) {
  vi.stubEnv('XDG_RUNTIME_DIR', '');
  const shown = { tray: [], notifications: [] };
  const host = {
    notify: ({ title }) => shown.notifications.push(title),
    showInTray: (section, items) => section === 'tunnels' && (shown.tray = items),
  };
  const started = startEngine(waitContract, { host, home });
  const status = async () => (await started.api.tunnels())[0].status;
  const click = (label) => {
    const { name, input } = shown.tray[0].items.find((item) => item.label === label).call;
    return started.api[name](input);
  };
  return { ...started, shown, status, click };
}

async function makeTunnel() {
  const [host, port] = [await makeSshHost(), await closedPort()];
  await host.start();
  const tunnel = {
    id: 'a',
    on: true,
    destination: 'box',
    target: host.service,
    listen: `127.0.0.1:${port}`,
    options: host.options.join(' '),
  };
  return { host, port, tunnel };
}

describe.skipIf(lacks('sshd'))("the panel's tunnels", () => {
  test('come up, end and start with the engine, and are switched from the tray', async () => {
    const { port, tunnel } = await makeTunnel();
    const first = startTunnels();
    expect(await first.api.saveTunnel(tunnel)).toEqual({});
    await expect.poll(first.status).toMatchObject({ state: 'up' });
    expect(await greetingAt(port)).toBe('hello');
    const [{ args }] = await first.api.tunnels();
    expect((await sysdeck([...args.slice(0, 3), 'kill'], { home: first.home })).stderr).toContain(
      'the Wait panel keeps this tunnel up',
    );
    await first.engine.dispose();
    expect(await greetingAt(port)).toBe('ECONNREFUSED');

    const { shown, click } = startTunnels(first.home);
    const label = `${tunnel.listen} → ${tunnel.target} through box`;
    await expect.poll(() => shown.tray[0]?.label).toBe(`Up: ${label}`);
    await click('Turn off');
    expect([shown.tray[0].label, await greetingAt(port)]).toEqual([
      `Off: ${label}`,
      'ECONNREFUSED',
    ]);
    await click('Turn on');
    await expect.poll(() => greetingAt(port)).toBe('hello');
  });

  test('say why they are not up', async () => {
    const { host, port, tunnel } = await makeTunnel();
    const { api, shown, status, click } = startTunnels();
    host.refuseKey();
    await api.saveTunnel(tunnel);
    await expect
      .poll(status)
      .toMatchObject({ state: 'refused', detail: expect.stringContaining('Permission denied') });
    expect(shown.notifications).toEqual(['The tunnel through box was refused']);
    host.acceptKey();
    const squatter = await listen({ port });
    await click('Try now');
    await expect
      .poll(status)
      .toMatchObject({ state: 'down', detail: expect.stringContaining('Address already in use') });
    await squatter.close();
    await api.saveTunnel({ ...tunnel, target: `127.0.0.1:${await closedPort()}` });
    await expect.poll(status).toMatchObject({ state: 'up' });
    await greetingAt(port);
    await expect
      .poll(status)
      .toMatchObject({ state: 'up', detail: expect.stringContaining('Connection refused') });
  });

  test('are not saved with a mistake, which stands by its field', async () => {
    const { api } = startTunnels();
    const options = `-F ${scratch({ config: '' }).at('config')}`;
    const save = (change) =>
      api.saveTunnel({ id: 'a', on: false, destination: 'box', target: '80', options, ...change });
    expect(await save({ target: 'db' })).toEqual({ target: 'give a port, or host:port' });
    expect(await save({ listen: '70000' })).toEqual({ listen: 'give a port, or address:port' });
    expect(await save({ destination: '' })).toHaveProperty('destination');
    expect((await save({ options: `${options} -o Colour=red` })).options).toContain(
      'Bad configuration option',
    );
    expect(await api.tunnels()).toEqual([]);
    await save({});
    expect(await save({ id: 'b', target: 'localhost:80' })).toEqual({
      target: 'this tunnel is in the list already',
    });
  });
});
