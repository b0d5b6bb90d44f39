// The System panel on real Electron, with the machine filled up to 500 processes: the CPU time of all
// the app's processes and of the programs that they ran, over 20 seconds for each view.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { withApp, withDisplay } from './electron.js';
import { report } from './measure.js';

const PROCESSES = 500;
const SECONDS = 20;
const SETTLE_MS = 3000;
const TICKS_A_SECOND = 100;

/** Most sleep, as on a real machine; one in 25 wakes every second, so that the lists keep changing. */
function fillMachine() {
  const present = fs.readdirSync('/proc').filter(Number).length;
  return Array.from({ length: Math.max(PROCESSES - present, 0) }, (_, index) =>
    index % 25 === 0
      ? spawn('perl', ['-e', 'while (1) { $x++ for 1..100000; sleep 1 }'], { stdio: 'ignore' })
      : spawn('sleep', ['600'], { stdio: 'ignore' }),
  );
}

/** A process's own time, and that of its children that have ended. */
function cpuTicks(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0);
}

async function measure(app, label, atMost) {
  await sleep(SETTLE_MS);
  const processes = await app.evaluate((electron) => electron.app.getAppMetrics());
  const before = processes.map(({ pid }) => cpuTicks(pid));
  await sleep(SECONDS * 1000);
  const shares = processes.map(({ pid }, at) => {
    return (100 * (cpuTicks(pid) - before[at])) / TICKS_A_SECOND / SECONDS;
  });
  report(
    label,
    shares.reduce((sum, share) => sum + share),
    '% of a core',
    { atMost },
  );
  const parts = processes.map(({ name, type }, at) => `${name ?? type} ${shares[at].toFixed(2)}`);
  console.log(`    ${parts.join(', ')}`);
}

async function measureViews({ app, page }) {
  const show = (name) => page.getByRole('navigation').getByRole('button', { name }).click();
  await show('System');
  await page.getByRole('region', { name: 'Machine' }).waitFor();
  // V8 gives memory back once, about half a minute after the start.
  await sleep(25_000);
  await measure(app, 'the overview', 3);
  await page.getByRole('tab', { name: 'Processes' }).click();
  await measure(app, 'the list of processes', 3);
  await page.getByRole('rowgroup').getByRole('button').first().click();
  await measure(app, 'the list, with a process open', 3);
  await show('Watchers');
  await measure(app, 'behind another panel', 1);
}

export async function run() {
  const children = fillMachine();
  try {
    await withDisplay((env) => withApp(env, measureViews));
  } finally {
    for (const child of children) child.kill();
  }
}
