// Skips the tests that can mean nothing on Windows, or that Wine cannot run.
import { beforeEach } from 'vitest';

/** By reason, the names of tests. A name also stands for all that start with it. */
const ON_WINDOWS = {
  'Windows has no signals that a process can answer': [
    'passes a signal on, and keeps the last words',
    'keeps an unfinished line of stdin when it is stopped',
    'Ctrl+C ends a query and leaves nothing',
    'Ctrl+C ends a wait for stdin and leaves nothing',
  ],
  'names on Windows are not bytes': ['converts in place below a path that is not UTF-8'],
  'Windows takes a path through a file for a missing one': ['refuses ["-f","t","-o","deep/x"'],
  'Windows has no FIFOs': ['passes over links, FIFOs, repositories and names that grow too long'],
  'Windows has no /bin/sh and no #! lines': [
    'one process runs them, and after kill -9 the next does what was left',
    'a command gets the line as data, never as shell text',
    'the alias and a link named after it work',
  ],
  'Windows has no such modes or owners': [
    'a file is replaced through its link, and keeps its mode and owner',
  ],
  'only Explorer takes a file out of the Recycle Bin': [
    'dupes lists, trashes all but the chosen copy, and undoes',
    'the trash follows freedesktop.org, and is not searched',
    'no choice by hand removes the last copy, and undo restores all',
  ],
};

const UNDER_WINE = {
  'Wine makes no symbolic links': [
    'undo makes a symlink a file of its own again',
    'two opposite plans to symlink leave a copy',
    'includes stay inside the folders that were given',
  ],
  "Wine's PowerShell runs nothing": ['--validate sees the new file'],
  "the Recycle Bin's program crashes under Wine": ['two opposite plans to trash leave a copy'],
  'Wine lets two servers listen on one named pipe': [
    'of those who race for a lock, one gets it',
    'a second engine stands by',
  ],
};

const leftOut = Object.entries({ ...ON_WINDOWS, ...(process.env.SYSDECK_TEST_WINE && UNDER_WINE) });

beforeEach(({ task, skip }) => {
  const found = leftOut.find(([, names]) => names.some((name) => task.name.startsWith(name)));
  if (found) skip(found[0]);
});
