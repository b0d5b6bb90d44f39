import fs from 'node:fs';
import { commonFolder } from '../files/paths';
import { readBatch } from './history';
import { historyFolder, saveInBatch } from './record';

/**
 * Adds a batch that has just run to an earlier one, and gives the id that now holds it. It stays
 * apart if the earlier one was undone, forgotten or cannot be written, or if it keeps old content.
 */
export async function joinBatches(earlierId: string, id: string): Promise<string> {
  try {
    const [earlier, later] = [readBatch(earlierId), readBatch(id)];
    const keepsContent = fs.readdirSync(historyFolder(id)).some((name) => !name.endsWith('.json'));
    if (earlier.record.state !== 'applied' || keepsContent) return id;
    const notRun = new Set(later.record.notRun);
    const steps = [...earlier.steps, ...later.steps.filter((_, index) => !notRun.has(index))];
    await saveInBatch(earlierId, 'steps', steps);
    await saveInBatch(earlierId, 'batch', {
      ...earlier.record,
      time: later.record.time,
      folder: commonFolder(steps.map(({ path }) => path)),
      files: earlier.record.files + later.record.files,
    });
  } catch {
    return id;
  }
  fs.rmSync(historyFolder(id), { recursive: true });
  return earlierId;
}
