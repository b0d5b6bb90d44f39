import { z } from 'zod';
import { call } from './define';
import type { Outcome } from './files';

const request = z.object({
  url: z.string(),
  checksum: z.string(),
  folder: z.string(),
  /** Goes on from an earlier attempt, and keeps what has arrived if this one is cut short. */
  resume: z.boolean(),
});
export type DownloadRequest = z.infer<typeof request>;

export interface DownloadPlan {
  path: string;
  /** The hash that the checksum's length stands for, as Node names it. */
  algorithm: string;
  checksum: string;
  /** Whether a file has that name now. */
  exists: boolean;
}

export const wgetsContract = {
  name: 'wgets',
  calls: {
    plan: call(request.extend({ revision: z.number().optional() })).returns<DownloadPlan>(),
    /** Nothing is done if the file is there with that checksum. */
    download: call(request).returns<Outcome>(),
  },
  events: {},
};
