import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { planTrash, trash, undoTrash } from '../../../../app/platform/journal/trash';
import { scratch } from '../../../support/files';

// A stand-in for the package, whose Windows half runs a program.
const recycle = vi.hoisted(() => vi.fn());
vi.mock('trash', () => ({ default: recycle }));

test('on Windows a file goes to the Recycle Bin by its exact name, and undo says where it is', async () => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  const file = scratch({ '[a].txt': '1' }).at('[a].txt');
  const step = planTrash(file);
  await expect(trash(step, {})).rejects.toThrow('did not take it');
  recycle.mockImplementation((given) => fs.rmSync(given));
  await trash(step, {});
  expect(recycle).toHaveBeenLastCalledWith(file, { glob: false });
  await expect(undoTrash(step, {})).rejects.toThrow('restore it from there');
});
