import fs from 'node:fs';
import { errorCode } from '../../../../platform/errors';
import { fromBytes } from '../../../../platform/files/name-bytes';

/** What a package says of one of its paths. */
export interface Entry {
  path: string;
  /** dpkg does not tell. */
  type?: string;
  digest?: { algorithm: 'md5' | 'sha256' | 'sha512'; hex: string };
  /** Where a link should point. */
  target?: string;
  /** It is meant to be edited. */
  isConfig: boolean;
}

export interface Manifest {
  entries: Entry[];
  /** One for each line that could not be understood. */
  problems: string[];
}

/** An installed package. Its lists are read when they are asked for. */
export interface PackageFiles {
  name: string;
  paths(): string[];
  manifest(): Manifest;
}

/** The lines of one of a database's files; undefined if it is missing. */
export function readLines(file: string): string[] | undefined {
  try {
    return fromBytes(fs.readFileSync(file)).split('\n');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
