import fs from 'node:fs';
import { workplace } from './workplace';

/** A home folder that holds the repository `repo`, in which commands run. */
export function dotfiles(files) {
  const place = workplace(files);
  const options = { cwd: place.at('repo'), env: { HOME: place.dir } };
  const read = (name) => fs.readFileSync(place.at(name), 'utf8');
  function describe(name) {
    const stats = fs.lstatSync(place.at(name));
    if (stats.isSymbolicLink()) return `-> ${fs.readlinkSync(place.at(name))}`;
    return `${stats.mode.toString(8)} ${stats.uid} ${stats.isFile() ? read(name) : ''}`;
  }
  const namesIn = (folder) =>
    fs.readdirSync(place.at(folder), { withFileTypes: true }).flatMap((entry) => {
      const name = folder + entry.name;
      return entry.isDirectory() ? [name, ...namesIn(`${name}/`)] : [name];
    });
  return {
    ...place,
    read,
    scim: (...args) => place.run(['scim', ...args], options),
    state: () => Object.fromEntries(namesIn('').map((name) => [name, describe(name)])),
  };
}
