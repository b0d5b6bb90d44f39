// Generates the benchmark's logs: eight services whose entries interleave closely in time. Lines
// are 50 to 500 bytes long, about 110 on average, and a fifth have a thread and a logger.
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from './measure.js';

/** The lines of the smaller sets. `LOG_LINES=200000` makes a trial run quick. */
export const LINES = Number(process.env.LOG_LINES ?? 2_000_000);

const FILES = 8;
const START = Date.UTC(2024, 2, 5);
/** Each file draws from so many lines of its own, which is far quicker than making each anew. */
const DISTINCT = 50_000;
const LEVELS = ['DEBUG', 'DEBUG', ...Array(15).fill('INFO'), 'WARN', 'WARN', 'ERROR'];
const USERS = ['admin', 'backup', 'deploy', 'guest', 'monitor', 'ann', 'jürgen'];
const ROUTES = ['orders', 'cart', 'users/profile', 'search', 'inventory/items', 'health'];
const COLUMNS = ['id', 'created_at', 'customer_id', 'total', 'currency', 'shipping_address'];

const any = (n, list) => list[n(list.length)];
const hex = (n, words) =>
  Array.from({ length: words }, () => (2 ** 28 + n(2 ** 30)).toString(16)).join('');
const ip = (n) => `10.${n(4)}.${n(255)}.${n(255)}`;
const columns = (n) => Array.from({ length: 1 + n(30) }, () => any(n, COLUMNS)).join(', ');

/** Each with how many lines in a thousand it has. */
// prettier-ignore
const MESSAGES = [
  [350, (n) => `request completed path=/api/${any(n, ROUTES)}/${n(99999)} status=200 took=${n(900)}ms trace=${hex(n, 2)}`],
  [150, (n) => `request ${hex(n, 1)} accepted for ${any(n, ROUTES)} with ${n(40)} items`],
  [90, (n) => `cache miss for key session:${hex(n, 1 + n(4))} in shard ${n(16)}`],
  [80, (n) => `[worker-${n(32)}] jobs.Executor - finished task ${n(900)}.0 in stage ${n(60)}.0, ${n(99999)} bytes of result sent`],
  [70, (n) => `[store-${n(8)}] storage.Manager - stored block blk_${n(2 ** 30)} in memory (size: ${n(900)}.${n(9)} KB, free: ${n(900)} MB)`],
  [50, (n) => `[net-${n(8)}] net.Receiver - connection from ${ip(n)}:${1024 + n(60000)} to ${ip(n)}:8443`],
  [45, (n) => `queue depth is ${n(5000)} with ${n(64)} consumers and no timeout set`],
  [5, (n) => `upstream timeout after ${n(5000)}ms, will retry attempt=${n(5)}`],
  [60, (n) => `wrote ${n(1e6)} bytes to segment ${n(4096)} of the journal`],
  [39, (n) => `user ${any(n, USERS)} signed in from ${ip(n)} with a token`],
  [30, (n) => `slow query of ${n(9000)} rows, "SELECT ${columns(n)} FROM orders"`],
  [30, () => 'heartbeat sent'],
  [1, (n) => `deadlock detected, rolled back TX${1000 + n(9000)}`],
].flatMap(([share, message]) => Array(share).fill(message));

/** `stamp` is for a whole second, and has `###` for the milliseconds. `line` is what is around it. */
const FORMATS = {
  iso: {
    stamp: (iso) => `${iso.slice(0, 20)}###Z`,
    line: (level, text) => ['', ` ${level.padEnd(5)} ${text}`],
  },
  syslog: {
    stamp: (iso) => `Mar ${iso.slice(8, 10).replace(/^0/, ' ')} ${iso.slice(11, 19)}`,
    line: (level, text) => ['', ` node1 app[412]: ${level} ${text}`],
  },
  access: {
    stamp: (iso) => `${iso.slice(8, 10)}/Mar/2024:${iso.slice(11, 19)} +0000`,
    line: (level, text, n) => [
      `${ip(n)} - - [`,
      `] "GET /o/${n(999)} HTTP/1.1" ${{ WARN: 404, ERROR: 503 }[level] ?? 200} ${n(9999)} "-" "${text.slice(0, 42).replaceAll('"', '')}"`,
    ],
  },
  json: {
    stamp: (iso) => `${iso.slice(0, 20)}###Z`,
    line: (level, msg) => [
      '{"time":"',
      `",${JSON.stringify({ level: level.toLowerCase(), msg }).slice(1)}`,
    ],
  },
};

function writeLog(file, { stamp, line }, lines, seed) {
  let state = seed * 7919 + 1;
  const n = (bound) => (state = (state * 48271) % 2147483647) % bound;
  // As bytes in a string, which are quick to join.
  const distinct = Array.from({ length: Math.min(DISTINCT, lines) }, () =>
    line(any(n, LEVELS), any(n, MESSAGES)(n), n).map((part) =>
      Buffer.from(part).toString('latin1'),
    ),
  );
  const fd = fs.openSync(`${file}.part`, 'w');
  let [time, second, head, tail] = [START];
  for (let done = 0; done < lines; done += 10_000) {
    let batch = '';
    for (let left = Math.min(lines - done, 10_000); left > 0; left--) {
      time += n(200);
      if (second !== (second = Math.floor(time / 1000)))
        [head, tail] = stamp(new Date(time).toISOString()).split('###');
      const [before, after] = any(n, distinct);
      batch += `${before}${head}${tail ? String(1000 + (time % 1000)).slice(1) + tail : ''}${after}\n`;
    }
    fs.writeSync(fd, batch, null, 'latin1');
  }
  fs.closeSync(fd);
  fs.utimesSync(`${file}.part`, new Date(time), new Date(time));
  fs.renameSync(`${file}.part`, file);
}

/** The paths of a set (`iso` or `mixed`) of `lines` lines in all, generated on first use. */
export function logSet(kind, lines) {
  const formats = kind === 'iso' ? [FORMATS.iso] : Object.values(FORMATS);
  return Array.from({ length: FILES }, (_, index) => {
    const file = path.join(dataFolder(`services-${kind}-${lines}`), `service-${index}.log`);
    if (!fs.existsSync(file)) writeLog(file, formats[index % formats.length], lines / FILES, index);
    return file;
  });
}

/** The command that counts the lines of each file that match. */
export const ripgrep = (pattern, files, ...flags) => ['rg', '-cI', ...flags, pattern, ...files];

/** The sum of the numbers that it prints. */
export const sumOf = (stdout) => stdout.split('\n').reduce((sum, line) => sum + Number(line), 0);
