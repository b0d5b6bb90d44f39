// Searching beside ripgrep, and seeking beside the same command on tiny files. Files are warm, and
// times are medians of five runs in turn. Node's start is taken off only where a label says so.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { LINES, logSet, ripgrep, sumOf } from './logs-data.js';
import { dataFolder, report, SYSDECK, timeCommand, timeInTurns } from './measure.js';

const RUNS = { runs: 5 };
/** Each is the same regex to both programs. */
const PATTERNS = [
  'deadlock',
  'timeout',
  'request',
  '(?i)deadlock',
  '(?i)TimeOut',
  '(?i)REQUEST',
  'INFO.*(block|task)',
  String.raw`[A-Z]{2}\d{4}`,
  String.raw`\d+\.\d+\.\d+\.\d+:\d+`,
  String.raw`\b[0-9a-f]{8,16}\b`,
];
/** These are also run on the mixed set, and on ten times the lines. */
const MAIN_PATTERNS = [PATTERNS[1], PATTERNS[6], PATTERNS[8]];

function count(files, lines, pattern, start, target) {
  const [ours, rg] = timeInTurns(
    [[...SYSDECK, 'logs', '--grep', pattern, '--count', ...files], ripgrep(pattern, files)],
    { runs: lines > LINES ? 3 : RUNS.runs },
  );
  assert.equal(Number(ours.stdout), sumOf(rg.stdout), `the count of ${pattern} is not that of rg`);
  const share = Number(((100 * ours.stdout) / lines).toPrecision(2));
  const times = `${ours.seconds.toFixed(2)} s, rg ${rg.seconds.toFixed(3)} s`;
  report(`${pattern}, ${share}%: ${times}`, (ours.seconds - start) / rg.seconds, '×', target);
  return ours.mb;
}

/** The seeking flags, with what they must print by `tail` and `rg` on the files one by one. */
function questionsFor(minute) {
  const [since, until] = [`2024-03-05 ${minute}:00`, `2024-03-05 ${minute}:59.999`];
  return {
    '--tail 10': { flags: ['--tail', '10'], plain: ['tail', '-qn10'] },
    'one minute': {
      flags: ['--since', since, '--until', until],
      plain: ['rg', '-IN', `(03-05T|Mar  5 |05/Mar/2024:)${minute}:`],
    },
  };
}

function seek(kind, lines) {
  const [files, tiny] = [logSet(kind, lines), logSet(kind, 8000)];
  const [large, small] = [questionsFor(lines < 1e6 ? '00:01' : '03:00'), questionsFor('00:00')];
  const cache = path.join(dataFolder('home'), 'log-index');
  for (const [name, { flags, plain }] of Object.entries(large)) {
    const ours = [...SYSDECK, 'logs', ...flags, ...files];
    const forget = () => fs.rmSync(cache, { recursive: true, force: true });
    const first = timeCommand(ours, { runs: 3, before: forget });
    const [again, least] = timeInTurns(
      [ours, [...SYSDECK, 'logs', ...small[name].flags, ...tiny]],
      RUNS,
    );
    assert.equal(again.stdout, first.stdout);
    const found = execFileSync(plain[0], [...plain.slice(1), ...files], { maxBuffer: 2 ** 30 });
    const [expected, printed] = [found, again.stdout].map((text) =>
      `${text}`.trim().split('\n').sort(),
    );
    if (name === 'one minute') assert.deepEqual(printed, expected);
    else assert.equal(printed.filter((line) => expected.includes(line)).length, 10);
    for (const [when, { seconds }] of Object.entries({ 'the first time': first, again })) {
      const label = `${name}, ${when}: ${seconds.toFixed(2)} s, tiny ${least.seconds.toFixed(2)} s`;
      report(label, seconds / least.seconds, '×', kind === 'iso' ? { atMost: 1.5 } : {});
    }
  }
}

export function run() {
  const start = timeCommand([process.execPath, '-e', '0']).seconds;
  report('node -e 0', start, 's');
  for (const lines of [LINES, 10 * LINES]) {
    for (const kind of ['iso', 'mixed']) {
      const files = logSet(kind, lines);
      const patterns = kind === 'iso' && lines === LINES ? PATTERNS : MAIN_PATTERNS;
      const target = kind === 'iso' ? { atMost: 1.5 } : {};
      console.log(` ${kind}, ${lines / 1e6} million lines: --count, less Node's start, against rg`);
      const peaks = patterns.map((pattern) => count(files, lines, pattern, start, target));
      report('peak memory', Math.max(...peaks), 'MB', { atMost: 150 });
      seek(kind, lines);
    }
  }
}
