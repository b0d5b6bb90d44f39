// What the triggers that read logs have in common.
import path from 'node:path';
import { z } from 'zod';
import type { FormField, Preview } from '../../../contract/rule-kinds';
import type { Link } from '../../../contract/shell';
import { extractedNames } from '../../../logs/entries/extract';
import { parseQuery } from '../../../logs/filter/parse';
import { withExtracts, type Term } from '../../../logs/filter/terms';
import type { TriggerContext } from '../../../platform/rules/kinds';
import { parsedText, textList } from '../../../platform/rules/settings';
import { followLogs, recentMatches } from '../../../logs/sink/follow/follow';
import type { Match } from '../../../logs/sink/follow/types';
import { kindByPrefix, resolveAddress } from '../../../logs/source/kinds';
import type { Positions } from '../../../logs/source/new-lines';
import { stripAnsi } from '../../../platform/text/ansi';
import { counted, firstLine, shortened } from '../words';

const PREVIEW_CHARACTERS = 300;

function checkedExtract(pattern: string): string {
  extractedNames(pattern);
  return pattern;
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

interface LogSettings {
  files: string[];
  filter?: { written: string; terms: Term[] };
  extract?: string[];
}

const termsOf = ({ filter, extract }: LogSettings) => withExtracts(filter?.terms ?? [], extract);

export const logFields: FormField[] = [
  {
    key: 'files',
    type: 'list',
    pick: 'files',
    label: 'Files or globs',
    placeholder: '/var/log/app/*.log',
    hint: 'Or ssh://HOST/PATH, journal:UNIT, docker:NAME, k8s:POD, syslog://127.0.0.1:PORT, cmd:COMMAND.',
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

export function describeLogs({ files, filter }: LogSettings): string {
  return `${filter?.written ? `“${filter.written}”` : 'entry'} in ${files.map((file) => (kindByPrefix(file) ? file : path.basename(file))).join(', ')}`;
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

export async function previewLogs(
  settings: LogSettings,
  { resolve, signal }: Pick<TriggerContext, 'resolve' | 'signal'>,
): Promise<Preview> {
  const found = await recentMatches(
    { patterns: await resolveAll(settings.files, resolve), terms: termsOf(settings) },
    signal,
  );
  const summary =
    found.files === 0
      ? (found.problem ?? 'No file matches yet')
      : `${found.total.toLocaleString('en')} of the last ${counted(found.entries, 'entry', 'entries')} would have matched`;
  return {
    summary: found.skipped ? `${summary}; ${found.skipped}` : summary,
    lines: found.matches.map(({ file, text }) => ({
      source: path.basename(file),
      text: shortened(stripAnsi(firstLine(text)), PREVIEW_CHARACTERS),
    })),
  };
}

/** Follows a rule's logs from the positions that it remembers, and keeps its status up to date. */
export async function* followForRule(
  settings: LogSettings,
  positions: Positions | undefined,
  { resolve, signal, setStatus }: TriggerContext,
) {
  const options = {
    patterns: await resolveAll(settings.files, resolve),
    terms: termsOf(settings),
    positions,
  };
  for await (const turn of followLogs(options, signal)) {
    setStatus(`Following ${counted(turn.files, 'file')}`, turn.problems[0]);
    yield turn;
  }
}
