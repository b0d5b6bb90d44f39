// The kind of source that needs no prefix: files, folders, globs, named pipes and stdin.
import fs from 'node:fs';
import { withPauses } from '../pauses';
import type { Found, Lister, Source, SourceContext, Start } from '../source';
import { StreamSource } from '../stream-source';
import { contentsOf, type Contents } from './contents';
import { expand } from './expand';
import { FileSource } from './file-source';

function pipeSource(key: string, context: SourceContext): Source {
  return new StreamSource({ key }, context, (source) => {
    const pipe = key === '-' ? process.stdin : fs.createReadStream(key);
    source.onClose(() => pipe.destroy());
    source.setStatus('live');
    return withPauses<Buffer>(pipe);
  });
}

async function openPath(path: string, start: Start, context: SourceContext): Promise<Source> {
  if (path === '-') return pipeSource(path, context);
  await context.following?.watcher.watchFile(path);
  // Where only new lines are wanted, the files of all addresses are placed together.
  if (context.onlyNew) return new FileSource(path, context);
  const stats = await fs.promises.stat(path).catch(() => undefined);
  return stats?.isFile() === false
    ? pipeSource(path, context)
    : FileSource.open(path, start, context);
}

export function foundFile(key: string, context: SourceContext): Found {
  return { key, rotates: true, open: (start) => openPath(key, start, context) };
}

export function fileLister(pattern: string, context: SourceContext): Lister {
  const { following, onlyNew } = context;
  let known: Set<string> | undefined;
  const contents = new Map<string, Contents>();
  return async () => {
    const { files, folder } = pattern === '-' ? { files: [pattern] } : await expand(pattern);
    if (folder !== undefined) following?.watcher.watchFolder(folder);
    const late = known !== undefined && !onlyNew;
    const old = known === undefined && onlyNew;
    known ??= new Set();
    const listed: string[] = [];
    for (const file of files) {
      // A file that joins late is left out if it is a rotated form of one that was read.
      if (late && !known.has(file) && !(await following?.seen.isNew(file))) continue;
      if (!onlyNew) known.add(file);
      listed.push(file);
    }
    const here = new Set(listed);
    for (const file of contents.keys()) if (!here.has(file)) contents.delete(file);
    for (const file of listed)
      if (file !== '-' && !contents.get(file)?.final)
        contents.set(file, await contentsOf(file, context, old));
    return listed.flatMap((file) => contents.get(file)?.found ?? foundFile(file, context));
  };
}
