// These read whole trees, so they have threads apart from the one that keeps the charts moving.
import type { Found } from '../../contract/system';
import type { Difference, Library, Verification } from '../../contract/system-files';
import { describeError } from '../../platform/errors';
import { resolveUserPath } from '../../platform/places';
import { serveTasks, type TaskContext } from '../../platform/workers';
import { findProgram } from './elf/find-program';
import { withPackages } from './elf/owners';
import { createResolver } from './elf/resolve';
import { installedIn, packageNamed } from './packages/files/database';
import { Root } from './packages/files/root';
import { findUnowned } from './packages/files/unowned';
import { verifyPackage } from './packages/files/verify';

/** The panel is sent no more than these. */
const MOST_ROWS = 50_000;
const FOLDERS_A_REPORT = 200;

function firstRows<Row>(rows: Row[], problems: string[] = []): Found<Row> {
  const cut =
    rows.length > MOST_ROWS
      ? [`Only the first ${MOST_ROWS} are listed; the command prints all.`]
      : [];
  return { rows: rows.slice(0, MOST_ROWS), total: rows.length, problems: [...problems, ...cut] };
}

function verify({ name }: { name: string }, { progress }: TaskContext): Verification {
  const root = new Root();
  const packages = name ? packageNamed(root, name) : installedIn(root);
  const differences = packages.flatMap((one, done): Difference[] => {
    progress({ done, total: packages.length, label: `Checking ${one.name}` });
    return verifyPackage(root, one);
  });
  return { ...firstRows(differences), packages: packages.length };
}

function unowned({ folders }: { folders: string[] }, { progress }: TaskContext): Found<string> {
  const root = new Root();
  let done = 0;
  const { paths, problems } = findUnowned(root, installedIn(root), {
    folders: folders.map(resolveUserPath),
    fold: true,
    onFolder(folder) {
      if (++done % FOLDERS_A_REPORT === 0) progress({ done, label: `Reading ${folder}` });
    },
  });
  const others = problems.length > 1 ? `, and ${problems.length - 1} more could not be read` : '';
  return firstRows(
    paths,
    problems.slice(0, 1).map((problem) => problem + others),
  );
}

function libraries({ program }: { program: string }): Found<Library> {
  const found = createResolver()(findProgram(program));
  try {
    return firstRows(withPackages(found));
  } catch (error) {
    return firstRows(found, [`Packages are not shown: ${describeError(error)}`]);
  }
}

export const tasks = serveTasks({ verify, unowned, libraries });
