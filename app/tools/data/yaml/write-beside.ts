import fs from 'node:fs/promises';
import path from 'node:path';
import { unlessMissing, UsageError } from '../../../platform/errors';
import { runBatch } from '../../../platform/journal/batch';
import type { Step } from '../../../platform/journal/steps';
import { planWrite } from '../../../platform/journal/write';
import { reportOutcome, terminalJob } from '../../../platform/terminal/file-report';

/** Converts every file, and only then writes each result beside it, under another extension. */
export async function writeBeside(
  tool: string,
  files: string[],
  extension: string,
  convert: (file: string) => Promise<string | Buffer>,
): Promise<void> {
  if (files.length === 0 || files.includes('-')) throw new UsageError('--convert needs files');
  const sources = new Set(await Promise.all(files.map((file) => fs.realpath(file))));
  const contents = new Map<string, Buffer>();
  const steps: Step[] = [];
  let replaces = false;
  for (const file of new Set(files)) {
    const { dir, name } = path.parse(path.resolve(file));
    const beside = path.join(await fs.realpath(dir), name + extension);
    const target = (await unlessMissing(fs.realpath(beside))) ?? beside;
    if (sources.has(target)) throw new UsageError(`${file} would replace a file that is converted`);
    if (contents.has(target)) throw new UsageError(`two files would be written to ${target}`);
    const [old, content] = [
      await unlessMissing(fs.readFile(target)),
      Buffer.from(await convert(file)),
    ];
    contents.set(target, content);
    if (old?.equals(content)) continue;
    steps.push(planWrite(target, old, content));
    replaces ||= old !== undefined;
  }
  const change = { tool, title: `Convert to ${extension}`, steps };
  const outcome = await runBatch(change, terminalJob(), (_, step) => contents.get(step.path));
  // New files are made in silence.
  reportOutcome(tool, replaces ? outcome : { ...outcome, batch: undefined });
}
