// `sysdeck logs --highlight -c` beside the plain merge, into a file. Times are medians of five runs in turn.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { logSet } from './logs-data.js';
import { dataFolder, report, SYSDECK, timeCommand, timeInTurns } from './measure.js';

const LINES = 2_000_000;

export function run() {
  const output = path.join(dataFolder('logs-output'), 'highlighted');
  const uncoloredDigest = (command) => {
    timeCommand(command, { runs: 1, output });
    const script = String.raw`perl -pe 's/\e\[[\d;]*m//g' "$0" | md5sum`;
    return execFileSync('sh', ['-c', script, output], { encoding: 'utf8' });
  };
  for (const kind of ['iso', 'mixed']) {
    const merge = [...SYSDECK, 'logs', ...logSet(kind, LINES)];
    const commands = [merge, [...merge, '--highlight', '-c']];
    assert.equal(...commands.map(uncoloredDigest), 'the colours changed the text');
    const [plain, colored] = timeInTurns(commands, { runs: 5, output });
    console.log(` ${kind}, 2 million lines`);
    report('sysdeck logs', plain.seconds, 's');
    report('--highlight -c', colored.seconds, 's');
    report('time against the plain merge', colored.seconds / plain.seconds, '×', { atMost: 3 });
  }
  fs.rmSync(output);
}
