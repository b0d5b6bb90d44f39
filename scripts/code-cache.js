// Writes the bytecode that app/platform/code-cache.ts loads. It fits only the Node that builds.
import { mkdir, writeFile } from 'node:fs/promises';
import Module from 'node:module';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Of a longer chunk, reading all the bytecode costs more than compiling what runs. */
const MAX_CHARACTERS = 120_000;

export async function writeCodeCache(dist, chunks) {
  const folder = path.join(dist, 'code-cache', process.versions.v8);
  await mkdir(folder, { recursive: true });
  for (const { type, isEntry, code, fileName } of chunks) {
    if (type !== 'chunk' || isEntry || code.length > MAX_CHARACTERS) continue;
    // Every function is compiled now. V8 accepts bytecode only under the flags that it was saved with.
    setFlagsFromString('--no-lazy');
    const script = new Script(Module.wrap(code));
    setFlagsFromString('--lazy');
    await writeFile(path.join(folder, `${fileName}.bin`), script.createCachedData());
  }
}
