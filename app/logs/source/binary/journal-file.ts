// A file of the systemd journal. Its format changes with systemd, so journalctl reads it.
import nodePath from 'node:path';
import { Failure } from '../../../platform/errors';
import { journalRecord } from '../journal-record';
import { JOURNALCTL, parseEntry } from '../programs/journal';
import { lastWords, linesIn, runFor } from '../programs/program';
import { Refusal } from '../source';
import type { BinaryReader } from './binary-logs';

const MISSING =
  'a systemd journal is read by journalctl, which is not installed; where it is, "journalctl --file FILE -o export" writes what Sysdeck reads itself';

export const read: BinaryReader = async function* (path, source, { after, onlyLast }) {
  // journalctl takes the name for a glob.
  const file = nodePath.resolve(path).replace(/[*?[\]{}\\]/g, '\\$&');
  const flags = [...(after ? [`--after-cursor=${after}`] : []), ...(onlyLast ? ['--lines=1'] : [])];
  const program = runFor(source, [...JOURNALCTL, `--file=${file}`, ...flags], false);
  let [position, count] = [after ?? '', 0];
  for await (const { lines } of linesIn(program.output)) {
    const entries = lines.map(parseEntry).filter((entry) => entry !== undefined);
    const cursor = entries.at(-1)?.__CURSOR;
    if (typeof cursor === 'string') position = cursor;
    count += entries.length;
    yield { records: entries.map(journalRecord), position };
  }
  const status = await program.status.catch((error: unknown) => {
    throw error instanceof Refusal ? new Refusal(MISSING) : error;
  });
  const words = lastWords(program.errors());
  // It passes over a file that is cut short with a warning, and ends well.
  if (status !== 0 || (words && count === 0 && !after))
    throw new Failure(`journalctl cannot read it: ${words || `status ${status}`}`);
  source.notice = words || undefined;
};
