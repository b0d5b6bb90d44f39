import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lacks, scratch } from '../../../support/files';
import { file, reference, run, savedForms } from './support';

describe('subnet', () => {
  test.skipIf(lacks('python3'))("agrees with Python's ipaddress", async () => {
    const withPrefix = (address, max) =>
      fc.tuple(address, fc.nat({ max })).map((pair) => pair.join('/'));
    const groups = fc.array(fc.constantFrom('0', '0', '1', 'db8', 'fffe'), {
      minLength: 8,
      maxLength: 8,
    });
    const networks = fc.sample(
      fc.oneof(
        withPrefix(fc.ipV4(), 32),
        withPrefix(
          groups.map((all) => all.join(':')),
          128,
        ),
      ),
      300,
    );
    const script = `import ipaddress, sys
for line in sys.stdin:
    net = ipaddress.ip_network(line.strip(), strict=False)
    edge = int(net.version == 4 and net.prefixlen < 31)
    print(net, net.netmask, net[edge], net[-1 - edge], net.num_addresses - 2 * edge)`;
    const lines = [];
    for (const network of networks) {
      const { data } = await run('subnet', { network });
      lines.push([data.network, data.netmask, data.firstHost, data.lastHost, data.hosts].join(' '));
    }
    expect(lines).toEqual(
      reference('python3', ['-c', script], networks.join('\n')).trim().split('\n'),
    );
  });

  test.each(['10.1.2.3 255.255.252.0', '10.1.2.3/0.0.3.255', 'inet 10.1.2.3 netmask 0xfffffc00'])(
    'reads %s',
    async (network) => {
      expect((await run('subnet', { network })).data).toMatchObject({
        network: '10.1.0.0/22',
        kind: 'private',
      });
    },
  );

  test('covers a range, and tells what lies inside', async () => {
    const network = '10.0.0.5 - 10.0.0.20';
    expect((await run('subnet', { network })).data).toEqual([
      '10.0.0.5/32',
      '10.0.0.6/31',
      '10.0.0.8/29',
      '10.0.0.16/30',
      '10.0.0.20/32',
    ]);
    const statuses = ['10.0.0.8/29', '10.0.0.16/29', '::a00:8'].map(
      async (contains) => (await run('subnet', { network, contains })).status,
    );
    expect(await Promise.all(statuses)).toEqual([0, 1, 1]);
  });

  test.each([
    [{ network: '010.0.0.1/8' }, 'is not an IPv4 or IPv6 address'],
    [{ network: '10.0.0.1/33' }, 'from 0 to 32 bits'],
    [{ network: '10.0.0.1 255.0.255.0' }, 'is not a mask'],
    [{ network: '10.0.0.0/8', split: '32' }, 'from 8 to 24'],
  ])('refuses %j', async (entries, problem) => {
    await expect(run('subnet', entries)).rejects.toThrow(problem);
  });
});

describe('uuid', () => {
  // The examples of RFC 9562, appendix A.
  test.each([
    ['C232AB00-9414-11EC-B3C8-9F6BDECED846', 1],
    ['{1EC9414C-232A-6B00-B3C8-9F6BDECED846}', 6],
    ['urn:uuid:017F22E2-79B0-7CC3-98C4-DC0C0C07398F', 7],
  ])('finds the time in %s', async (id, version) => {
    expect((await run('uuid', { ids: [id] })).data).toMatchObject([
      { version, time: '2022-02-22T19:22:22.000Z' },
    ]);
  });

  test('makes that of a name, and ones that differ and sort', async () => {
    expect((await run('uuid', { name: 'www.example.com' })).text).toBe(
      '2ed6657d-e927-568b-95e1-2665a8aea6a2\n',
    );
    const { data } = await run('uuid', { version: '7', count: '2000' });
    expect([...new Set(data)].sort()).toEqual(data);
    expect((await run('uuid', {})).text).toMatch(/^[\da-f-]{14}4[\da-f]{3}-[89ab][\da-f-]{16}\n$/);
  });
});

