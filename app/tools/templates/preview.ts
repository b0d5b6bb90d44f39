import type { Hunk } from '../../contract/diff';
import type { Comparison, Preview, Recipe } from '../../contract/templates';
import { describeError } from '../../platform/errors';
import { diffLines } from '../../platform/text/diff';
import { machineLibrary } from './ansible/machine';
import { allVariables, usedVariables } from './ansible/used-variables';
import { Folders } from './folders';
import { Inputs } from './inputs';
import { libraryFor } from '../../jinja/ansible/library';
import { TextKinds } from '../../jinja/ansible/text-kinds';
import { contextTree } from './context-tree';
import { FILTERS, GLOBALS, TESTS } from '../../jinja/library';
import { systemResolver } from './network/addresses';
import { Lookups } from './network/lookups';
import { renderRecipe } from './render-recipe';
import { digestOf, readTarget, refuseInputAsTarget } from './target';
import { helpersFor } from './variables';

const MAX_SHOWN_CHARACTERS = 1_000_000;
const MAX_SHOWN_DIFF_LINES = 3000;
const MAX_LISTED_HOSTS = 5000;

/** A write that a preview has shown. */
export interface PlannedWrite {
  target: string;
  text: string;
  /** Of what the target held when it was compared. */
  digest: string;
}

function firstLines(hunks: Hunk[]): Hunk[] {
  let room = MAX_SHOWN_DIFF_LINES;
  return hunks.flatMap((hunk) => {
    const lines = hunk.lines.slice(0, room);
    room -= lines.length;
    return lines.length > 0 ? [{ ...hunk, lines }] : [];
  });
}

function compare(before: Buffer | undefined, text: string): Comparison {
  const hunks = diffLines(before?.toString() ?? '', text);
  const lines = hunks.flatMap((hunk) => hunk.lines);
  const count = (kind: string) => lines.filter((line) => line.kind === kind).length;
  return {
    state: !before ? 'new' : before.equals(Buffer.from(text)) ? 'same' : 'different',
    hunks: firstLines(hunks),
    added: count('added'),
    removed: count('removed'),
  };
}

export async function preview(recipe: Recipe, target?: string) {
  const { outcome, context, ansible } = await renderRecipe(
    { ...recipe, target },
    { keepsContext: true },
  );
  const { text, problem, warnings, hint, read } = outcome;
  const shown: Omit<Preview, 'id'> = {
    problem,
    warnings,
    hint,
    context: context ? contextTree(context) : [],
  };
  if (ansible) {
    const { host, inventory, sources } = ansible.play;
    const hosts = [...inventory.hosts.keys()].slice(0, MAX_LISTED_HOSTS);
    shown.ansible = { variables: await usedVariables(ansible), host, hosts, sources };
    shown.context = allVariables(ansible);
  }
  if (text === undefined) return { shown };
  shown.output = {
    text: text.slice(0, MAX_SHOWN_CHARACTERS),
    cut: text.length > MAX_SHOWN_CHARACTERS,
  };
  if (target === undefined) return { shown };
  try {
    await refuseInputAsTarget(target, read);
    const before = await readTarget(target);
    const planned: PlannedWrite = { target, text, digest: digestOf(before) };
    return { shown: { ...shown, comparison: compare(before, text) }, planned };
  } catch (error) {
    return { shown: { ...shown, targetProblem: describeError(error) } };
  }
}

/** The names that the editor completes. */
export function vocabulary() {
  const { globals, filters } = helpersFor(new Lookups(systemResolver));
  return {
    filters: Object.keys({ ...FILTERS, ...filters }),
    tests: Object.keys(TESTS).filter((name) => /^\w+$/.test(name)),
    functions: [...GLOBALS.keys(), ...globals.keys()],
  };
}

export function ansibleVocabulary() {
  const { filters, tests } = libraryFor(
    new TextKinds(),
    machineLibrary(new Folders([], '', new Inputs())),
  );
  const shortNames = (natives: object) => Object.keys(natives).filter((name) => /^\w+$/.test(name));
  const functions = [...GLOBALS.keys(), 'lookup', 'query', 'now', 'undef'];
  return { filters: shortNames(filters), tests: shortNames(tests), functions };
}
