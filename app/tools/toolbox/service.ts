import fs from 'node:fs/promises';
import nodePath from 'node:path';
import { z } from 'zod';
import { panelToolNames, smallTools } from '../../contract/small-tools';
import { isHost } from '../../contract/small-tools/declare';
import { toolboxContract, type FilledForm } from '../../contract/toolbox';
import { Failure, unlessMissing } from '../../platform/errors';
import { resolveUserPath, samplePath, stateDir } from '../../platform/places';
import { defineService } from '../../platform/service';
import { openStored } from '../../platform/stored';
import { readLimited } from '../../platform/text/decode';
import { WorkerPool } from '../../platform/workers';
import { applyEdits, reversed, saveResult, stampOf, type Edit } from './edits';
import { MAX_SAVED_BYTES } from './results';
import { tasks } from './tasks';

/** One for the live result, one for a copy or a save. */
const THREADS = 2;
const KEPT_RECENT = 6;

/** An absolute path, which also keeps `-` from meaning the engine's stdin. */
async function resolvePath(typed: string): Promise<string> {
  const path = resolveUserPath(typed);
  const stats = await fs.stat(path).catch(() => undefined);
  // Opening a pipe can wait for ever, in a way that cancelling does not end.
  if (stats && !stats.isFile() && !stats.isDirectory())
    throw new Failure(`${path}: not a regular file`);
  return path;
}

async function resolvePaths({ tool, entries }: FilledForm): Promise<FilledForm> {
  const resolved = { ...entries };
  for (const [name, entry] of Object.entries(entries)) {
    if (typeof entry === 'object' && 'paths' in entry) {
      resolved[name] = { paths: await Promise.all(entry.paths.map(resolvePath)) };
    } else if (
      typeof entry === 'string' &&
      entry &&
      smallTools[tool].fields[name]?.kind === 'path'
    ) {
      resolved[name] = await resolvePath(entry);
    }
  }
  return { tool, entries: resolved };
}

/** What a save would replace. */
async function contentAt(path: string): Promise<Buffer | undefined> {
  const stats = await unlessMissing(fs.stat(path));
  return stats?.isFile() ? readLimited(path, MAX_SAVED_BYTES) : undefined;
}

export const service = defineService(toolboxContract, async ({ report }) => {
  const file = nodePath.join(stateDir(), 'toolbox.json');
  const recent = await openStored(
    { file, version: 1, schema: z.array(z.string()), initial: [] },
    report,
  );
  const pool = new WorkerPool<typeof tasks>('toolbox', THREADS);
  let lastEdits: Edit[] = [];
  return {
    handlers: {
      async run(typed, job) {
        const form = await resolvePaths(typed);
        // Asking a host is only waiting, and a stopped thread could not end the program it started.
        const asksHost = Object.values(form.entries).some(isHost);
        return asksHost ? tasks.report(form, job) : pool.run('report', form, job);
      },
      wholeText: async (form, job) => pool.run('text', await resolvePaths(form), job),
      async save(form, job) {
        const path = resolveUserPath(form.path);
        const { content, secret } = await pool.run(
          'file',
          { ...(await resolvePaths(form)), path },
          job,
        );
        const before = secret ? undefined : await contentAt(path);
        await saveResult(path, content, secret);
        if (before) lastEdits = [{ path, before, after: content }];
        return { replaced: before !== undefined };
      },
      async rewrite(form, job) {
        const edits = await pool.run('edits', await resolvePaths(form), job);
        if (stampOf(edits) !== form.stamp) {
          throw new Failure('a file has changed since this preview, so nothing was written');
        }
        await applyEdits(edits);
        lastEdits = edits;
      },
      async undo() {
        if (lastEdits.length === 0) throw new Failure('there is nothing to undo');
        await applyEdits(reversed(lastEdits));
        lastEdits = [];
      },
      async fits({ source }, job) {
        if (!('paths' in source)) return pool.run('fits', { source }, job);
        const paths = await Promise.all(source.paths.map(resolvePath));
        return pool.run('fits', { source: { paths } }, job);
      },
      async recent({ used }) {
        if (used && used !== recent.value[0]) {
          await recent.set([...new Set([used, ...recent.value])].slice(0, KEPT_RECENT));
        }
        // A later Sysdeck may have noted a tool that this one lacks.
        return recent.value.flatMap((name) => panelToolNames.filter((known) => known === name));
      },
      samplePath: ({ name }) => samplePath('toolbox', name),
    },
    async dispose() {
      await Promise.all([pool.dispose(), recent.flush()]);
    },
  };
});
