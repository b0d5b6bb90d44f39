import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { startSysdeck, SYSDECK, sysdeck } from '../support/cli';
import { hasShared, scratch, SHARED } from '../support/files';
import { jsonLines, line } from '../support/logs';
import { A, B, logs, PAIR, tags } from './logs-support';

describe('merging', () => {
  test('entries interleave whole, and ties keep the order of the arguments', async () => {
    const merged = await logs(PAIR, 'a.log', 'b.log');
    expect(merged).toMatchObject({ status: 0, stderr: '' });
    expect(merged.stdout).toBe(
      line(1, 'INFO a1') +
        line(2, 'INFO b2') +
        line(3, 'ERROR a3\n  at trace') +
        line(3, 'DEBUG b3') +
        line(5, 'WARN a5') +
        line(6, 'INFO b6'),
    );
    expect(tags(await logs(PAIR, 'b.log', 'a.log'))).toBe('a1 b2 b3 a3 a5 b6');
  });

  test('order is by instant, to the microsecond, across layouts and offsets', async () => {
    const files = {
      iso: '2024-03-05T12:00:00.000003+02:00 a3\n',
      epoch: '1709632800000002 b2\n',
      json: '{"ts":"2024-03-05T10:00:00.000001Z","msg":"c1"}\n',
    };
    expect(tags(await logs(files, 'iso', 'epoch', 'json'))).toBe('c1 b2 a3');
  });

  test('a late line keeps its place and its time, unless --sort is given', async () => {
    const files = {
      a: line(5, 'a5') + line(1, 'a1') + line(7, 'a7'),
      b: line(1, 'b1') + line(6, 'b6'),
    };
    expect(tags(await logs(files, 'a', 'b'))).toBe('b1 a5 a1 b6 a7');
    expect(jsonLines((await logs(files, '--json', 'a')).stdout)[1].time).toBe(
      '2024-03-05T10:00:01.000Z',
    );
    expect(tags(await logs(files, '--sort', 'a', 'b'))).toBe('a1 b1 a5 b6 a7');
  });

  test.each([[[]], [['--sort']]])(
    "a header comes just before its file's first entry %j",
    async (flags) => {
      const { stdout } = await logs({ a: A, b: `# h0\n\n${B}` }, '--json', ...flags, 'a', 'b');
      expect(jsonLines(stdout).slice(0, 4)).toMatchObject([
        {
          time: '2024-03-05T10:00:01.000Z',
          source: 'a',
          line: 1,
          level: 'info',
          text: line(1, 'INFO a1').trim(),
        },
        { time: null, source: 'b', line: 1, level: null, text: '# h0\n' },
        {
          time: '2024-03-05T10:00:02.000Z',
          source: 'b',
          line: 3,
          level: 'info',
          text: line(2, 'INFO b2').trim(),
        },
        {
          time: '2024-03-05T10:00:03.000Z',
          source: 'a',
          line: 2,
          level: 'error',
          text: line(3, 'ERROR a3\n  at trace').trim(),
        },
      ]);
    },
  );

  test('a file without timestamps is shown, with a notice', async () => {
    const result = await logs({ a: A, notes: 'n2\nn1\n' }, 'a', 'notes');
    expect(tags(result)).toBe('n2 n1 a1 a3 a5');
    expect(result).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('notes: no timestamps'),
    });
  });

  test('files of many chunks merge as a model of the rules says, streamed and indexed', async () => {
    const entry = fc.record({
      step: fc.integer({ min: -2, max: 3 }),
      trace: fc.constantFrom(0, 0, 0, 1, 9000),
      width: fc.constantFrom(1, 50, 70_000),
    });
    const sets = fc.array(fc.array(entry, { minLength: 1, maxLength: 50, size: 'max' }), {
      minLength: 2,
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(sets, async (plans) => {
        const entries = plans.flatMap((plan, file) => {
          let [time, key] = [0, -Infinity];
          return plan.map(({ step, trace, width }, at) => {
            key = Math.max(key, (time += step));
            return {
              file,
              time,
              key,
              text: line(time, `${file}/${at} ${'x'.repeat(width)}${'\n  at frame'.repeat(trace)}`),
            };
          });
        });
        const join = (list) => list.map(({ text }) => text).join('');
        const files = Object.fromEntries(
          plans.map((_, at) => [at, join(entries.filter(({ file }) => file === at))]),
        );
        const [streamed, sorted] = await Promise.all([
          logs(files, ...Object.keys(files)),
          logs(files, '--sort', ...Object.keys(files)),
        ]);
        expect(streamed.stdout === join(entries.toSorted((a, b) => a.key - b.key))).toBe(true);
        expect(sorted.stdout === join(entries.toSorted((a, b) => a.time - b.time))).toBe(true);
      }),
      { numRuns: 6, endOnFailure: true },
    );
  });

  test.skipIf(!hasShared)(
    'every shared log gives its expected time, and all its lines',
    async () => {
      const folder = path.join(SHARED, 'logs');
      const expected = fs
        .readFileSync(path.join(folder, 'expected.tsv'), 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split('\t'));
      const args = [
        'logs',
        '--tz',
        'UTC',
        '--year',
        '2024',
        '--json',
        ...expected.map(([file]) => file),
      ];
      const entries = jsonLines((await sysdeck(args, { cwd: folder })).stdout);
      expect(expected).toHaveLength(25);
      for (const [file, time] of expected) {
        const own = entries.filter(({ source }) => source === file);
        expect([file, own[0].time]).toEqual([file, time]);
        expect(own.map(({ text }) => text).join('\n')).toBe(
          fs
            .readFileSync(path.join(folder, file), 'utf8')
            .replaceAll('\r\n', '\n')
            .replace(/\n$/, ''),
        );
      }
    },
  );
});

