import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = path.resolve(import.meta.dirname, '../..');

export const onWindows = process.platform === 'win32';

/** A text whose paths are written as this system does. */
export const localPaths = (text) => text.replaceAll('/', path.sep);

/** Test data from outside the project. Tests that need it are skipped where it is absent. */
export const SHARED = path.resolve(ROOT, '../shared');
export const hasShared = fs.existsSync(SHARED);

/** A folder holding these files, removed when the test ends. `at(name)` is a path inside it. */
export function scratch(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sysdeck-test-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  const at = (name) => path.join(dir, name);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }
  return { dir, at };
}

/** Where a program is on PATH, if it is. */
export function onPath(program) {
  // Wine would show Linux's programs, which Windows' Node cannot talk to.
  if (process.env.SYSDECK_TEST_WINE) return undefined;
  const folders = [...process.env.PATH.split(path.delimiter), '/usr/sbin'];
  return folders.map((folder) => path.join(folder, program)).find((file) => fs.existsSync(file));
}

/** For `skipIf`: whether a reference program is absent. Under .ci/run that is a failure instead. */
export function lacks(program) {
  if (process.env.SYSDECK_TEST_ALL && !onPath(program))
    throw new Error(`${program} is not installed`);
  return !onPath(program);
}
