import type { Library } from '../../../contract/system-files';
import { findOwners } from '../packages/files/database';
import { Root } from '../packages/files/root';

export function withPackages(libraries: Library[]): Library[] {
  const owners = findOwners(
    new Root(),
    libraries.flatMap(({ path }) => path ?? []),
  );
  return libraries.map((library) => ({ ...library, package: owners.get(library.path ?? '') }));
}
