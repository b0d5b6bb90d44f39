import fs from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { CHANGE_KINDS } from '../../../contract/rule-kinds';
import { defineTrigger } from '../../../platform/rules/kinds';
import { duration, textList } from '../../../platform/rules/settings';
import { DEFAULT_DEBOUNCE_MS, watchPaths } from '../../../platform/watch/watch';
import { statePaths } from '../running/state';
import { AT_START, counted, describeChanges } from '../words';

const HOUR_MS = 3_600_000;
const upToAnHour = duration.refine(({ ms }) => ms <= HOUR_MS, 'must be at most 1h');

export const changeSettings = z.strictObject({
  paths: textList,
  include: textList.optional(),
  ignore: textList.optional(),
  gitignore: z.boolean().optional(),
  events: z.array(z.enum(CHANGE_KINDS)).min(1, 'needs at least one').optional(),
  debounce: upToAnHour.optional(),
  settle: upToAnHour.optional(),
  'follow-symlinks': z.boolean().optional(),
  initial: z.boolean().optional(),
  poll: upToAnHour.refine(({ ms }) => ms >= 50, 'must be at least 50ms').optional(),
});

export const changeTrigger = defineTrigger({
  kind: 'change',
  panel: 'watchers',
  title: 'Files change',
  description: 'A file or folder is created, written, deleted or renamed.',
  fields: [
    {
      key: 'paths',
      type: 'list',
      pick: 'folder',
      label: 'Folders or files',
      placeholder: '~/project',
    },
    {
      key: 'include',
      type: 'list',
      narrow: true,
      label: 'Include',
      placeholder: 'Everything, or *.ts',
    },
    {
      key: 'ignore',
      type: 'list',
      narrow: true,
      label: 'Ignore',
      placeholder: 'Such as node_modules',
    },
    { key: 'gitignore', type: 'toggle', label: 'Ignore what .gitignore does', initial: true },
    {
      key: 'events',
      advanced: true,
      type: 'choices',
      label: 'Events',
      options: [
        { value: 'create', label: 'Created' },
        { value: 'write', label: 'Written' },
        { value: 'delete', label: 'Deleted' },
        { value: 'rename', label: 'Renamed' },
      ],
    },
    {
      key: 'debounce',
      advanced: true,
      type: 'text',
      narrow: true,
      label: 'Debounce',
      placeholder: `${DEFAULT_DEBOUNCE_MS}ms`,
      hint: 'How long changes must pause.',
    },
    {
      key: 'poll',
      advanced: true,
      type: 'text',
      narrow: true,
      label: 'Polling',
      placeholder: 'On network mounts',
      hint: 'An interval such as 2s, in place of events.',
    },
    {
      key: 'settle',
      advanced: true,
      type: 'text',
      narrow: true,
      label: 'Wait for copies',
      placeholder: 'No',
      hint: 'How long a file must have stopped growing, such as 2s.',
    },
    { key: 'follow-symlinks', advanced: true, type: 'toggle', label: 'Follow symlinks' },
    { key: 'initial', advanced: true, type: 'toggle', label: 'Run at the start' },
  ],
  schema: changeSettings,
  summarize: ({ paths, include }) =>
    `${include?.join(', ') ?? 'Changes'} in ${paths.map((one) => path.basename(one)).join(', ')}`,
  async folder({ paths: [first = ''] }, { resolve }) {
    for (const candidate of [resolve(first), path.dirname(resolve(first))]) {
      if ((await fs.stat(candidate).catch(() => undefined))?.isDirectory()) return candidate;
    }
    // Failing there is safer than running a command in some other folder.
    return resolve(first);
  },
  async watch(settings, { resolve, signal, fire, setStatus }) {
    const { paths, include, ignore, gitignore, events, debounce, poll, settle } = settings;
    const options = {
      paths: paths.map(resolve),
      include,
      ignore,
      gitignore,
      // A run is written to the outbox, which must not be a change that makes another.
      own: statePaths(),
      kinds: events,
      debounceMs: debounce?.ms ?? DEFAULT_DEBOUNCE_MS,
      pollMs: poll?.ms,
      settleMs: settle?.ms,
      followSymlinks: settings['follow-symlinks'],
    };
    let { initial } = settings;
    for await (const report of watchPaths(options, signal)) {
      const { changes, changedAt, files, missing, networkMount, problem } = report;
      const absent = missing[0] && `${missing[0]} does not exist. Waiting for it to appear.`;
      const how = `${(poll ?? networkMount) ? 'Polling' : 'Watching'} ${counted(files, 'file')}`;
      setStatus(networkMount ? `${how} on ${networkMount}` : how, problem ?? absent);
      if (initial) fire({ text: AT_START, changes: [] });
      initial = false;
      if (changes.length > 0) fire({ text: describeChanges(changes), changes, changedAt });
    }
  },
});
