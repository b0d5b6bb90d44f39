import { z } from 'zod';
import { call } from './define';
import type { Outcome } from './files';

const request = z.object({ paths: z.array(z.string()), decrypt: z.boolean() });

export interface CryptRow {
  source: string;
  /** Its path from the folder that was given, or its name. */
  label: string;
  output: string;
  bytes: number;
  /** Why it is left out, if it is. */
  problem?: string;
}

export const cryptContract = {
  name: 'crypt',
  calls: {
    plan: call(request.extend({ revision: z.number().optional() })).returns<CryptRow[]>(),
    /** Writes each output beside its source. The passphrase is kept nowhere. */
    run: call(request.extend({ passphrase: z.string() })).returns<Outcome>(),
  },
  events: {},
};
