import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { smallTools, type ToolName } from '../../contract/small-tools';
import type { Entries, SmallTool, Source, SourceField } from '../../contract/small-tools/declare';
import { Failure, UsageError } from '../../platform/errors';
import { addExamples } from '../../platform/terminal/command';
import { print, warn } from '../../platform/terminal/output';
import { addField } from './arguments';
import { applyEdits, saveResult } from './edits';
import { contentToSave } from './results';
import { runTool } from './run';
import { askSecret, readTypedText } from './stdin';
import { chunksOf, FieldError, type Outcome } from './tool';
import { modeOf, spelling } from './values';

/** A mistyped file name should be reported, not looked up as a host. */
const FILE_NAME =
  /[/\\]|^-$|^id_|^(authorized_keys|known_hosts)$|\.(pub|pem|crt|cer|der|key|txt)$/i;

function sourceOf({ from }: SourceField, words: string[]): Source | undefined {
  const [word] = words;
  if (word === undefined) return undefined;
  const isHost = word.includes('://') || !(FILE_NAME.test(word) || existsSync(word));
  return from.includes('host') && isHost ? { host: word } : { paths: words };
}

/** `qr picture.png` means the picture, and not the text of its name. */
function withPictures(tool: SmallTool, typed: Entries, words: string[]): Entries {
  const fields = Object.entries(tool.fields);
  const [name, field] = fields.find(([, one]) => one.kind === 'source' && one.pictures) ?? [];
  const [word, another] = words;
  if (name === undefined || field?.kind !== 'source' || word === undefined) return typed;
  if (words.every((one) => field.drops?.test(one) && !one.includes('://'))) {
    const others = Object.entries(typed).filter(([key]) => !tool.fields[key]?.argument);
    const flagged = [typed[name]].flat().filter((one) => typeof one === 'string');
    return { ...Object.fromEntries(others), [name]: [...words, ...flagged] };
  }
  if (another !== undefined) throw new UsageError('too many arguments; quote a text with spaces');
  if (existsSync(word))
    warn(`${word} is taken as text; ${spelling(field)} would read the file as a picture`);
  return typed;
}

/** Makes sources of file names, and fills in what is to come from stdin. */
async function complete(tool: SmallTool, typed: Entries): Promise<Entries> {
  const entries = { ...typed };
  const mode = modeOf(tool, typed);
  for (const [name, field] of Object.entries(tool.fields)) {
    const entry = typed[name];
    if (mode && field.mode && field.mode !== mode) continue;
    if (field.kind === 'source') {
      if (typeof entry === 'object' && 'text' in entry) continue;
      const words = [entry].flat().filter((word) => typeof word === 'string');
      entries[name] = sourceOf(field, words.length === 0 && field.stdin ? ['-'] : words);
    } else if (field.kind === 'text' && field.secret && entry === '-') {
      entries[name] = await askSecret(field.label);
    } else if (field.kind === 'text' && field.long && (entry ?? '-') === '-') {
      entries[name] = await readTypedText();
    }
    // An unset shell variable must not send the tool to its other mode.
    if (field.required && entries[name] === '') throw new FieldError(name, 'is empty');
  }
  return entries;
}

/** Runs the tool, and at a terminal asks for a secret that turns out to be needed. */
async function runAsking(name: ToolName, entries: Entries): Promise<Outcome> {
  try {
    return await runTool(name, entries, {});
  } catch (error) {
    if (!(error instanceof FieldError) || entries[error.field] || !process.stdin.isTTY) throw error;
    const field = smallTools[name].fields[error.field];
    if (field?.kind !== 'text' || !field.secret) throw error;
    return runTool(name, { ...entries, [error.field]: await askSecret(field.label) }, {});
  }
}

async function deliver(
  outcome: Outcome,
  destination: Entries[string],
  json: boolean,
): Promise<void> {
  if (outcome.rewrite) await applyEdits(outcome.edits ?? []);
  if (typeof destination === 'string' && destination !== '-') {
    const content = await contentToSave(outcome, destination);
    await saveResult(destination, content, outcome.file?.secret ?? false);
  } else if (json) {
    await print(`${JSON.stringify(outcome.data, null, 2)}\n`);
  } else {
    for await (const chunk of chunksOf(outcome.output)) await print(chunk);
  }
  outcome.notes?.forEach(warn);
  if (outcome.summary && !json) warn(outcome.summary);
  process.exitCode = outcome.status;
}

/** Makes a tool's command from its declaration. */
export function commandFor(name: ToolName): { define: (command: Command) => void } {
  const tool = smallTools[name];
  const fields = Object.entries(tool.fields);
  const destination = fields.find(([, { kind }]) => kind === 'destination')?.[0];

  async function execute(typed: Entries, json: boolean) {
    try {
      const outcome = await runAsking(name, await complete(tool, typed));
      await deliver(outcome, destination && typed[destination], json);
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      const field = tool.fields[error.field];
      throw field ? new Failure(`${spelling(field)}: ${error.message}`, error.exitCode) : error;
    }
  }

  function define(command: Command) {
    const readers = fields.map(([key, field]) => ({ key, read: addField(command, field) }));
    if (fields.some(([, field]) => field.kind === 'source' && field.pictures))
      command.allowExcessArguments();
    if (tool.json) command.option('--json', 'Print the result as JSON');
    addExamples(
      command,
      tool.examples.map(([args, purpose]) => [args, purpose]),
    );
    command.action(() => {
      const typed = Object.fromEntries(readers.map(({ key, read }) => [key, read()]));
      const json = command.getOptionValue('json') === true;
      return execute(withPictures(tool, typed, command.args), json);
    });
  }
  return { define };
}
