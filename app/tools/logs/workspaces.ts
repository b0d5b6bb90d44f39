import path from 'node:path';
import { z } from 'zod';
import {
  preferences,
  workspace,
  type Input,
  type SourceSettings,
  type Workspace,
} from '../../contract/logs-workspace';
import { compileFormat } from '../../logs/entries/time/format';
import { parseZone } from '../../logs/entries/time/zones';
import { resolveUserPath, stateDir } from '../../platform/places';
import { openStored } from '../../platform/stored';
import type { Settings } from '../../logs/sink/index/blocks/content';
import { parseSkew } from './moment';
import { addressOf } from '../../logs/source/inputs';
import { resolveAddress } from '../../logs/source/kinds';
import { formatNamed } from '../../logs/unwrap/formats/formats';

export const EMPTY: Workspace = {
  inputs: [],
  closed: [],
  settings: {},
  query: '',
  span: null,
  sorted: false,
  highlights: [],
  bookmarks: [],
  zone: 'local',
  wrap: false,
};

const stored = z.object({
  /** The active tab, and those on either side of it. */
  current: workspace,
  before: z.array(workspace).optional(),
  after: z.array(workspace).optional(),
  saved: z.array(z.object({ name: z.string(), workspace })),
  /** What was closed or replaced, the latest first. */
  discarded: z.array(workspace).optional(),
  preferences: preferences.optional(),
});
export type StoredLogs = z.infer<typeof stored>;

export function openWorkspaces(report: (problem: string) => void) {
  const file = path.join(stateDir(), 'logs.json');
  return openStored<StoredLogs>(
    { file, version: 1, schema: stored, initial: { current: EMPTY, saved: [] } },
    report,
  );
}

export function keyOf(input: Input): string {
  const { address, key = address } = addressOf(input);
  return key;
}

/** Inputs as they were typed, with their paths made absolute. */
export function resolveInputs(inputs: Input[]): Promise<Input[]> {
  const resolve = async (input: Input) =>
    input.kind === 'path'
      ? { ...input, path: await resolveAddress(input.path, resolveUserPath) }
      : input;
  return Promise.all(inputs.map(resolve));
}

export function withInputs(current: Workspace, added: Input[]): Workspace {
  const inputs = new Map(current.inputs.map((input) => [keyOf(input), input]));
  const keys = added.map((input) => {
    inputs.set(keyOf(input), input);
    return keyOf(input);
  });
  const reopened = (closed: string) =>
    keys.some((key) => closed === key || closed.startsWith(key + path.sep));
  return {
    ...current,
    inputs: [...inputs.values()],
    closed: current.closed.filter((key) => !reopened(key)),
  };
}

/** @param last Whether no other source is open, in which case its folder or glob goes too. */
export function withoutSource(current: Workspace, key: string, last: boolean): Workspace {
  if (last) return { ...current, inputs: [], closed: [], span: null };
  const inputs = current.inputs.filter((input) => keyOf(input) !== key);
  return { ...current, inputs, closed: [...current.closed, key] };
}

/** Whether nothing would be lost with it. */
export function isBlank({ inputs, bookmarks }: Workspace): boolean {
  return inputs.length === 0 && bookmarks.length === 0;
}

/** The workspace with the settings of these sources, and of all that have any, changed. */
export function withSettings(
  current: Workspace,
  keys: string[],
  change: (settings: SourceSettings, listed: boolean) => SourceSettings,
): Workspace {
  const all = [...new Set([...Object.keys(current.settings), ...keys])];
  const changed = all.map(
    (key) => [key, change(current.settings[key] ?? {}, keys.includes(key))] as const,
  );
  return { ...current, settings: Object.fromEntries(changed) };
}

/** A source's settings as the index takes them. It throws if one of them is wrong. */
export function readSettings({
  zone,
  offset,
  format,
  year,
  readAs,
}: SourceSettings = {}): Settings {
  parseZone(zone);
  if (format !== undefined && format !== 'none') compileFormat(format);
  if (readAs !== undefined) formatNamed(readAs);
  return { zone, format, year, readAs, skew: parseSkew(offset ?? '0') };
}
