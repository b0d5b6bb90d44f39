import { readFileSync } from 'node:fs';
import path from 'node:path';

const PAGE_BYTES = 65_536;

/** The exports of a new instance of a `NAME.wat`, which the build has assembled. */
export function instantiate(name: string, imports?: Record<string, object>): unknown {
  const code = readFileSync(path.join(DIST_DIR, `${name}.wasm`));
  return new WebAssembly.Instance(new WebAssembly.Module(code), imports as WebAssembly.Imports)
    .exports;
}

/** Growing a memory empties the views of it that were made before. */
export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
}
