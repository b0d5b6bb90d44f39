import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { shareOut } from '../../../../app/logs/sink/follow/history-plan';
import { scratch } from '../../../support/files';
import { entry, startRules } from './support';

const at = (minute, text) => entry(text, new Date(Date.UTC(2024, 2, 5, 10) + minute * 60_000));

/** Two hours: a beat each minute but for two gaps, three lone errors, and a storm of 40. */
function incident() {
  const minutes = Array.from({ length: 121 }, (_, minute) => [
    ...((minute > 20 && minute < 35) || (minute > 50 && minute < 70)
      ? []
      : [at(minute, `INFO beat ${minute}`)]),
    ...([5, 15, 45].includes(minute) ? [at(minute, 'ERROR retrying')] : []),
    ...(minute === 100 ? Array(40).fill(at(minute, 'ERROR disk full')) : []),
  ]);
  const text = (from, to) => minutes.slice(from, to).flat().join('');
  return scratch({ 'app.log.1': text(0, 40), 'app.log': text(40) }).at('app.log');
}

test.each([
  [{ kind: 'log', filter: 'level:error' }, 'Would have fired 43 times in 2h', 'disk full'],
  [
    { kind: 'log', filter: 'level:error', count: 15, within: '1m' },
    'Would have fired 2 times in 2h',
    'disk full',
  ],
  [
    { kind: 'log', filter: 'retrying', count: 2, within: '5m' },
    'Would not have fired in 2h',
    'retrying',
  ],
  [{ kind: 'silence', filter: 'beat', for: '10m' }, 'Would have fired 2 times in 2h', 'beat 120'],
  [
    { kind: 'spike' },
    'Would have fired once in 2h',
    'A spike: 41 entries in 1m, against a usual 1',
  ],
  [
    { kind: 'new-pattern' },
    'Would have fired once on the newer half, after learning from the older',
    'disk full',
  ],
])('the preview of %j goes through the log and its rotated file', async (when, verdict, newest) => {
  const { api } = await startRules([]);
  const preview = await api.preview({ ...when, files: [incident()] });
  expect(preview).toMatchObject({ verdict, notes: [] });
  expect(preview.lines[0].text).toContain(newest);
  const firings = preview.chart.steps.reduce((sum, step) => sum + step.firings, 0);
  expect(firings).toBe(
    verdict.includes('once') ? 1 : Number(/(\d+) times/.exec(verdict)?.[1] ?? 0),
  );
});

test('a log without stamps has matches and patterns, but no rate', async () => {
  const files = [scratch({ a: 'up\nup\nup\ndown\n' }).at('a')];
  const { api } = await startRules([]);
  expect((await api.preview({ kind: 'log', files })).verdict).toBe('Would have fired 4 times');
  expect((await api.preview({ kind: 'new-pattern', files })).lines).toEqual([
    { source: 'a', text: 'down' },
  ]);
  const { verdict, notes } = await api.preview({ kind: 'spike', files });
  expect([verdict, notes]).toEqual([undefined, [expect.stringContaining('Without timestamps')]]);
});

test('it runs no command, opens no port and reaches no host, and says so', async () => {
  const ran = scratch().at('ran');
  const { api } = await startRules([]);
  const others = [`cmd:touch ${ran}`, 'syslog://127.0.0.1:5514', 'ssh://127.0.0.1:1/a.log'];
  const when = { kind: 'log', filter: 'retrying', files: [incident(), ...others] };
  expect(await api.previewWith({ when, mayConnect: others.slice(0, 2) })).toMatchObject({
    verdict: 'Would have fired 3 times in 2h',
    notes: [
      expect.stringContaining('only once the rule is saved'),
      expect.stringContaining('keeps no earlier'),
    ],
    unasked: [others[2]],
  });
  expect(fs.existsSync(ran)).toBe(false);
});

test.runIf(process.platform !== 'win32')('a named pipe is left to its own reader', async () => {
  const pipe = scratch().at('pipe');
  execFileSync('mkfifo', [pipe]);
  const { api } = await startRules([]);
  const preview = await api.preview({ kind: 'log', filter: 'retrying', files: [pipe, incident()] });
  expect(preview).toMatchObject({ verdict: 'Would have fired 3 times in 2h', notes: [] });
});

test('a small log leaves its share to a large one, and the oldest is left out', async () => {
  const { at: file } = scratch({
    a: 'x'.repeat(10),
    b: 'x'.repeat(60),
    'b.1': 'x'.repeat(60),
    'b.2': 'x',
  });
  const { shares, cut } = await shareOut([file('b'), file('a')], 100);
  expect(shares.map((share) => [share.file, share.bytes])).toEqual([
    [file('b.1'), 30],
    [file('b'), 60],
    [file('a'), 10],
  ]);
  expect([...cut]).toEqual([file('b')]);
});
