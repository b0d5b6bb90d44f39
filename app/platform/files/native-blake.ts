import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Blake from '@napi-rs/blake-hash';

let loaded: typeof Blake | undefined;

/** Loaded at first use: finding its binary takes 20 ms on every thread, and most jobs never need it. */
export function nativeBlake(): typeof Blake {
  loaded ??= createRequire(path.join(DIST_DIR, 'index.cjs'))('@napi-rs/blake-hash') as typeof Blake;
  return loaded;
}
