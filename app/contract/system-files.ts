// What the System panel compares: files with their packages, programs with their libraries, and the
// running units with a saved list.
import { z } from 'zod';
import type { Found } from './system';

/** Where files that no package owns are looked for. */
export const USUAL_FOLDERS = ['/etc', '/opt', '/usr'];

/** How a file can differ from its package: fgtk's name for it, and the user's. */
export const DIFFERENCES = {
  changed: 'changed',
  nx: 'missing',
  access: 'unreadable',
  nohash: 'no checksum',
  parse: 'bad list',
};

export interface Difference {
  kind: keyof typeof DIFFERENCES;
  /** Empty where the package's own list is at fault. */
  path: string;
  package: string;
  /** The package means it to be edited. */
  isConfig: boolean;
  reason?: string;
}

export interface Verification extends Found<Difference> {
  /** How many were checked. */
  packages: number;
}

export interface Library {
  /** As it is asked for. */
  name: string;
  /** Absent if it is not found. */
  path?: string;
  /** The name of the first file that asks for it. */
  neededBy: string;
  direct: boolean;
  package?: string;
}

const runningUnit = z.object({ id: z.string(), name: z.string(), description: z.string() });
export type RunningUnit = z.infer<typeof runningUnit>;

export const baseline = z.object({ savedAt: z.number(), units: z.array(runningUnit) });
export type Baseline = z.infer<typeof baseline>;

export interface Dashboard {
  running: RunningUnit[];
  baseline: Baseline | null;
}
