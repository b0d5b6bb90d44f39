// What the triggers that read logs have in common.
import path from 'node:path';
import { z } from 'zod';
import type { FormField } from '../../../contract/rule-kinds';
import type { Link } from '../../../contract/shell';
import { extractedNames } from '../../../logs/entries/extract';
import { parseQuery } from '../../../logs/filter/parse';
import { withExtracts, type Term } from '../../../logs/filter/terms';
import type { TriggerContext } from '../../../platform/rules/kinds';
import { parsedText, textList } from '../../../platform/rules/settings';
import { followLogs } from '../../../logs/sink/follow/follow';
import type { FollowOptions, LogSearch, Match } from '../../../logs/sink/follow/types';
import { kindByPrefix, resolveAddress } from '../../../logs/source/kinds';
import { counted, firstLine } from '../words';

function checkedExtract(pattern: string): string {
  extractedNames(pattern);
  return pattern;
}

/** An address that its kind refuses may hold a password, so it is not repeated. */
function shortName(file: string): string {
  const kind = kindByPrefix(file);
  try {
    kind?.check?.(file);
    return kind ? file : path.basename(file);
  } catch {
    return `${kind?.prefix ?? ''}…`;
  }
}

export const logKeys = {
  files: textList,
  filter: parsedText((written) => ({ written, terms: parseQuery(written) })).optional(),
  extract: z
    .preprocess(
      (value) => (typeof value === 'string' ? [value] : value),
      z.array(parsedText(checkedExtract)),
    )
    .optional(),
};

export interface LogSettings {
  files: string[];
  filter?: { written: string; terms: Term[] };
  extract?: string[];
}

/** A text that changes whenever other entries would match. */
export const selectionOf = ({ filter, extract }: LogSettings) =>
  JSON.stringify([filter?.written, extract]);

export const logFields: FormField[] = [
  {
    key: 'files',
    type: 'list',
    pick: 'files',
    label: 'Files or globs',
    placeholder: '/var/log/app/*.log',
    hint: 'Or ssh://HOST/PATH, journal:UNIT, docker:NAME, k8s:POD, syslog://127.0.0.1:PORT, znc:HOME, maildir:FOLDER, cmd:COMMAND.',
  },
  {
    key: 'filter',
    type: 'text',
    mono: true,
    label: 'Filter',
    placeholder: 'level:>=error -healthcheck',
    hint: 'As in Logs: words, "phrases", /regexes/, -exclusions, status>=500, a OR b.',
  },
  {
    key: 'extract',
    type: 'list',
    advanced: true,
    label: 'Extract fields',
    placeholder: String.raw`port (?<port>\d+)`,
    hint: 'A regex on each line. Its named groups become fields for the filter.',
  },
];

export function describeLogs({ files, filter }: LogSettings, unfiltered = 'entry'): string {
  return `${filter?.written ? `“${filter.written}”` : unfiltered} in ${files.map(shortName).join(', ')}`;
}

/** A rule's `files` as addresses and absolute paths. */
export function resolveAll(files: string[], resolve: (path: string) => string): Promise<string[]> {
  return Promise.all(files.map((file) => resolveAddress(file, resolve)));
}

export function linkToEntry({ file, text }: Match): Link {
  return {
    panel: 'logs',
    request: { paths: [file], reveal: { path: file, text: firstLine(text) } },
  };
}

/** What the log engine is to look for. */
export async function searchFor(
  { files, filter, extract }: LogSettings,
  resolve: (path: string) => string,
): Promise<LogSearch> {
  return {
    patterns: await resolveAll(files, resolve),
    terms: withExtracts(filter?.terms ?? [], extract),
  };
}

/** Follows a rule's logs from the positions that it remembers, and keeps its status up to date. */
export async function* followForRule(
  settings: LogSettings,
  {
    detail,
    ...options
  }: Pick<FollowOptions, 'positions' | 'withShapes'> & { detail?: () => string },
  { resolve, signal, setStatus }: TriggerContext,
) {
  const search = await searchFor(settings, resolve);
  for await (const turn of followLogs({ ...search, ...options }, signal)) {
    yield turn;
    const [awaited] = turn.interrupted;
    const following = `Following ${counted(turn.files, 'file')}${detail ? ` · ${detail()}` : ''}`;
    setStatus(awaited === undefined ? following : `Connecting to ${awaited}`, turn.problems[0]);
  }
}
