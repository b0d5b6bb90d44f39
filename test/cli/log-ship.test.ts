import fs from 'node:fs';
import zlib from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { unrotated } from '../../app/logs/sink/ship/identity';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';
import { onChdb, onEachServer, onShards, relay } from '../support/fleet';
import { jsonLines, line } from '../support/logs';

const lines = (from, to) =>
  Array.from({ length: to - from }, (_, n) => line(from + n, `INFO entry n=${from + n}`)).join('');
const read = async (...args) => (await sysdeck(['logs', ...args])).stdout;

test('a log keeps its name through rotation, and two logs do not share one', () => {
  const same = [
    'a.log.1',
    'a.log.2.gz',
    'a.log-20240305',
    'a.log.gz',
    'a.log.2024-03-05',
    'a.log.old',
  ];
  expect(new Set(same.map((name) => unrotated(`/l/${name}`)))).toEqual(new Set(['/l/a.log']));
  expect(unrotated('/l/syslog.3.gz')).toBe('/l/syslog');
  for (const name of [
    '/l/worker-1',
    '/l/worker-1.log',
    '/l/10.0.0.1',
    '/l/a.log.d/b',
    '/l/a.log.web1',
  ])
    expect(unrotated(name)).toBe(name);
});

onEachServer((fleet) => {
  const count = (name) => fleet.sql(`SELECT count() FROM ${name}`);

  test('what is sent again is stored once, though the log grew and was rotated', async () => {
    const twice = line(200, 'WARN twice').repeat(2);
    const { at, dir } = scratch({ 'app.log': lines(0, 200) + twice, 'bare.txt': 'up\nup\n' });
    const { name, address } = await fleet.shipped(dir);
    expect(await count(name)).toBe('204');
    fs.writeFileSync(at('app.log.1.gz'), zlib.gzipSync(lines(0, 200) + twice + lines(201, 210)));
    fs.writeFileSync(at('app.log'), lines(210, 220));
    fs.appendFileSync(at('bare.txt'), 'up\n');
    await Promise.all([fleet.ship(address, dir), fleet.ship(...fleet.create, address, dir)]);
    expect(await count(name)).toBe('224');
    expect(await read(address)).toBe(`${lines(0, 200)}${twice}${lines(201, 220)}up\nup\nup\n`);
    await fleet.ship('--host', 'other', address, at('app.log'));
    expect(await read('--count', '--query', 'host=other', address)).toBe('10\n');
  });

  test('an entry of any source comes back with its time, level, text and fields', async () => {
    const docker = (log, time) => `${JSON.stringify({ log, stream: 'stderr', time })}\n`;
    const { dir } = scratch({
      'a.log': `1969-12-31T23:59:59Z INFO early\n2024-03-05T10:00:00.123456789Z \x1b[31mERROR\x1b[0m it's \\ \0 ${'é'.repeat(200)}\n  at A.b(A.java:1)\n`,
      'b.csv':
        'time,level,host,message\r\n2024-03-05T10:00:01Z,warn,db1,"a, b"\r\n2024-03-05T10:00:02Z,info,db2,c\r\n',
      'c.log': docker('panic: no way code=7\n', '2024-03-05T10:00:03.5Z'),
    });
    const { address } = await fleet.shipped('--host', 'web1', dir);
    const fromFiles = jsonLines(await read('--json', dir));
    expect(fromFiles).toHaveLength(5);
    expect(jsonLines(await read('--json', address))).toEqual(
      fromFiles.map((entry) => ({ ...entry, fields: { host: 'web1', ...entry.fields } })),
    );
  });
});

