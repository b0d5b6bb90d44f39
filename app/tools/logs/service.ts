import { logsContract, type LogsState } from '../../contract/logs';
import type { Workspace } from '../../contract/logs-workspace';
import { commandOf } from '../../logs/source/inputs';
import { kindByPrefix } from '../../logs/source/kinds';
import { FORMATS, PLAIN } from '../../logs/unwrap/formats/formats';
import { Failure } from '../../platform/errors';
import { parseQuery } from '../../logs/filter/parse';
import { parseZone } from '../../logs/entries/time/zones';
import { resolveUserPath, samplePath } from '../../platform/places';
import { defineService } from '../../platform/service';
import { OpenWorkspace } from './open-workspace';
import { copiedText, exportView, idsOf } from './investigate/export';
import { histogramOf } from './investigate/histogram';
import { Navigator, rowAt } from './investigate/navigation';
import { createLogsSql } from './investigate/sql';
import { fieldNamesOf, fieldValuesOf, patternsOf } from './investigate/summaries';
import { locate } from '../../logs/sink/index/locate';
import {
  EMPTY,
  openWorkspaces,
  readSettings,
  resolveInputs,
  withInputs,
  withoutSource,
} from './workspaces';

const WARM_AFTER_MS = 400;

export const service = defineService(logsContract, async ({ emit, report }) => {
  const stored = await openWorkspaces(report);
  const opened = new OpenWorkspace(stored.value.current, announce, report);
  const { session } = opened;
  const navigator = new Navigator(session);
  const sql = createLogsSql(() => opened, report);
  let announced = '';
  let warming: NodeJS.Timeout | undefined;

  function state(): LogsState {
    return { ...opened.state(), savedWorkspaces: stored.value.saved.map(({ name }) => name) };
  }

  function announce(): void {
    const now = state();
    const json = JSON.stringify(now);
    if (json !== announced) emit('changed', now);
    announced = json;
  }

  function savedAs(name: string): Workspace {
    const saved = stored.value.saved.find((one) => one.name === name);
    if (!saved) throw new Failure(`there is no workspace named "${name}"`);
    return saved.workspace;
  }

  function change(current: Workspace, saved = stored.value.saved): Promise<void> {
    opened.setWorkspace(current);
    const saving = stored.set({ current, saved });
    announce();
    return saving;
  }

  const savedExcept = (name: string) => stored.value.saved.filter((one) => one.name !== name);

  return {
    handlers: {
      state() {
        // A panel that is open will soon want rows. Its threads start once it has been drawn.
        warming ??= setTimeout(() => session.workers.warm(), WARM_AFTER_MS);
        return state();
      },
      async open({ inputs }) {
        session.workers.warm();
        const resolved = await resolveInputs(inputs);
        await change(withInputs(opened.workspace, resolved));
      },
      reopen: ({ key }) => session.sources.reopen(key),
      suggest: async ({ prefix }, { signal }) =>
        (await kindByPrefix(prefix)?.load())?.suggest?.(signal) ?? [],
      formats: () => [
        { id: PLAIN, name: 'Lines as they are' },
        ...FORMATS.map(({ id, name }) => ({ id, name })),
      ],
      commandsOf({ workspace, paths }) {
        const inputs = workspace === undefined ? [] : savedAs(workspace).inputs;
        const running = opened.workspace.inputs.map(commandOf);
        const wanted = [...inputs, ...paths.map((path) => ({ kind: 'path' as const, path }))].map(
          commandOf,
        );
        return wanted.filter(
          (command): command is string => command !== undefined && !running.includes(command),
        );
      },
      openSample: () =>
        change(withInputs(opened.workspace, [{ kind: 'path', path: samplePath('logs') }])),
      close({ key }) {
        const { zone, wrap, highlights } = opened.workspace;
        if (key === undefined) return change({ ...EMPTY, zone, wrap, highlights });
        return change(withoutSource(opened.workspace, key, session.sources.all.length <= 1));
      },
      update(changes) {
        parseZone(changes.zone);
        changes.highlights?.forEach(parseQuery);
        return change({ ...opened.workspace, ...changes });
      },
      configure({ key, settings }) {
        readSettings(settings);
        return change({
          ...opened.workspace,
          settings: { ...opened.workspace.settings, [key]: settings },
        });
      },
      saveWorkspace: ({ name, workspace = opened.workspace }) =>
        change(opened.workspace, [...savedExcept(name), { name, workspace }]),
      async deleteWorkspace({ name }) {
        const deleted = savedAs(name);
        await change(opened.workspace, savedExcept(name));
        return deleted;
      },
      loadWorkspace: ({ name }) => change(savedAs(name)),

      async rows({ anchor, before, after, find }) {
        const { entries, ...place } = await session.reading((view) => {
          const focus = Math.max(rowAt(view, anchor), 0);
          const start = Math.max(Math.min(focus - before, view.length - before - after), 0);
          const ids = idsOf(view, start, Math.min(start + before + after, view.length));
          return {
            start,
            focus,
            shown: view.length,
            entries: [...ids].flatMap((id) => locate(view.timeline, id) ?? []),
          };
        });
        return {
          ...place,
          rows: await session.workers.rows.run('rows', {
            entries,
            markings: opened.markings(find),
          }),
        };
      },
      async entry({ id, find }) {
        const entry = await session.reading(({ timeline }) => locate(timeline, id));
        return entry
          ? session.workers.rows.run('detail', { entry, markings: opened.markings(find) })
          : null;
      },
      locate: (target, job) => navigator.locate(target, job),
      text: ({ first, last }) => copiedText(session, first, last),
      export: ({ path, format }, job) => exportView(session, resolveUserPath(path), format, job),

      histogram: ({ bars, by }) => session.reading((view) => histogramOf(view, bars, by)),
      patterns: ({ kind }, job) => patternsOf(session, kind, job),
      fieldNames: (_, job) => fieldNamesOf(session, job),
      fieldValues: ({ name }, job) => fieldValuesOf(session, name, job),
      ...sql.handlers,
    },
    async dispose() {
      clearTimeout(warming);
      await Promise.all([session.close(), sql.dispose(), stored.flush()]);
    },
  };
});
