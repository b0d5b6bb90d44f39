import { once } from 'node:events';
import fs from 'node:fs/promises';
import type { Command } from 'commander';
import type { Alert, FileMistake } from '../../../contract/rules';
import { Failure } from '../../../platform/errors';
import { withoutControls } from '../../../platform/notify';
import type { RuleKinds } from '../../../platform/rules/kinds';
import { addExamples, integer } from '../../../platform/terminal/command';
import { print, printable, printableJson, warn } from '../../../platform/terminal/output';
import { RuleFile, rulesPath } from '../file/rule-file';
import { RuleEngine } from '../running/engine';
import { counted } from '../words';
import { listOutbox, ruleNamed, sendTest } from './deliveries';
import { printPreview } from './preview';
import { Notifier, stopSignal } from './session';

/** Every run changes the state several times, and it is looked at no more often than this. */
const STATE_MS = 50;

const located = ({ path }: RuleFile, { line, message }: FileMistake) =>
  `${path}:${line}: ${message}`;

function mistakesOf(file: RuleFile): string[] {
  return file.mistakes.map((mistake) => located(file, mistake));
}

/** Tells every mistake, and fails if there is one. */
async function loaded(file: RuleFile): Promise<RuleFile> {
  await file.load();
  if (file.warning) warn(located(file, file.warning));
  const mistakes = mistakesOf(file);
  const last = mistakes.pop();
  mistakes.forEach(warn);
  if (last) throw new Failure(last);
  return file;
}

async function check(file: RuleFile): Promise<void> {
  const { path, rules } = await loaded(file);
  await print(`${printable(path)}: ${counted(rules.length, 'rule')}, no mistakes\n`);
}

async function list(file: RuleFile, json: boolean): Promise<void> {
  const rows = (await loaded(file)).rules.map(({ name, enabled, trigger, actions }) => ({
    name,
    enabled,
    trigger: trigger.kind.kind,
    summary: trigger.kind.summarize(trigger.settings),
    actions: actions.map(({ kind }) => kind.kind),
  }));
  if (rows.length === 0) warn(`there are no rules in ${file.path}`);
  const width = Math.max(...rows.map(({ name }) => name.length));
  for (const row of rows) {
    const actions = row.actions.length > 0 ? ` → ${row.actions.join(', ')}` : '';
    const line = `${row.enabled ? 'on ' : 'off'}  ${row.name.padEnd(width)}  ${row.summary}${actions}`;
    await print(`${json ? printableJson(row) : printable(line)}\n`);
  }
}

function formatAlert({ at, rule, source, text }: Alert, json: boolean): string {
  const time = new Date(at).toISOString();
  if (json) return printableJson({ time, rule, source, text });
  return printable([time, `[${rule}]`, ...(source ? [`${source}:`] : []), text].join(' '));
}

/** The state of the rules as lines, of which the new ones are worth saying. */
function statusLines(engine: RuleEngine): string[] {
  const lines = engine.overview().rules.flatMap(({ written: { name }, status, problem }) => {
    return status === undefined
      ? []
      : `${name}: ${problem ?? status.replace(/ [\d,]+ files?( · .*)?$/, '')}`;
  });
  const mistakes = mistakesOf(engine.file).map((one) => `${one}; the last good rules keep running`);
  const { file } = engine;
  return [...(file.warning ? [located(file, file.warning)] : []), ...mistakes, ...lines];
}

interface RunFlags {
  json: boolean;
  retry?: boolean;
}

async function run(file: RuleFile, { json, retry }: RunFlags): Promise<void> {
  const signal = stopSignal();
  const stopped = once(signal, 'abort');
  const notifier = new Notifier(undefined, signal);
  const { warning } = await loaded(file);
  let said = new Set(warning && [located(file, warning)]);
  let timer: NodeJS.Timeout | undefined;
  function tellState() {
    timer = undefined;
    const count = file.rules.filter(({ enabled }) => enabled).length;
    const lines = [`running ${counted(count, 'rule')} from ${file.path}`, ...statusLines(engine)];
    for (const line of lines) if (!said.has(line) && !signal.aborted) warn(line);
    said = new Set(lines);
  }
  const engine: RuleEngine = await RuleEngine.open(file, {
    report: warn,
    notify: (notification) => void notifier.show(notification),
    onAlert: (alert) => void print(`${formatAlert(alert, json)}\n`),
    onOutput: (text) => process.stderr.write(withoutControls(text)),
    onChange: () => void (timer ??= setTimeout(tellState, STATE_MS)),
  });
  try {
    if (engine.elsewhere) throw new Failure(`another Sysdeck is already running ${file.path}`);
    // There is no tray here to end a pause from.
    engine.update((state) => state.setPause(undefined));
    await engine.start();
    if (retry) engine.retry();
    await stopped;
  } finally {
    await engine.stop();
    clearTimeout(timer);
  }
}

export function rulesCommand(kinds: RuleKinds) {
  const open = (path = rulesPath()) => new RuleFile(path, kinds);
  function define(command: Command): void {
    command
      .command('run')
      .description('Run the rules until stopped, and print their alerts')
      .option('--json', 'print each alert as a line of JSON', false)
      .option('--retry', 'try again what has failed in the outbox')
      .action((flags: RunFlags) => run(open(), flags));
    command
      .command('list')
      .description('List the rules')
      .option('--json', 'print each rule as a line of JSON', false)
      .action(({ json }: { json: boolean }) => list(open(), json));
    command
      .command('check')
      .description('Report each mistake with its line; exit 1 if there is one')
      .argument('[FILE]', 'a rules file other than your own')
      .action(async (path?: string) => {
        if (path !== undefined) await fs.access(path);
        await check(open(path));
      });
    command
      .command('preview')
      .description('Say how often a rule would have fired on what its logs hold')
      .argument('<RULE>', 'its name; it need not be switched on')
      .option('--json', 'print the preview as JSON', false)
      .action(async (name: string, { json }: { json: boolean }) =>
        printPreview(ruleNamed(await loaded(open()), name), json),
      );
    command
      .command('outbox')
      .description('List the actions that are waiting or have failed')
      .option('--json', 'print each as a line of JSON', false)
      .action(({ json }: { json: boolean }) => listOutbox(kinds, json));
    command
      .command('test')
      .description('Send a test through the actions of a rule; exit 1 if one fails')
      .argument('<RULE>', 'its name')
      .argument('[N]', 'only the Nth action', integer(1))
      .action(async (name: string, only?: number) => sendTest(await loaded(open()), name, only));
    command.addHelpText('after', `\nThe rules are in ${rulesPath()}`);
    addExamples(command, [
      ['rules check', 'After editing the file by hand'],
      ["rules preview 'API errors'", 'Before switching a rule on'],
      ["rules test 'API errors'", 'See whether its webhook and its mail arrive'],
      ['rules run --json >> alerts.jsonl', 'On a server, for example under systemd'],
    ]);
  }
  return { define };
}
