// `sysdeck logs` beside lnav and GNU sort, on warm files. Times are medians of five runs in turn with
// the reference, or of three where a run is long. lnav runs only on the smaller sets, and prints once.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { LINES, logSet } from './logs-data.js';
import { dataFolder, report, SYSDECK, timeCommand, timeInTurns } from './measure.js';

const shell = (script, ...args) =>
  execFileSync('sh', ['-c', script, 'sh', ...args], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
const digest = (file) => shell('md5sum < "$1"', file);
const digestOfLines = (file) => shell('sort -S 1G "$1" | md5sum', file);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

const jsonLines = (text) => text.trim().split('\n').map(JSON.parse);

const output = path.join(dataFolder('logs-output'), 'merged');

function measure(kind, lines) {
  const files = logSet(kind, lines);
  const runs = lines > LINES ? 3 : 5;
  const logs = (...args) => [...SYSDECK, 'logs', ...args, ...files];
  // Whole files of the mixed set cannot be merged as text, so there only the set of lines is compared.
  const fingerprint =
    kind === 'iso'
      ? digest
      : lines > LINES
        ? (file) => shell('wc -lc < "$1"', file)
        : digestOfLines;
  shell('cat "$@" > /dev/null', ...files);

  const sorting = ['sort', '-m', '-s', '-k1,1', ...files];
  const toFile = { output, env: { LC_ALL: 'C' } };
  timeCommand(sorting, { ...toFile, runs: 1 });
  const expected = fingerprint(output);
  const [sort, merge] = timeInTurns([sorting, logs()], { ...toFile, runs });
  assert.equal(fingerprint(output), expected, 'the merge differs from that of sort');

  const env = { HOME: dataFolder('lnav-home') };
  const indexing = logs('--stats', '--json');
  const [stats, lnavIndex] =
    lines === LINES
      ? timeInTurns([indexing, ['lnav', '-n', '-q', ...files]], { env, runs })
      : [timeCommand(indexing, { runs })];
  assert.equal(sum(jsonLines(stats.stdout).map(({ entries }) => entries)), lines);
  if (lines > LINES) return { sort, merge, stats };

  const lnav = timeCommand(['lnav', '-n', ...files], { runs: 1, output, env });
  if (kind === 'iso') {
    const inputs = shell('sort -S 1G "$@" | md5sum', ...files);
    assert.equal(digestOfLines(output), inputs, 'lnav printed other lines');
  }
  const json = timeCommand(logs('--json'), { runs: 3, output });
  assert.equal(Number(shell('grep -c \'"fields":{.*}$\' "$1"', output)), lines);
  const patterns = timeCommand(logs('--patterns', '--json'), { runs: 3 });
  assert.equal(sum(jsonLines(patterns.stdout).map(({ count }) => count)), lines);
  return { sort, merge, stats, lnav, lnavIndex, json, patterns };
}

export function run() {
  for (const kind of ['iso', 'mixed']) {
    // Most targets are set for the ISO logs.
    const target = (limits) => (kind === 'iso' ? limits : {});
    const { sort, merge, stats, lnav, lnavIndex, json, patterns } = measure(kind, LINES);
    console.log(` ${kind}, ${LINES / 1e6} million lines`);
    const times = {
      'sysdeck logs': merge,
      'sort -m': sort,
      'lnav -n': lnav,
      '--stats': stats,
      'lnav -n -q': lnavIndex,
      '--json': json,
      '--patterns': patterns,
    };
    for (const [name, { seconds }] of Object.entries(times)) report(name, seconds, 's');
    const ratio = (label, a, b, limits) => report(label, a.seconds / b.seconds, '×', limits);
    ratio('merge: times faster than lnav', lnav, merge, target({ atLeast: 10 }));
    ratio('merge: time against sort', merge, sort, { atMost: kind === 'iso' ? 1.2 : 1.5 });
    ratio('index: times faster than lnav', lnavIndex, stats, target({ atLeast: 4 }));
    ratio('--json: time against the merge', json, merge, target({ atMost: 2.5 }));
    ratio('--patterns: time against the merge', patterns, merge, target({ atMost: 3 }));
    for (const [name, { mb }] of Object.entries({ merge, '--json': json, '--patterns': patterns }))
      report(`${name}: peak memory`, mb, 'MB', { atMost: 150 });

    const large = measure(kind, 10 * LINES);
    console.log(` ${kind}, ${LINES / 1e5} million lines`);
    report('sort -m', large.sort.seconds, 's');
    for (const [name, small, big] of [
      ['merge', merge, large.merge],
      ['index', stats, large.stats],
    ]) {
      report(name, big.seconds, 's');
      ratio(`${name}: time against a tenth of the input`, big, small, { atMost: 12 });
    }
    report('merge: peak memory', large.merge.mb, 'MB', { atMost: 150 });
  }
  fs.rmSync(output);
}
