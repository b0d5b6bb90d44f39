// `sysdeck logs`, logtail and rules on ClickHouse tables.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { linesOf, writeRules } from '../app/tools/rules/support';
import { PASSWORD } from '../support/clickhouse.js';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, ROOT, scratch } from '../support/files';
import { onChdb, onEachServer, onShards, relay } from '../support/fleet';
import { freePort, onlyPrograms, watching } from '../support/log-sources';
import { jsonLines, line } from '../support/logs';
import { messagesIn } from '../support/rotations';

const SAMPLES = path.join(ROOT, 'samples/logs');
const logs = (...args) => sysdeck(['logs', ...args]);

async function output(...args) {
  const { status, stdout, stderr } = await logs(...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** A table that something else fills. `add` takes pairs of a second after 10:00 and a message. */
async function plainTable(fleet, name) {
  await fleet.sql(
    `CREATE TABLE default.${name} (time DateTime, message String) ENGINE = MergeTree() ORDER BY time`,
  );
  const add = (...rows) =>
    fleet.sql(
      `INSERT INTO default.${name} VALUES ${rows.map(([second, text]) => `(${1_709_632_800 + second}, '${text}')`).join()}`,
    );
  return { address: fleet.address(`default.${name}`), add };
}

onEachServer((fleet) => {
  test('a table prints what its files print', { timeout: 600_000 }, async () => {
    const { address } = await fleet.shipped(SAMPLES);
    for (const args of [
      ['--sort'],
      ['--count', '--grep', 'pool|50[34]', '--exclude', 'health'],
      [
        '--sort',
        '--csv',
        '--level',
        'warn',
        '--since',
        '2026-03-05 14:12Z',
        '--until',
        '2026-03-05 14:13Z',
      ],
      ['--sort', '--tail', '7', '--query', '/(?<=status":)50\\d/ source:orders'],
      ['--patterns', '--level', 'warn'],
      ['--sql', 'SELECT status, count(*) AS n FROM logs WHERE status >= 500 GROUP BY 1 ORDER BY 1'],
    ])
      expect(await output(...args, address), args.join(' ')).toBe(await output(...args, SAMPLES));
  });

  test('a table merges with files', async () => {
    const { at } = scratch({
      'a.log': line(1, 'ERROR a') + line(3, 'INFO c'),
      'b.log': line(2, 'INFO b'),
    });
    const sources = [(await fleet.shipped(at('a.log'))).address, at('b.log')];
    for (const sort of [[], ['--sort']])
      expect(await output('-f', '--tail', '2', ...sort, ...sources)).toBe(
        `b.log: ${line(2, 'INFO b')}a.log: ${line(3, 'INFO c')}`,
      );
    expect(await output('--count', ...sources)).toBe('3\n');
    expect(jsonLines(await output('--stats', '--json', ...sources))).toMatchObject([
      { entries: 2, levels: { error: 1 }, first: '2024-03-05T10:00:01.000Z' },
      { entries: 1 },
    ]);
  });

  test('following loses and repeats no late row', async () => {
    const { address, add } = await plainTable(fleet, 'late');
    await add([0, 'm1'], [50, 'm2'], [50, 'm2'], [2 ** 30, 'ahead']);
    const running = watching(['logs', '-F', '--tail', '3', address]);
    await running.sees('m2 m2');
    await add([60, 'm3']);
    await running.sees('m2 m2 m3');
    await add([0, 'm4'], [50, 'm2'], [60, 'm5']);
    await running.sees('m2 m2 m3 m4 m2 m5');
    await add([61, 'm6']);
    await running.sees('m2 m2 m3 m4 m2 m5 m6');
  });
});

onShards((fleet) => {
  test('only what is printed travels', async () => {
    const many = Array.from({ length: 20_000 }, (_, n) => line(n, `INFO request n=${n}`));
    const { name } = await fleet.shipped(scratch({ 'a.log': many.join('') }).at('a.log'));
    const link = await relay(fleet.port);
    const address = `clickhouse://127.0.0.1:${link.port}/${name}`;
    expect(await output('--count', '--query', 'n>=5000 /request/', address)).toBe('15000\n');
    expect(await output('--tail', '2', '--query', 'n<100', address)).toBe(many[98] + many[99]);
    expect(link.received()).toBeLessThan(20_000);
    expect(await output(address)).toBe(many.join(''));
  });

  test('a rule goes on from its position, also for entries of long ago', async () => {
    const { at, dir } = scratch({ 'a.log': line(100, 'ERROR m1') });
    const { address } = await fleet.shipped(at('a.log'));
    const when = { kind: 'log', files: [address], filter: 'level:error source:a.log' };
    const run = { kind: 'run', command: 'echo "$SYSDECK_TEXT" >> acted' };
    writeRules(dir, [{ name: 'Errors', when, limit: 'none', do: [run] }]);
    const acted = (messages) =>
      expect.poll(() => messagesIn(linesOf(at('acted')).join(' '))).toBe(messages);
    const add = (text) => (fs.appendFileSync(at('a.log'), text), fleet.ship(address, at('a.log')));

    const first = startSysdeck(['rules', 'run'], { home: dir });
    await expect.poll(first.stderr).toContain('Following');
    await add(line(101, 'ERROR m2') + line(102, 'INFO m3'));
    await acted('m2');
    first.child.kill();
    await first.status;
    await add(line(-90_000, 'ERROR m4'));
    startSysdeck(['rules', 'run'], { home: dir });
    await acted('m2 m4');
    await add(line(103, 'ERROR m5'));
    await acted('m2 m4 m5');
  });

  test('a shard that is down is named, and following waits for it', async () => {
    const { at } = scratch({ 'a.log': line(1, 'm1') + line(2, 'm2') });
    const { address, name } = await fleet.shipped(at('a.log'));
    const running = watching(['logs', '-F', address]);
    await running.sees('m1 m2');
    const down = `the shard at 127.0.0.1:${fleet.shards[1].tcpPort} is down`;
    await fleet.shards[1].stop();
    onTestFinished(() => fleet.shards[1].start());
    for (const args of [
      [address],
      ['--count', address, at('a.log')],
      ['--count', fleet.address(name, 'lax')],
      ['--sql', 'SELECT count() FROM logs', address],
    ])
      expect(await logs(...args)).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringContaining(down),
      });
    expect((await logs('--count', fleet.address(name, 'stuck'))).stderr).toContain(
      'skip_unavailable_shards = 1',
    );
    await expect.poll(running.stderr).toContain(down);
    await fleet.shards[1].start();
    fs.appendFileSync(at('a.log'), line(3, 'm3'));
    await fleet.ship(address, at('a.log'));
    await running.sees('m1 m2 m3');
  });

  test('SQL only reads, finds a rare field, and stops on the server when it is cancelled', async () => {
    const many = Array.from({ length: 3000 }, (_, n) =>
      line(n, n === 1 ? 'INFO rare=1.5s' : `INFO it's\ta\\b`),
    );
    const { address, name } = await fleet.shipped(scratch({ 'a.log': many.join('') }).at('a.log'));
    const sql = (query, ...more) => logs('--sql', query, ...more, address);
    expect(
      (await sql('SELECT sum(rare) AS ms, max(message) AS text FROM logs l;', '--json')).stdout,
    ).toBe('{"ms":1500,"text":"rare=1.5s"}\n');
    expect(
      jsonLines(
        (await sql(`SELECT substring(text, 31) AS said FROM ${name} WHERE line = 1`, '--json'))
          .stdout,
      ),
    ).toEqual([{ said: "it's\ta\\b" }]);
    expect((await sql('DESCRIBE logs')).stdout).toMatch(/^pattern +String/m);
    for (const query of [
      `DROP TABLE ${name}`,
      `SELECT 1; DROP TABLE ${name}`,
      'KILL QUERY WHERE 1',
      'SELECT * FROM numbers(1)',
      'SELECT throwIf(line = 3000) FROM logs',
    ])
      expect(await sql(query), query).toMatchObject({ status: 1, stdout: '' });
    expect((await sql(`SELECT count() FROM ${name}`, '--level', 'error')).stderr).toContain(
      'a filter applies to the table logs',
    );
    expect((await sql('SELECT 1', SAMPLES)).stderr).toContain('must be the only source');
    expect(
      await output(
        '--sql',
        'SELECT count() AS n FROM logs',
        '--csv',
        fleet.address(name, 'reader'),
      ),
    ).toBe('n\n3000\n');

    const endless = startSysdeck([
      'logs',
      '--sql',
      'SELECT count() AS endless FROM system.numbers WHERE sleep(0.05) = 0',
      address,
    ]);
    const running = () =>
      fleet.sql("SELECT count() FROM system.processes WHERE query LIKE 'SELECT count() AS end%'");
    await expect.poll(running).toBe('1');
    endless.child.kill('SIGINT');
    expect(await endless.status).toBe(130);
    await expect.poll(running).toBe('0');
  });

  test('a password comes from the environment, a file or the keychain, and is never repeated', async () => {
    const { add } = await plainTable(fleet, 'guarded');
    await add([0, 'm1']);
    const address = fleet.address('default.guarded', 'ann');
    const account = `ann@${fleet.node}`;
    const { at } = scratch({
      secret: Buffer.from(`\ufeff${PASSWORD}\r\n`, 'utf16le'),
      'home/clickhouse-passwords': `ann@elsewhere:1 no\n${account} ${PASSWORD}\n`,
      key: PASSWORD,
    });
    const keychain = `#!/bin/sh\n[ "$*" = "lookup service sysdeck-clickhouse account ${account}" ] && /bin/cat ${at('key')}\n`;
    for (const options of [
      { env: { CLICKHOUSE_PASSWORD: PASSWORD } },
      { env: { CLICKHOUSE_PASSWORD_FILE: at('secret') } },
      { home: at('home') },
      { env: onlyPrograms({ 'secret-tool': keychain }) },
    ])
      expect(await sysdeck(['logs', address], options)).toMatchObject({
        stdout: 'm1\n',
        stderr: '',
      });

    const wrong = await sysdeck(['logs', address], { env: { CLICKHOUSE_PASSWORD: 'hunter2' } });
    expect(wrong.stderr).toContain(`the login as ${account} was refused`);
    const written = fleet.address('default.guarded', 'ann:hunter2');
    for (const args of [
      ['logs', written],
      ['logs', '--stats', `${address}?password=hunter2`],
      ['log-ship', written, '-'],
      ['logtail', '--print', written],
    ]) {
      const { status, stderr } = await sysdeck(args);
      expect([status, stderr + wrong.stderr]).toEqual([2, expect.not.stringContaining('hunter2')]);
    }
  });

  test.skipIf(lacks('openssl'))('clickhouses:// checks the certificate', async () => {
    const { at, dir } = scratch();
    const subject = [
      '-subj',
      '/CN=db',
      '-addext',
      'subjectAltName=IP:127.0.0.1',
      '-keyout',
      'key',
      '-out',
      'cert',
    ];
    execFileSync('openssl', ['req', '-x509', '-newkey', 'ed25519', '-nodes', ...subject], {
      cwd: dir,
      stdio: 'ignore',
    });
    const server = tls.createServer(
      { key: fs.readFileSync(at('key')), cert: fs.readFileSync(at('cert')) },
      (socket) => {
        socket
          .on('error', () => {})
          .pipe(net.connect(fleet.port, '127.0.0.1'))
          .pipe(socket);
      },
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    await (await plainTable(fleet, 'secure')).add([0, 'm1']);
    const args = ['logs', `clickhouses://127.0.0.1:${server.address().port}/default.secure`];
    expect(await sysdeck(args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/self.signed/),
    });
    expect(await sysdeck(args, { env: { SSL_CERT_FILE: at('cert') } })).toMatchObject({
      status: 0,
      stdout: 'm1\n',
    });
  });

  test('a table is read by the columns that the address names, and a mistake is named', async () => {
    await fleet.sql(`CREATE TABLE default.odd (ms UInt64, seq UInt8, sev Nullable(UInt8), \`what's\` String, node String,
      code UInt16, tags Nested(key String, value String)) ENGINE = MergeTree() ORDER BY ms`);
    await fleet.sql(`INSERT INTO default.odd VALUES (1709632800250, 2, 3, 'second', 'web1', 503, ['zone'], ['b']),
      (1709632800250, 1, NULL, 'first', 'web2', 200, [], [])`);
    const address = fleet.address(
      "default.odd?time=ms&text=what's&level=sev&host=node&order=seq&fields=code,tags",
    );
    expect(jsonLines(await output('--json', address))).toMatchObject([
      { time: '2024-03-05T10:00:00.250Z', level: null, text: 'first' },
      { level: 'error', text: 'second', fields: { host: 'web1', code: '503', zone: 'b' } },
    ]);
    expect(
      await output('--query', 'code>=500 zone=b host=web1', '--since', '2024-03-05 10:00', address),
    ).toBe('second\n');
    for (const [wrong, said] of [
      [
        fleet.address('default.odd'),
        'name its columns, as in ?time=COLUMN&text=COLUMN; it has ms, seq',
      ],
      [fleet.address('default.odd?time=at&text=node'), 'there is no column "at"'],
      [fleet.address('default.odd?when=ms'), '"when" is not an option'],
      [fleet.address('default.none'), "Table default.none doesn't exist"],
      [fleet.address('odd'), 'write the address as'],
      [`clickhouse://127.0.0.1:${fleet.tcpPort}/default.odd`, 'give its HTTP port'],
      [`clickhouse://127.0.0.1:${await freePort()}/default.odd`, 'connection refused'],
    ])
      expect(await logs('--count', wrong)).toMatchObject({
        stdout: '',
        stderr: expect.stringContaining(said),
      });
  });
});