describe("liac's flags", () => {
  test('-k orders by a field as text, and prints a line without it at once', async () => {
    const files = { a: 'x 10 a1\nbare\nx 9 a2\n', b: 'y 2 b1\n' };
    expect((await logs(files, '-k', '2', 'a', 'b')).stdout).toBe('x 10 a1\nbare\ny 2 b1\nx 9 a2\n');
  });

  test('without any timestamps it acts as -k 1', async () => {
    expect((await logs({ a: 'ant\ncat\n', b: 'bee\ndog\n' }, 'a', 'b')).stdout).toBe(
      'ant\nbee\ncat\ndog\n',
    );
  });

  test('-f puts the distinguishing part of the name before every line', async () => {
    const { stdout } = await logs(
      { 'app-web.log': A, 'app-db.log': B },
      '-f',
      'app-web.log',
      'app-db.log',
    );
    expect(stdout.split('\n').slice(1, 4)).toEqual([
      `db: ${line(2, 'INFO b2').trim()}`,
      `web: ${line(3, 'ERROR a3').trim()}`,
      'web:   at trace',
    ]);
  });

  test('-c gives each file a colour, and -s another choice of them', async () => {
    const colors = async (...flags) =>
      (await logs(PAIR, '-c', ...flags, 'a.log', 'b.log')).stdout
        .split('\n', 3)
        .map((one) => one.slice(0, 5));
    const [first, second, third] = await colors();
    expect([first, first === second, third]).toEqual(['\x1b[36m', false, first]);
    expect(await colors('-s', 'one')).toEqual(await colors('-s', 'one'));
    expect(await colors('-s', 'one')).not.toEqual(await colors('-s', 'two'));
  });

  test('the alias and a link named after it work', () => {
    const { at } = scratch({ 'a.log': A });
    fs.symlinkSync(SYSDECK, at('liac'));
    expect(execFileSync(at('liac'), ['-n', '-l', at('a.log')], { encoding: 'utf8' })).toBe(A);
  });
});

describe.each([[[]], [['--sort']]])('selecting %j', (flags) => {
  test.each([
    [['--grep', 'at trace'], 'a3'],
    [['--grep', '(?i)B[23]', '--exclude', 'DEBUG'], 'b2'],
    [['--query', 'source:b -b3'], 'b2 b6'],
    [['--level', 'warn'], 'a3 a5'],
    [['--level', '=debug'], 'b3'],
    [['--since', '2024-03-05 10:00:03', '--until', '2024-03-05T11:00:05+01:00'], 'a3 b3 a5'],
    [['--tz', 'Europe/Berlin', '--since', '2024-03-05 11:00:05'], 'a5 b6'],
    [['--since', '2h'], ''],
    [['--until', '2024-03-06'], 'a1 b2 a3 b3 a5 b6'],
    [['--tail', '2'], 'a5 b6'],
    [['--tail', '0'], ''],
    [['--offset', 'b.log=-1.5s'], 'b2 a1 b3 a3 b6 a5'],
  ])('%j', async (args, expected) => {
    expect(tags(await logs(PAIR, ...flags, ...args, 'a.log', 'b.log'))).toBe(expected);
  });

  test('the line on which a regex runs away is named and skipped', async () => {
    const files = { a: line(1, `${'a'.repeat(60)}!`) + line(2, 'aaa') };
    expect(await logs(files, ...flags, '--grep', '(a+)+$', 'a')).toMatchObject({
      status: 1,
      stdout: line(2, 'aaa'),
      stderr: expect.stringMatching(/^sysdeck: .*a: line 1 was skipped because the regex.*\n$/),
    });
  });
});