describe('regex', () => {
  const search = (pattern, text, options = {}) =>
    run('regex', { pattern, source: { text }, ...options });

  test('gives lines and groups, named or not', async () => {
    const { data } = await search(
      String.raw`^(?P<key>\p{L}+)[(]?(?:=)(\d)?$`,
      'é=1\r\n#\r\nb=\r\n',
    );
    expect(data.matches).toEqual([
      { line: 1, index: 0, text: 'é=1', groups: { key: 'é', 2: '1' } },
      { line: 3, index: 8, text: 'b=', groups: { key: 'b', 2: null } },
    ]);
  });

  test.each(['$2$<a>', String.raw`\2\g<a>`])('replaces with %s', async (replacement) => {
    expect((await search('(?<a>a)(b)', 'ab-ab', { replacement })).text).toBe('ba-ba');
  });

  test("warns of another dialect's syntax", async () => {
    expect(await search('[[:digit:]]', '1')).toMatchObject({
      status: 1,
      notes: [expect.stringContaining('[:digit:]')],
    });
  });

  test('stops a pattern that would never end', async () => {
    await expect(search('(a+)+$', `${'a'.repeat(60)}!`)).rejects.toThrow('stopped after 5 s');
  });
});

describe('diff', () => {
  const text = fc
    .tuple(
      fc.array(fc.constantFrom('a', 'b c', 'b d', '', '-- x', '\\'), {
        maxLength: 30,
        size: 'max',
      }),
      fc.boolean(),
    )
    .map(([lines, ended]) => lines.join('\n') + (ended ? '\n' : ''));

  test.skipIf(lacks('patch'))(
    'patch turns the old file into the new, and both columns are whole',
    () => {
      const { at } = scratch();
      return fc.assert(
        fc.asyncProperty(text, text, fc.boolean(), async (before, after, wholeText) => {
          fc.pre(before !== after);
          fs.writeFileSync(at('old'), before);
          fs.writeFileSync(at('new'), after);
          const outcome = await run('diff', {
            before: file(at('old')),
            after: file(at('new')),
            wholeText,
          });
          expect(reference('patch', ['-s', '-o', '-', at('old')], outcome.text)).toBe(after);
          const { rows } = outcome.view()[1];
          for (const [side, content] of Object.entries({ before, after })) {
            const lines = content ? content.replace(/\n$/, '').split('\n') : [];
            const shown = rows.flatMap(
              (row) => row[side] ?? Array(row.skipped ?? 0).fill(undefined),
            );
            expect(
              shown.map((line, at) => line?.spans.map((span) => span.text).join('') ?? lines[at]),
            ).toEqual(lines);
          }
        }),
        { numRuns: 50 },
      );
    },
  );

  test('marks the words that changed, and can ignore spacing and case', async () => {
    const entries = { before: { text: 'listen 80;\nA  b' }, after: { text: 'listen 81;\na b\n' } };
    const { rows } = (
      await run('diff', { ...entries, ignoreSpace: true, ignoreCase: true })
    ).view()[1];
    expect(rows).toMatchObject([
      {
        same: false,
        after: { spans: [{ text: 'listen ' }, { text: '81', style: 'changed' }, { text: ';' }] },
      },
      { same: true, before: { spans: [{ text: 'A  b' }] } },
    ]);
  });

  test('how a file was saved is a note and no difference', async () => {
    const { at } = scratch({ clean: 'é\nb\n', ...savedForms('é\nb\n') });
    for (const form of ['bom', 'crlf', 'utf16']) {
      const { text, notes } = await run('diff', {
        before: file(at('clean')),
        after: file(at(form)),
      });
      expect([text, notes[0]]).toEqual(['', expect.stringContaining('not counted as a change')]);
    }
  });
});

test('json-indent lays out any JSON as JSON.stringify does, and places a mistake', async () => {
  await fc.assert(
    fc.asyncProperty(fc.json(), async (text) => {
      expect((await run('json-indent', { source: { text } })).text).toBe(
        `${JSON.stringify(JSON.parse(text), null, 2)}\n`,
      );
    }),
  );
  await expect(run('json-indent', { source: { text: '{\n "a": 1,\n}' } })).rejects.toThrow(
    'at line 3, column 1',
  );
});