onChdb((fleet) => {
  test("OpenTelemetry's table is read with no set-up", async () => {
    const attributes = 'Map(LowCardinality(String), String)';
    await fleet.sql(`CREATE TABLE default.otel_logs (Timestamp DateTime64(9), TimestampTime DateTime DEFAULT toDateTime(Timestamp),
      TraceId String, SeverityText LowCardinality(String), SeverityNumber UInt8, ServiceName LowCardinality(String), Body String,
      ResourceAttributes ${attributes}, LogAttributes ${attributes})
      ENGINE = MergeTree PARTITION BY toDate(TimestampTime) ORDER BY (ServiceName, TimestampTime, Timestamp)`);
    await fleet.sql(`INSERT INTO default.otel_logs (* EXCEPT TimestampTime) VALUES
      (toDateTime64('2024-03-05 10:00:00.000000002', 9, 'UTC'), 'ab', '', 17, 'cart', '100% full', {'host.name': 'web1'}, {'http.status': '503'}),
      (toDateTime64('2024-03-05 10:00:00.000000001', 9, 'UTC'), '', 'Info', 0, 'shop', 'paid status=200', {}, {})`);
    const address = fleet.address('default.otel_logs');
    expect(await output(address)).toBe(
      '2024-03-05T10:00:00.000000Z INFO shop: paid status=200\n2024-03-05T10:00:00.000000Z ERROR cart: 100% full\n',
    );
    expect(jsonLines(await output('--json', '--tail', '1', address))).toMatchObject([
      {
        source: 'cart',
        exactTime: '2024-03-05T10:00:00.000000002Z',
        fields: { TraceId: 'ab', 'host.name': 'web1' },
      },
    ]);
    const counts = {
      'status>=500': 1,
      'status>=200': 2,
      'host.name=web1 0%': 1,
      'source:shop /^paid/': 1,
      'level:error _': 0,
    };
    for (const [query, count] of Object.entries(counts))
      expect(
        await output('--count', '--since', '2024-03-05 10:00', '--query', query, address),
        query,
      ).toBe(`${count}\n`);
    const sql = 'SELECT ServiceName, host, status FROM logs ORDER BY time DESC';
    expect(await output('--sql', sql, '--csv', address)).toBe(
      'ServiceName,host,status\ncart,web1,503\nshop,"",\n',
    );
  });
});

test('a password in the address of a rule is not listed', async () => {
  const when = { kind: 'log', files: ['clickhouse://ann:hunter2@127.0.0.1:1/a.b'] };
  const rules = JSON.stringify({
    version: 1,
    rules: [{ name: 'Errors', when, do: [{ kind: 'notify' }] }],
  });
  const { stdout, stderr } = await sysdeck(['rules', 'list'], {
    home: scratch({ 'rules.yaml': rules }).dir,
  });
  expect(stdout).toContain('in clickhouse://…');
  expect(stdout + stderr).not.toContain('hunter2');
});