describe('reports', () => {
  test('--count counts entries, not lines', async () => {
    expect((await logs(PAIR, '--count', 'a.log', 'b.log')).stdout).toBe('6\n');
    expect((await logs(PAIR, '--count', '--grep', 'a3|trace', 'a.log', 'b.log')).stdout).toBe(
      '1\n',
    );
  });

  test.each([
    [[], () => true],
    [['--grep', 'needle.*retry'], (text) => /needle.*retry/.test(text.replace('\x1b[1m', ''))],
    [
      ['--query', 'frame -needle'],
      (text) => text.includes('frame') && !/needle|nee\S+dle/.test(text),
    ],
    [['--level', 'error'], (text) => text.includes('ERROR')],
  ])(
    '--count %j agrees with a plain search where a file is cut into ranges',
    async (flags, passes) => {
      const frames = (n) => '\n  at frame'.repeat(n % 9001 === 0 ? 60_000 : n % 3);
      const tail = (n) =>
        ['', ' needle, retry', ' nee\x1b[1mdle retry', ' retry needle'][n % 97] ?? '';
      const entries = [
        'header: needle retry\n\n',
        ...Array.from({ length: 200_000 }, (_, n) =>
          line(n, `${n % 5 ? 'INFO' : 'ERROR'} ${'x'.repeat(50)}${frames(n)}${tail(n)}`),
        ),
      ];
      const { stdout } = await logs(
        { big: entries.join('').trimEnd() },
        '--count',
        ...flags,
        'big',
      );
      expect(Number(stdout)).toBe(entries.filter(passes).length);
    },
  );

  test('--stats gives entries, levels and time span', async () => {
    const [stats] = jsonLines((await logs(PAIR, '--stats', '--json', 'a.log')).stdout);
    expect(stats).toMatchObject({
      source: 'a.log',
      entries: 3,
      levels: { info: 1, warn: 1, error: 1 },
      first: '2024-03-05T10:00:01.000Z',
      last: '2024-03-05T10:00:05.000Z',
    });
    expect((await logs(PAIR, '--stats', 'a.log')).stdout).toMatch(
      /^source +entries +error +warn +info +first.*\na\.log +3 +1 +1 +1 +2024/,
    );
  });

  test('--patterns masks numbers and names', async () => {
    const text =
      ['ann', 'bo', 'cy']
        .map((name, at) => line(at, `INFO user ${name} signed in from 10.0.0.${at}:80`))
        .join('') + line(9, 'ERROR disk 2 is full');
    expect(jsonLines((await logs({ text }, '--patterns', '--json', 'text')).stdout)).toEqual([
      {
        count: 3,
        first: '2024-03-05T10:00:00.000Z',
        last: '2024-03-05T10:00:02.000Z',
        level: 'info',
        pattern: 'user * signed in from *',
      },
      {
        count: 1,
        first: '2024-03-05T10:00:09.000Z',
        last: '2024-03-05T10:00:09.000Z',
        level: 'error',
        pattern: 'disk * is full',
      },
    ]);
  });

  test('--csv keeps a formula as text', async () => {
    const { stdout } = await logs({ a: '=cmd("x"),1\n' }, '--csv', 'a');
    expect(stdout).toBe('\uFEFFtime,source,line,level,text\r\n,a,1,,"\'=cmd(""x""),1"\r\n');
  });
});

test.each([
  [['--tz', 'Nowhere'], 'unknown time zone "Nowhere"'],
  [['--grep', '('], 'bad regex /(/'],
  [['--query', 'a "b'], 'column 3'],
  [['--since', 'soon'], '"soon" is not a time'],
  [['--level', 'loud'], '"loud" is not a level'],
  [['--offset', 'c.log=1s'], '"c.log" is not one of the logs'],
  [['--time-format', '%Q'], 'unknown part "%Q"'],
  [['--tail', '-1'], 'whole number'],
  [['-c', '-n'], 'cannot be used together'],
  [['--sort', '-F'], 'cannot be used with'],
])('%j is wrong usage, said in one line', async (args, message) => {
  const { status, stdout, stderr } = await logs(PAIR, ...args, 'a.log');
  expect([status, stdout, stderr.trim().split('\n')]).toEqual([
    2,
    '',
    [expect.stringContaining(message)],
  ]);
});

test('a closed pipe ends it quietly', () => {
  const { at } = scratch({ big: line(1, 'x'.repeat(100)).repeat(50_000) });
  const script = 'set -o pipefail; "$0" logs "$1" | head -1';
  expect(spawnSync('bash', ['-c', script, SYSDECK, at('big')], { encoding: 'utf8' })).toMatchObject(
    { status: 0, stderr: '' },
  );
});

test('a slow pipe is printed as it comes', async () => {
  const running = startSysdeck(['logs']);
  running.child.stdin.write(line(1, 'a1'));
  await expect.poll(running.stdout).toBe(line(1, 'a1'));
  running.child.stdin.end(line(2, 'a2'));
  expect([await running.status, running.stdout()]).toEqual([0, line(1, 'a1') + line(2, 'a2')]);
});
