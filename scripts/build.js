// Builds dist/: the Node side as CommonJS for Node 18, and the panels for Chrome 114.
// Pass `node` or `renderer` to build one half.
import { chmod, copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build as bundle } from 'rolldown';
import { build as viteBuild } from 'vite';
import loadWabt from 'wabt';
import { blake2bWat } from './blake2b-wat.js';
import { writeCodeCache } from './code-cache.js';
import { writeNotices } from './notices.js';

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, 'dist');
const manifest = JSON.parse(await readFile(path.join(root, 'package.json'), 'utf8'));

const RECYCLER = 'windows-trash.exe';

const appFiles = await readdir(path.join(root, 'app'), { recursive: true });

/** Every `NAME.worker.ts` becomes `dist/NAME.worker.cjs`. */
function workerEntries() {
  const workers = appFiles.filter((file) => file.endsWith('.worker.ts'));
  return Object.fromEntries(workers.map((file) => [path.basename(file, '.ts'), `app/${file}`]));
}

// `dependencies` carry native code or data files and stay outside; all else is bundled.
const unbundled = ['electron', ...Object.keys(manifest.dependencies ?? {})];

async function bundleNode(input, intro) {
  const { output } = await bundle({
    cwd: root,
    input,
    platform: 'node',
    external: (id) => unbundled.some((name) => id === name || id.startsWith(`${name}/`)),
    transform: {
      target: 'node18',
      define: { DIST_DIR: '__dirname', APP_VERSION: JSON.stringify(manifest.version) },
    },
    output: {
      dir: dist,
      format: 'cjs',
      strict: true,
      // Less to parse at every start.
      minify: true,
      intro,
      // One flat folder, so that `__dirname` is the same in every chunk.
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
    },
  });
  return output;
}

/** Every `NAME.wat` becomes `dist/NAME.wasm`. */
async function assemble() {
  const wabt = await loadWabt();
  const sources = { blake2b: blake2bWat };
  for (const file of appFiles.filter((name) => name.endsWith('.wat')))
    sources[path.basename(file, '.wat')] = await readFile(path.join(root, 'app', file), 'utf8');
  for (const [name, text] of Object.entries(sources)) {
    const module = wabt.parseWat(`${name}.wat`, text);
    module.validate();
    await writeFile(path.join(dist, `${name}.wasm`), module.toBinary({}).buffer);
  }
}

async function buildNode() {
  for (const name of await readdir(dist).catch(() => [])) {
    if (name !== 'renderer') await rm(path.join(dist, name), { recursive: true });
  }
  const tools = {
    sysdeck: 'app/cli/sysdeck.ts',
    engine: 'main/engine-process.ts',
    ...workerEntries(),
  };
  const outputs = [
    // Electron's fs would show a user's .asar file as a folder.
    await bundleNode(tools, ({ isEntry }) =>
      isEntry ? "process.noAsar = true; require('./code-cache.cjs');" : '',
    ),
    await bundleNode({ 'code-cache': 'app/platform/code-cache.ts' }),
    // Each of these is one file: the packaged app checks it, and a preload cannot load chunks.
    await bundleNode({ main: 'main/main.ts' }),
    await bundleNode({ preload: 'main/preload.ts' }),
  ];
  await writeNotices(dist, root, outputs.flat());
  await writeCodeCache(dist, outputs[0]);
  await assemble();
  // Of the package's three builds, only this one is needed.
  const reader = new URL(import.meta.resolve('zxing-wasm/reader/zxing_reader.wasm'));
  await copyFile(reader, path.join(dist, 'zxing.wasm'));
  // The `trash` package looks for this beside its own code.
  await copyFile(path.join(root, 'node_modules/trash/lib', RECYCLER), path.join(dist, RECYCLER));
  await chmod(path.join(dist, 'sysdeck.cjs'), 0o755);
}

async function buildRenderer() {
  const [source, outDir] = [path.join(root, 'renderer'), path.join(dist, 'renderer')];
  const { output } = await viteBuild({
    configFile: false,
    root: source,
    logLevel: 'warn',
    build: {
      outDir,
      emptyOutDir: true,
      target: 'chrome114',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      reportCompressedSize: false,
      rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
    },
  });
  await writeNotices(outDir, source, output);
}

const half = process.argv[2];
await Promise.all([half !== 'renderer' && buildNode(), half !== 'node' && buildRenderer()]);