onShards((fleet) => {
  const count = (name) => fleet.sql(`SELECT count() FROM ${name}`);

  test('one file spreads over the shards, and can be read through each', async () => {
    const { name } = await fleet.shipped(scratch({ 'a.log': lines(0, 1000) }).at('a.log'));
    for (const shard of fleet.shards) {
      expect(Number(await shard.sql(`SELECT count() FROM ${name}_local`))).toBeGreaterThan(400);
      expect(await read('--count', shard.address(name))).toBe('1000\n');
    }
  });

  test('an insert that arrives after its timeout, or after a kill, stores nothing twice', async () => {
    const { at } = scratch({ 'a.log': lines(0, 500), 'b.log': lines(0, 300) });
    const { name, address } = await fleet.shipped();
    const link = await relay(fleet.port);
    const relayed = `clickhouse://127.0.0.1:${link.port}/${name}`;

    let held = link.holdNext('query=INSERT');
    const timedOut = await sysdeck(['log-ship', '--timeout', '2s', relayed, at('a.log')]);
    expect(timedOut).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no answer in 2 s; waiting'),
    });
    expect(await (await held).release()).toContain('200 OK');
    expect(await count(name)).toBe('500');

    held = link.holdNext('query=INSERT');
    const killed = startSysdeck(['log-ship', relayed, at('b.log')]);
    const { release } = await held;
    killed.child.kill('SIGKILL');
    await Promise.all([fleet.ship(address, at('b.log')), release()]);
    expect(await count(name)).toBe('800');
  });

  test('with -F it waits through an outage, and Ctrl+C stores what was read', async () => {
    const { at } = scratch({ 'a.log': lines(0, 100) });
    const { name, address } = await fleet.shipped();
    const running = startSysdeck(['log-ship', '-F', address, at('a.log')]);
    await expect.poll(() => count(name)).toBe('100');
    for (const [round, shard] of fleet.shards.toReversed().entries()) {
      await shard.stop();
      onTestFinished(() => shard.start());
      fs.appendFileSync(at('a.log'), lines(100 * (round + 1), 100 * (round + 2)));
      await expect
        .poll(running.stderr)
        .toContain(round === 0 ? `${shard.tcpPort} is down; waiting` : 'cannot reach');
      await shard.start();
      await expect.poll(() => count(name)).toBe(String(100 * (round + 2)));
    }
    running.child.kill('SIGINT');
    expect(await running.status).toBe(0);
    expect(await read(address)).toBe(lines(0, 300));
  });

  test('a mistake is named', async () => {
    const { at } = scratch({ 'a.log': lines(0, 3) });
    await fleet.sql('CREATE TABLE default.mine (n UInt8) ENGINE = Log');
    const table = fleet.address('logs.wrong');
    for (const [args, status, said] of [
      [[table, at('a.log')], 1, 'there is no table logs.wrong; --create makes it'],
      [['--create', fleet.address('default.mine'), at('a.log')], 1, 'other columns'],
      [['--create', '--cluster', 'nope', table], 1, 'has no cluster "nope"; it has fleet'],
      [
        ['--create', '--cluster', 'fleet', fleet.address('logs.half'), at('a.log')],
        1,
        `127.0.0.1:${fleet.shards[1].tcpPort}`,
      ],
      [['--cluster', 'fleet', table], 2, '--cluster needs --create'],
      [[at('a.log'), table], 2, 'name the table first'],
      [
        ['--create', '--retention', '30d', fleet.address('logs.kept'), at('a.log'), at('none')],
        1,
        /has no retention[^]*none: no such file/,
      ],
    ])
      expect(await sysdeck(['log-ship', ...args])).toMatchObject({
        status,
        stderr: expect.stringMatching(said),
      });
    expect(await count('logs.kept')).toBe('3');
  });
});

onChdb((fleet) => {
  test('a current server gets a text index and a retention', async () => {
    const now = (Date.now() - Date.UTC(2024, 2, 5, 10)) / 1000;
    const { at } = scratch({ 'a.log': line(0, 'INFO old') + line(now, 'INFO fresh') });
    const { name, address } = await fleet.shipped('--retention', '30d', at('a.log'));
    await fleet.sql(`OPTIMIZE TABLE ${name} FINAL`);
    expect(await read(address)).toBe(line(now, 'INFO fresh'));
    const plan = await fleet.sql(
      `EXPLAIN indexes = 1 SELECT count() FROM ${name} WHERE lower(text) LIKE '%missing%'`,
    );
    expect(plan).toMatch(/Name: words[^]*Granules: 0\//);
  });
});
