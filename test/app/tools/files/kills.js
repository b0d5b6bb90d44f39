// Kills hashname, or its undo, at random moments of a batch. The tests and the benchmark share this.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';

const SYSDECK = path.resolve(import.meta.dirname, '../../../../dist/sysdeck.cjs');
const KILL_SWITCH = new URL('kill-switch.js', import.meta.url).href;
const FILES = 8;
/** How many of the kill switch's moments one file takes. */
const MOMENTS = { inPlace: 4, acrossDevices: 11 };

/** A folder on another device than the temporary one, where there is such. */
export const OTHER_DEVICE = ['/dev/shm'].find(
  (folder) => fs.existsSync(folder) && fs.statSync(folder).dev !== fs.statSync(os.tmpdir()).dev,
);

function seededRandom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function contentsOf(folder) {
  const read = (name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')];
  return Object.fromEntries(fs.readdirSync(folder).map(read));
}

/** Runs the command, and says whether it was killed. */
async function run(args, home, killAt) {
  const env = { ...process.env, SYSDECK_HOME: home, KILL_AT: killAt };
  const argv = [...(killAt ? ['--import', KILL_SWITCH] : []), SYSDECK, 'hashname', ...args];
  const child = spawn(process.execPath, argv, { env, stdio: 'ignore' });
  const [status, signal] = await once(child, 'exit');
  // Windows has no signals: a killed process ends with status 1.
  return process.platform === 'win32' ? status === 1 : signal === 'SIGKILL';
}

async function playRound([home, source, target], { acrossDevices, inUndo, killAt }) {
  for (let index = 0; index < FILES; index++) {
    fs.writeFileSync(path.join(source, `${index}.txt`), `${index} `.repeat(50_000));
  }
  const before = contentsOf(source);
  const rename = ['-R', source, ...(acrossDevices ? ['-d', target] : [])];
  if (inUndo) await run(rename, home);
  const killed = await run(inUndo ? ['--undo'] : rename, home, killAt);
  // Content that is only in a temporary file counts as lost.
  const surviving = [source, target]
    .flatMap((folder) => Object.entries(contentsOf(folder)))
    .filter(([name]) => !name.endsWith('.tmp'))
    .map(([, content]) => content);
  const lost = Object.values(before).some((content) => !surviving.includes(content));
  await run(['--undo'], home);
  const restored = isDeepStrictEqual([contentsOf(source), contentsOf(target)], [before, {}]);
  return { killed, lost, restored };
}

/** Plays rounds of a kill and an undo, and counts how they ended. */
export async function killRounds({ kills, seed }) {
  const random = seededRandom(seed);
  const result = { kills: 0, acrossDevices: 0, inUndo: 0, lost: 0, notRestored: 0 };
  for (let round = 0; round < kills; round++) {
    const acrossDevices = Boolean(OTHER_DEVICE) && round % 2 === 1;
    const inUndo = round % 3 === 2;
    const moments = FILES * (acrossDevices ? MOMENTS.acrossDevices : MOMENTS.inPlace);
    // The journal takes a few moments of its own: two at the end, and four more before a batch.
    const killAt = 1 + Math.floor(random() * (moments + (inUndo ? 2 : 6)));
    const folders = [os.tmpdir(), os.tmpdir(), OTHER_DEVICE ?? os.tmpdir()].map((parent) =>
      fs.mkdtempSync(path.join(parent, 'sysdeck-kill-')),
    );
    try {
      const { killed, lost, restored } = await playRound(folders, {
        acrossDevices,
        inUndo,
        killAt,
      });
      result.kills += Number(killed);
      result.acrossDevices += Number(killed && acrossDevices);
      result.inUndo += Number(killed && inUndo);
      result.lost += Number(lost);
      result.notRestored += Number(!restored);
    } finally {
      for (const folder of folders) fs.rmSync(folder, { recursive: true });
    }
  }
  return result;
}
