// Each kind of log, printed to a file, at one size and at ten times that; and Docker's json-file
// beside lnav. Every run must give all its entries. Times are medians of three runs, but the
// large size and lnav run once.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { evtxOf } from '../support/evtx.js';
import { entryOf, KINDS, written } from '../support/log-kinds.js';
import { dataFolder, report, SYSDECK, timeCommand } from './measure.js';

const ENTRIES = 20_000;
const DOCKER = { files: 4, entries: 250_000 };
const LEVELS = [...Array(17).fill('info'), 'warn', 'warn', 'error'];
const SAYINGS = [
  'cart opened',
  'GET /api/orders?page=2 answered from the cache in 12 ms',
  'upstream "payments" did not answer within 5000 ms; retrying with the second host of the pool',
];

const entriesOf = (count, step = 1, first = 0) =>
  Array.from({ length: count }, (_, at) =>
    entryOf(first + at * step, LEVELS[(at * 7) % LEVELS.length], SAYINGS[at % 3], 1000),
  );
const plain = (entries) =>
  entries
    .map(
      ({ time, level, message }) =>
        `${new Date(time).toISOString()} ${level.toUpperCase()} ${message}\n`,
    )
    .join('');

function packed(command) {
  return (entries, folder) => {
    fs.writeFileSync(path.join(folder, 'app.log'), plain(entries));
    return execFileSync('sh', ['-c', command], { cwd: folder, maxBuffer: 2 ** 30 });
  };
}

const WRITERS = {
  ...Object.fromEntries(
    Object.entries(KINDS).map(([name, kind]) => [name, (entries) => written(kind, entries)]),
  ),
  auditd: (entries) =>
    entries
      .map(({ time, message }, n) =>
        ['SYSCALL', 'PROCTITLE']
          .map(
            (type) =>
              `type=${type} msg=audit(${time / 1000}.000:${n}): pid=7 key="${type === 'SYSCALL' ? message.split(' ')[0] : ''}"\n`,
          )
          .join(''),
      )
      .join(''),
  newestFirst: (entries) => plain(entries.reverse()),
  evtx: evtxOf,
  zip: packed('zip -q - app.log'),
  tarGz: packed('tar cz app.log'),
};

const countOf = (output) =>
  Number(execFileSync('grep', ['-cE', '#[0-9]+', output], { encoding: 'utf8' }));

function scaling(folder, output) {
  const file = path.join(folder, 'log');
  for (const [name, write] of Object.entries(WRITERS)) {
    const [small, large] = [ENTRIES, 10 * ENTRIES].map((count) => {
      fs.writeFileSync(file, write(entriesOf(count), folder));
      const timed = timeCommand([...SYSDECK, 'logs', file], {
        runs: count > ENTRIES ? 1 : 3,
        output,
      });
      assert.equal(countOf(output), count, `${name} lost entries`);
      return timed;
    });
    const label = `${name}: ${large.seconds.toFixed(2)} s, ${Math.round(large.mb)} MB; against a tenth`;
    report(label, large.seconds / small.seconds, '×', { atMost: 12 });
  }
}

function docker(folder, output) {
  const files = Array.from({ length: DOCKER.files }, (_, at) => {
    const file = path.join(folder, `${at}-json.log`);
    const entries = entriesOf(DOCKER.entries, DOCKER.files, at);
    // Half the containers log JSON, and half plain text.
    const asText = (entry) =>
      `${JSON.stringify({ log: plain([entry]), stream: 'stdout', time: new Date(entry.time).toISOString().replace('Z', '123456Z') })}\n`;
    fs.writeFileSync(file, at % 2 ? entries.map(asText).join('') : written(KINDS.docker, entries));
    return file;
  });
  const total = DOCKER.files * DOCKER.entries;
  const ours = timeCommand([...SYSDECK, 'logs', ...files], { runs: 3, output });
  assert.equal(countOf(output), total);
  // lnav 0.11 shows only one file of a format that it does not know, so it gets them as one.
  const joined = path.join(folder, 'joined.log');
  for (const file of files) fs.appendFileSync(joined, fs.readFileSync(file));
  const env = { HOME: dataFolder('lnav-home') };
  const lnav = timeCommand(['lnav', '-n', joined], { runs: 1, output, env });
  assert.equal(countOf(output), total);
  report('Docker json-file, a million lines', ours.seconds, 's');
  report('lnav -n', lnav.seconds, 's');
  report('times faster than lnav', lnav.seconds / ours.seconds, '×', { atLeast: 5 });
  report('peak memory', ours.mb, 'MB');
}

function longLine(folder) {
  const file = path.join(folder, 'line');
  fs.writeFileSync(file, Buffer.alloc(500e6, 'a'));
  const { stdout, seconds, mb } = timeCommand([...SYSDECK, 'logs', '--count', file], { runs: 1 });
  assert.equal(stdout, '2\n');
  report(`a line of 500 MB, counted in ${seconds.toFixed(2)} s: peak memory`, mb, 'MB', {
    atMost: 1000,
  });
}

export function run() {
  const folder = dataFolder('logs-formats');
  const output = path.join(folder, 'output');
  docker(folder, output);
  scaling(folder, output);
  longLine(folder);
  fs.rmSync(folder, { recursive: true });
}
