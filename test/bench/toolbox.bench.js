// The small tools that take bulk input, each beside the usual program for its job where there is
// one. Inputs are generated and fixed. A figure is the median wall time of three runs of the whole
// command, start-up included, with output to a file. The sorted lines must equal GNU sort's.
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder, report, SYSDECK, timeCommand } from './measure.js';

const LINES = 1_000_000;

export function run() {
  const folder = dataFolder('toolbox');
  const at = (name) => path.join(folder, name);
  function measure(label, argv, output = 'out') {
    const { seconds, mb } = timeCommand(argv, {
      runs: 3,
      output: at(output),
      env: { LC_ALL: 'C' },
    });
    report(`${label} (peak ${Math.round(mb)} MB)`, seconds, 's');
  }
  const rows = Array.from(
    { length: LINES },
    (_, n) => `host-${(n * 7919) % 1009} ${(n * 2654435761) % 1000003} up\n`,
  );
  fs.writeFileSync(at('lines'), rows.join(''));
  fs.writeFileSync(
    at('markup'),
    `<all>${'<host id="1"><name>web</name><up/></host>'.repeat(250_000)}</all>`,
  );
  fs.writeFileSync(at('zeros'), '');
  fs.truncateSync(at('zeros'), 2 ** 30);

  measure('node, doing nothing', [process.execPath, '-e', '']);
  measure('ip-ext, one address', [...SYSDECK, 'ip-ext', '00:e0:4c:c2:78:86']);
  measure(
    'pysort -f 1 -n, a million lines',
    [...SYSDECK, 'pysort', '-f', '1', '-n', at('lines')],
    'ours',
  );
  measure('GNU sort -k 2,2n, the same', ['sort', '-k', '2,2n', at('lines')], 'theirs');
  if (!fs.readFileSync(at('ours')).equals(fs.readFileSync(at('theirs'))))
    throw new Error('pysort and sort differ');
  measure('catn, the last of a million lines', [...SYSDECK, 'catn', `${at('lines')}:${LINES}`]);
  measure('hhash, 1 GiB', [...SYSDECK, 'hhash', '-f', at('zeros')]);
  measure('b2sum, the same', ['b2sum', at('zeros')]);
  measure('primes up to 100 million', [...SYSDECK, 'primes', '1', '1e8']);
  measure('someml-indent, 10 MB', [...SYSDECK, 'someml-indent', at('markup')]);
  measure('base64, a million lines', [...SYSDECK, 'base64', at('lines')]);
  measure('GNU base64, the same', ['base64', at('lines')]);
  const config = rows.slice(0, 200_000);
  fs.writeFileSync(at('old'), config.join(''));
  fs.writeFileSync(at('new'), config.map((row, n) => (n % 200 ? row : `# ${row}`)).join(''));
  // Both exit 1 when there is a difference.
  const differing = (...argv) => [
    'sh',
    '-c',
    '"$@"; [ $? = 1 ]',
    'sh',
    ...argv,
    at('old'),
    at('new'),
  ];
  measure('diff, 1,000 changes in 200,000 lines', differing(...SYSDECK, 'diff'));
  measure('GNU diff -u, the same', differing('diff', '-u'));
  fs.rmSync(folder, { recursive: true });
}
