import type { KindForm } from '../../contract/rule-kinds';
import { rulesContract, type Step, type WrittenRule } from '../../contract/rules';
import { Failure } from '../../platform/errors';
import type { Notification } from '../../platform/host';
import type { RuleKinds } from '../../platform/rules/kinds';
import { defineService, type Handlers, type Service } from '../../platform/service';
import { Checker } from './file/check';
import { withoutRule, withRule } from './file/edit';
import { describeMistake } from './file/parse';
import { resolveRulePath } from './file/paths';
import { RuleFile, rulesPath } from './file/rule-file';
import { RuleEngine } from './running/engine';
import { testAction } from './running/test-action';
import { trayFor } from './tray';

/** The panels and the tray hear of changes no faster than this. */
const REFRESH_MS = 100;
const OUTBOX_ROWS = 200;

function formOf({ kind, title, description, fields }: KindForm): KindForm {
  return { kind, title, description, fields };
}

function handlersFor(
  engine: RuleEngine,
  notify: (notification: Notification) => void,
): Handlers<typeof rulesContract> {
  const { file } = engine;
  const { kinds } = file;
  function check({ rule, replaces }: { rule: WrittenRule; replaces?: string }) {
    const checker = new Checker(kinds);
    const others = file.rules.map(({ name }) => name).filter((name) => name !== replaces);
    checker.rule(rule, new Set(others));
    return checker.mistakes;
  }
  async function preview(when: Step, asked: string[], signal: AbortSignal) {
    const trigger = new Checker(kinds).trigger(when);
    const mayConnect = (address: string) => asked.includes(address);
    const context = { signal, mayConnect, resolve: resolveRulePath };
    return (await trigger?.kind.preview?.(trigger.settings, context)) ?? null;
  }
  return {
    overview: () => engine.overview(),
    kinds: () => ({
      triggers: kinds.triggers.map((trigger) => ({ ...formOf(trigger), panel: trigger.panel })),
      actions: kinds.actions.map(formOf),
    }),
    preview: (when, { signal }) => preview(when, [], signal),
    previewWith: ({ when, mayConnect }, { signal }) => preview(when, mayConnect, signal),
    check,
    async save(edit) {
      const mistakes = check(edit);
      if (mistakes.length > 0) return mistakes;
      await file.edit((text) => withRule(text, edit.rule, edit.replaces));
      if (edit.replaces !== undefined) engine.noteRename(edit.replaces, edit.rule.name);
      await engine.apply();
      return [];
    },
    async remove({ name }) {
      await file.edit((text) => withoutRule(text, name));
      await engine.apply();
    },
    readFile: () => file.read(),
    async writeFile({ text, base }) {
      const mistakes = await file.rewrite((current) => {
        if (current !== base) throw new Failure('the file was changed elsewhere; open it again');
        return base.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text;
      });
      await engine.apply();
      return mistakes;
    },

    async testAction({ name, when, action: step }, { signal }) {
      const checker = new Checker(kinds);
      // A command runs in the watched folder, and must not be tried in another.
      const needsTrigger = kinds.triggers.some((one) => one.kind === when.kind && 'folder' in one);
      const trigger = needsTrigger ? checker.trigger(when) : undefined;
      const action = checker.action(step);
      const [mistake] = checker.mistakes;
      if (mistake || !action) throw new Failure(mistake ? describeMistake(mistake) : 'no action');
      return testAction({ name: name || 'Sysdeck', trigger }, action, notify, signal);
    },
    runNow: ({ name }) => engine.runner(name).runNow(),
    stopRun: ({ name }) => engine.runner(name).stopRun(),
    activity: ({ name }) => engine.historyOf(name)?.activity ?? { changes: [], runs: [] },
    output: ({ name, run }) => engine.historyOf(name)?.outputOf(run) ?? '',

    outbox: () => engine.outbox().slice(0, OUTBOX_ROWS),
    retry: ({ key }) => engine.retry(key),
    discard: ({ key }) => engine.discard(key),

    inbox: () => engine.alerts,
    markRead: ({ id, ids }) =>
      engine.update((state) => state.markRead(id === undefined ? ids : [id])),
    clearInbox: () => engine.update((state) => state.clearInbox()),
    pause: ({ minutes }) =>
      engine.update((state) => state.setPause({ until: minutes && Date.now() + minutes * 60_000 })),
    resume: () => engine.update((state) => state.setPause(undefined)),
  };
}

export function rulesService(kinds: RuleKinds): Service {
  return defineService(rulesContract, async ({ host, notify, report, emit }) => {
    let timer: NodeJS.Timeout | undefined;
    let shown = JSON.stringify({ status: {}, items: [] });
    function refresh() {
      timer = undefined;
      emit('changed', null);
      const tray = trayFor(engine.overview(), engine.alerts);
      // Replacing a tray menu closes it under the pointer.
      if (shown === (shown = JSON.stringify(tray))) return;
      host.showInTray?.(rulesContract.name, tray.items, tray.status);
    }
    const engine = await RuleEngine.open(new RuleFile(rulesPath(), kinds), {
      notify,
      report,
      onChange: () => void (timer ??= setTimeout(refresh, REFRESH_MS)),
    });
    await engine.start();
    return {
      handlers: handlersFor(engine, notify),
      async dispose() {
        await engine.stop();
        clearTimeout(timer);
      },
    };
  });
}
