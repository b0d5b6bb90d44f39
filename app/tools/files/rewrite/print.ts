import type { Recipe } from '../../../contract/files';
import { print } from '../../../platform/terminal/output';
import { readLimited } from '../../../platform/text/decode';
import { hasStrayBytes } from '../../../platform/files/name-bytes';
import { compileRecipe } from './recipe';
import { MAX_TEXT_BYTES, readWhole } from '../text/read';
import { eachInput, remark } from '../../../platform/terminal/file-report';

/** Reads a file, a pipe, or stdin for `-`. */
export async function readInput(file: string): Promise<Buffer> {
  return hasStrayBytes(file) ? readWhole(file) : readLimited(file, MAX_TEXT_BYTES);
}

/** Prints what the files would become, and leaves them alone. */
export function printRewritten(files: string[], recipe: Recipe): Promise<void> {
  const rewrite = compileRecipe(recipe);
  return eachInput(files, async (file) => {
    const { bytes, source, codec } = await rewrite(await readInput(file));
    if (source.guessed && codec.name !== source.name) {
      remark(file, `read as ${source.name}, which is a guess`);
    }
    await print(bytes);
  });
}
