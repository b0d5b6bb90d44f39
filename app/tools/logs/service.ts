import { logsContract, type LogsState } from '../../contract/logs';
import type { Workspace } from '../../contract/logs-workspace';
import { commandOf } from '../../logs/source/inputs';
import { kindByPrefix } from '../../logs/source/kinds';
import { FORMATS, PLAIN } from '../../logs/unwrap/formats/formats';
import { Failure } from '../../platform/errors';
import { extractedNames } from '../../logs/entries/extract';
import { parseQuery } from '../../logs/filter/parse';
import { parseZone } from '../../logs/entries/time/zones';
import { resolveUserPath, samplePath } from '../../platform/places';
import { defineService } from '../../platform/service';
import { OpenWorkspace } from './open-workspace';
import { copiedText, exportView } from './investigate/export';
import {
  fieldNamesOf,
  fieldNumbersOf,
  fieldSampleOf,
  fieldValuesOf,
  tryExtract,
  unknownFieldsOf,
} from './investigate/fields';
import { histogramOf } from './investigate/histogram';
import { createLogsSql } from './investigate/sql';
import { detailOf, rowsOf } from './investigate/rows';
import { patternsOf } from './investigate/summaries';
import { variableRegex } from './investigate/variables';
import { Tabs } from './tabs';
import {
  EMPTY,
  isBlank,
  openWorkspaces,
  readSettings,
  resolveInputs,
  withInputs,
  withoutSource,
  withSettings,
  type StoredLogs,
} from './workspaces';

const WARM_AFTER_MS = 400;
/** So many closed investigations can be brought back. */
const MAX_DISCARDED = 10;

