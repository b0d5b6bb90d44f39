import fs from 'node:fs';
import { startSysdeck, sysdeck } from './cli';
import { scratch } from './files';

/** A folder to run commands in, one after another, with one history and a trash of their own. */
export function workplace(files = {}) {
  const folder = scratch(files);
  const home = scratch().dir;
  const options = (more) => ({
    cwd: folder.dir,
    home,
    ...more,
    env: { HOME: home, XDG_DATA_HOME: home, ...more.env },
  });
  return {
    ...folder,
    home,
    run: (args, more = {}) => sysdeck(args, options(more)),
    start: (args, more = {}) => startSysdeck(args, options(more)),
    names: () => fs.readdirSync(folder.dir, { recursive: true }).sort(),
  };
}
