import fs from 'node:fs/promises';
import { expand } from '../../../logs/source/file/expand';

/** The bytes of the files that these arguments name. */
export async function sizeOf(args: string[]): Promise<number> {
  const expansions = await Promise.all(args.map((arg) => expand(arg).catch(() => undefined)));
  const files = expansions.flatMap((expansion) => expansion?.files ?? []);
  const sizes = files.map((file) =>
    fs.stat(file).then(
      ({ size }) => size,
      () => 0,
    ),
  );
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
}