export const service = defineService(logsContract, async ({ emit, report }) => {
  const stored = await openWorkspaces(report);
  const tabs = new Tabs(stored.value, (one) => new OpenWorkspace(one, announce, report));
  const workspace = () => tabs.active.workspace;
  const session = () => tabs.active.session;
  const sql = createLogsSql(() => tabs.active, report);
  let announced = '';
  let warming: NodeJS.Timeout | undefined;

  function state(): LogsState {
    const { saved, discarded = [], preferences = {} } = stored.value;
    return {
      ...tabs.active.state(),
      ...tabs.state(),
      savedWorkspaces: saved.map(({ name }) => name),
      canReopen: discarded.length > 0,
      preferences,
    };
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

  /** Stores the tabs as they now are, with any other changes. */
  function store(others?: Partial<StoredLogs>): Promise<void> {
    const saving = stored.set({ ...stored.value, ...tabs.stored, ...others });
    announce();
    return saving;
  }

  function change(current: Workspace, others?: Partial<StoredLogs>): Promise<void> {
    tabs.active.setWorkspace(current);
    return store(others);
  }

  function discarding(gone: Workspace): Partial<StoredLogs> {
    const { discarded = [] } = stored.value;
    return isBlank(gone) ? {} : { discarded: [gone, ...discarded].slice(0, MAX_DISCARDED) };
  }

  /** Shows a workspace without taking the place of one that holds anything. */
  function openBeside(opened: Workspace, others?: Partial<StoredLogs>): Promise<void> {
    if (isBlank(workspace())) return change(opened, others);
    tabs.add(opened);
    return store(others);
  }

  /** A new investigation looks like the active one. */
  function blank(): Workspace {
    const { zone, wrap, showPrefix } = workspace();
    return { ...EMPTY, zone, wrap, showPrefix };
  }

  const savedExcept = (name: string) => stored.value.saved.filter((one) => one.name !== name);

  return {
    handlers: {
      state() {
        // A panel that is open will soon want rows. Its threads start once it has been drawn.
        warming ??= setTimeout(() => session().workers.warm(), WARM_AFTER_MS);
        return state();
      },
      async open({ inputs }) {
        session().workers.warm();
        const resolved = await resolveInputs(inputs);
        await change(withInputs(workspace(), resolved));
      },
      reopen: ({ key }) => session().sources.reopen(key),
      suggest: async ({ prefix }, { signal }) =>
        (await kindByPrefix(prefix)?.load())?.suggest?.(signal) ?? [],
      formats: () => [
        { id: PLAIN, name: 'Lines as they are' },
        ...FORMATS.map(({ id, name }) => ({ id, name })),
      ],
      commandsOf({ workspace: name, paths }) {
        const inputs = name === undefined ? [] : savedAs(name).inputs;
        const running = workspace().inputs.map(commandOf);
        const wanted = [...inputs, ...paths.map((path) => ({ kind: 'path' as const, path }))].map(
          commandOf,
        );
        return wanted.filter(
          (command): command is string => command !== undefined && !running.includes(command),
        );
      },
      openSample: () =>
        change(withInputs(workspace(), [{ kind: 'path', path: samplePath('logs') }])),
      close({ key }) {
        const { highlights } = workspace();
        if (key === undefined) return change({ ...blank(), highlights }, discarding(workspace()));
        return change(withoutSource(workspace(), key, session().sources.all.length <= 1));
      },
      update(changes) {
        parseZone(changes.zone);
        changes.highlights?.forEach(parseQuery);
        return change({ ...workspace(), ...changes });
      },
      configure({ key, settings }) {
        readSettings(settings);
        settings.extract?.forEach(extractedNames);
        return change({ ...workspace(), settings: { ...workspace().settings, [key]: settings } });
      },
      hideSources: ({ keys }) =>
        change(withSettings(workspace(), keys, (own, hidden) => ({ ...own, hidden }))),
      setExtract({ pattern, keys }) {
        extractedNames(pattern);
        return change(
          withSettings(workspace(), keys, (own, listed) => {
            const others = own.extract?.filter((one) => one !== pattern) ?? [];
            const extract = listed ? [...others, pattern] : others;
            return { ...own, extract: extract.length > 0 ? extract : undefined };
          }),
        );
      },
      prefer: (changes) => store({ preferences: { ...stored.value.preferences, ...changes } }),

      async newTab({ inputs: typed = [], title, subject }) {
        const inputs = await resolveInputs(typed);
        const known = subject && tabs.find((one) => one.subject === subject);
        if (known) {
          tabs.show(known);
          return change(withInputs(workspace(), inputs));
        }
        const opened = withInputs({ ...blank(), title, subject }, inputs);
        if (inputs.length > 0) return openBeside(opened);
        tabs.add(opened);
        return store();
      },
      showTab({ id }) {
        tabs.show(id);
        return store();
      },
      async closeTab({ id }) {
        const { workspace: gone, ended } = tabs.close(id, blank());
        await Promise.all([store(discarding(gone)), ended]);
      },
      undoClose() {
        const [last, ...discarded] = stored.value.discarded ?? [];
        if (!last) throw new Failure('nothing has been closed');
        return openBeside(last, { discarded });
      },

      saveWorkspace: ({ name, workspace: saved = workspace() }) =>
        store({ saved: [...savedExcept(name), { name, workspace: saved }] }),
      async deleteWorkspace({ name }) {
        const deleted = savedAs(name);
        await store({ saved: savedExcept(name) });
        return deleted;
      },
      loadWorkspace: ({ name }) => change(savedAs(name), discarding(workspace())),

      rows: (wanted, job) => rowsOf(tabs.active, wanted, job),
      entry: ({ id, find }) => detailOf(tabs.active, id, find),
      locate: (target, job) => tabs.active.navigator.locate(target, job),
      countMatches: ({ query, id }, job) => tabs.active.navigator.count(query, id, job),
      text: ({ first, last }, job) => copiedText(session(), first, last, job),
      export: ({ path, format }, job) => exportView(session(), resolveUserPath(path), format, job),

      histogram: ({ bars, by }, job) => histogramOf(session(), bars, by, job),
      patterns: ({ kind }, job) => patternsOf(session(), kind, job),
      fieldNames: (_, job) => fieldNamesOf(session(), job),
      fieldValues: ({ name }, job) => fieldValuesOf(session(), name, job),
      fieldNumbers: ({ name, bars }, job) => fieldNumbersOf(session(), name, bars, job),
      fieldSample: () => fieldSampleOf(session()),
      unknownFields: (_, job) => unknownFieldsOf(session(), job),
      tryExtract: ({ pattern }, job) => tryExtract(session(), pattern, job),
      async variableRegex({ template, variable }, job) {
        const { active } = tabs;
        const found = await active.navigator.firstOf(template, job);
        const example = found && (await detailOf(active, found.id, ''));
        if (!example) throw new Failure('no entry of this pattern is shown');
        return variableRegex(template, variable, example.pieces.map(({ text }) => text).join(''));
      },
      ...sql.handlers,
    },
    async dispose() {
      clearTimeout(warming);
      await Promise.all([tabs.dispose(), sql.dispose(), stored.flush()]);
    },
  };
});
