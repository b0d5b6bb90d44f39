// Loaded before all else by each command and worker. A command loads some sixty chunks, and takes
// their bytecode from the build instead of compiling them. Under any other V8 there is none.
import { existsSync, readFileSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';

type Loader = (module: NodeJS.Module, file: string) => void;
type Wrapper = (...variables: unknown[]) => void;

const folder = path.join(DIST_DIR, 'code-cache', process.versions.v8);

function bytecodeOf(file: string): Buffer | undefined {
  try {
    if (path.dirname(file) === DIST_DIR)
      return readFileSync(path.join(folder, `${path.basename(file)}.bin`));
  } catch {
    // Large chunks have none: most of their code never runs.
  }
  return undefined;
}

if (existsSync(folder)) {
  // Node 22's enableCompileCache is the only other hook.
  const loaders = (Module as unknown as { _extensions: Record<'.js' | '.cjs', Loader> })
    ._extensions;
  loaders['.cjs'] = (module, file) => {
    const cachedData = bytecodeOf(file);
    if (!cachedData) {
      loaders['.js'](module, file);
      return;
    }
    // V8 compiles the text if the bytecode does not fit it.
    const script = new Script(Module.wrap(readFileSync(file, 'utf8')), {
      filename: file,
      cachedData,
    });
    const variables = [module.exports, Module.createRequire(file), module, file, DIST_DIR];
    (script.runInThisContext() as Wrapper).apply(module.exports, variables);
  };
}
