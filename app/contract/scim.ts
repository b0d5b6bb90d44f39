import { z } from 'zod';
import { call, nothing } from './define';
import type { Hunk } from './diff';
import type { Outcome } from './files';

export const LIST_NAMES = {
  links: '.scim_links',
  linksExclude: '.scim_links_exclude',
  meta: '.scim_meta',
  metaExclude: '.scim_meta_exclude',
};

/** An absolute link, a relative link, or a copy. */
export const operator = z.enum(['->', '+>', '>']);
export type Operator = z.infer<typeof operator>;

const checkRequest = z.object({
  /** The repository, or a folder in it. */
  folder: z.string(),
  /** Content goes from the repository outwards. */
  outwards: z.boolean().optional(),
  /** Owners and modes go from the disk into the list. */
  fromDisk: z.boolean().optional(),
});

const adoptRequest = z.object({ folder: z.string(), files: z.array(z.string()), operator });

export interface Fault {
  /** Follows from the fault and the state of its files, so it changes when they do. */
  id: string;
  /** In the repository. */
  path: string;
  live?: string;
  /** What is wrong. */
  problem: string;
  /** What mending does; absent if it needs a person. */
  remedy?: string;
  /** How mending changes content: of the repository's file, or with `outwards` of the live one. */
  hunks?: Hunk[];
}

export interface Report {
  root: string;
  /** Whether the root has a list of links yet. */
  started: boolean;
  entries: number;
  faults: Fault[];
}

export const scimContract = {
  name: 'scim',
  calls: {
    /** The repository that was last checked. */
    lastFolder: call(nothing).returns<string>(),
    check: call(checkRequest.extend({ revision: z.number().optional() })).returns<Report>(),
    /** Mends these faults, unless their files have changed since. */
    mend: call(checkRequest.extend({ ids: z.array(z.string()) })).returns<Outcome>(),
    /** The lines that adopting these live files adds to the list of links. */
    planAdoption: call(adoptRequest).returns<string[]>(),
    adopt: call(adoptRequest).returns<Outcome>(),
    undo: call(z.object({ id: z.string() })).returns<Outcome>(),
  },
  events: {},
};
