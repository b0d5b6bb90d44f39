import { wgetsContract } from '../../contract/wgets';
import { createJournalClient } from '../../platform/journal/client';
import { defineService } from '../../platform/service';
import { download } from './download';
import { planDownload } from './plan';

/** wget's own defaults would wait for hours, which suits no window. */
const PATIENCE = ['--tries=5', '--timeout=60'];

export const service = defineService(wgetsContract, () => {
  const journal = createJournalClient();
  return {
    handlers: {
      plan: planDownload,
      async download(request, job) {
        const plan = await planDownload(request);
        return download({ ...request, plan, wgetOptions: PATIENCE }, journal.runBatch, job);
      },
    },
    dispose: () => journal.dispose(),
  };
});
