import { z } from 'zod';
import { call, nothing } from './define';
import type { Hunk } from './diff';
import { HOSTS_LAYOUTS, RENDER_DEFAULTS, type Problem } from './template-basics';

export { describeProblem, type Problem } from './template-basics';

export const hostsLayout = z.enum(HOSTS_LAYOUTS);
export type HostsLayout = z.infer<typeof hostsLayout>;

/** A template or a file of values. Given `text` stands in for what is on disk. */
const source = z.object({
  name: z.string(),
  path: z.string().optional(),
  text: z.string().optional(),
});
export type Source = z.infer<typeof source>;

export const renderOptions = z.object({
  confDirs: z.array(z.string()).default([]),
  /** `KEY=VALUE`, applied after all files. */
  set: z.array(z.string()).default([]),
  includeDirs: z.array(z.string()).default([]),
  strict: z.boolean().default(RENDER_DEFAULTS.strict),
  /** Makes the keys of `conf` variables too, as Ansible templates expect. */
  topLevel: z.boolean().default(RENDER_DEFAULTS.topLevel),
  trimBlocks: z.boolean().default(RENDER_DEFAULTS.trimBlocks),
  lstripBlocks: z.boolean().default(RENDER_DEFAULTS.lstripBlocks),
  lineStatementPrefix: z.string().default(RENDER_DEFAULTS.lineStatementPrefix),
  lineCommentPrefix: z.string().default(RENDER_DEFAULTS.lineCommentPrefix),
  hostsFile: z.string().optional(),
  hostsLayouts: z.array(hostsLayout).default(RENDER_DEFAULTS.hostsLayouts),
  /** Renders as Ansible does. The options below count only then. */
  ansible: z.boolean().default(RENDER_DEFAULTS.ansible),
  role: z.string().optional(),
  inventory: z.string().optional(),
  host: z.string().optional(),
  /** A JSON file of facts, or a folder with one for each host. */
  facts: z.string().optional(),
  /** Without `facts`, those of this machine stand in. */
  machineFacts: z.boolean().default(true),
  vaultPasswordFile: z.string().optional(),
});
export type RenderOptions = z.infer<typeof renderOptions>;

/** All that decides what a render gives. */
export const recipe = renderOptions.extend({
  template: source,
  values: z.array(source).default([]),
  /** Where the result is to go, for Ansible's `template_destpath`. */
  target: z.string().optional(),
});
export type Recipe = z.infer<typeof recipe>;

/** Why a template seems to be written for a mode that is off. */
export interface Hint {
  mode: 'ansible' | 'topLevel';
  reason: string;
  /** The role that the template is in. */
  role?: string;
}

export interface Role {
  name: string;
  path: string;
  /** Each is named by its path from the role's `templates` folder. */
  templates: { name: string; path: string }[];
}

/** A variable that an Ansible template uses. Without an `origin`, it is undefined. */
export interface UsedVariable {
  name: string;
  /** A file, `--set`, `Ansible` or `this machine`. */
  origin?: string;
  /** As `--set` would take it. */
  value?: string;
  /** Only a summary is given, which cannot be edited. */
  fixed?: boolean;
  /** The template that the value is written as. */
  formula?: string;
  /** Why it has no value. */
  problem?: string;
  /** The role's files that would define it, but are not loaded. */
  definedIn?: string[];
}

/** A variable, or a part of one, as the context browser and completion show it. */
export interface ContextNode {
  key: string;
  /** What a template writes after the parent to reach it: `.port`, `['443']`, `[0]`. */
  step: string;
  summary: string;
  /** The last file that set it. */
  origin?: string;
  children?: ContextNode[];
  /** How many children past the limit were left out. */
  omitted?: number;
}

export interface Comparison {
  state: 'new' | 'same' | 'different';
  hunks: Hunk[];
  added: number;
  removed: number;
}

export interface Preview {
  /** Names this result for `write`. */
  id: number;
  /** The start of the output; absent if the render failed. */
  output?: { text: string; cut: boolean };
  problem?: Problem;
  warnings: Problem[];
  hint?: Hint;
  context: ContextNode[];
  ansible?: {
    variables: UsedVariable[];
    host: string;
    hosts: string[];
    /** The files and folders that variables and facts come from, for a rule to watch. */
    sources: string[];
  };
  comparison?: Comparison;
  /** Why the target cannot be compared or written. */
  targetProblem?: string;
}

/** A file in an editor. `saved` is what was on disk when it was last read or written. */
const draft = source.extend({ text: z.string(), saved: z.string() });
export type Draft = z.infer<typeof draft>;

export const workspace = z.object({
  template: draft.optional(),
  values: z.array(draft).default([]),
  options: renderOptions.prefault({}),
  target: z.string().default(''),
  validate: z.string().default(''),
});
export type Workspace = z.infer<typeof workspace>;

export type Vocabulary = Record<'filters' | 'tests' | 'functions', string[]>;

export const example = z.enum(['nginx', 'nftables', 'systemd']);
export type Example = z.infer<typeof example>;

export const templatesContract = {
  name: 'templates',
  calls: {
    workspace: call(nothing).returns<Workspace>(),
    keepWorkspace: call(workspace).returns(),
    example: call(example).returns<{ template: Draft; values: Draft }>(),
    open: call(z.object({ path: z.string() })).returns<Draft>(),
    /** Does nothing, and says so, if the file no longer holds `expected`. */
    save: call(
      z.object({ path: z.string(), text: z.string(), expected: z.string().optional() }),
    ).returns<{ conflict: boolean }>(),
    role: call(z.object({ path: z.string() })).returns<Role>(),
    ansibleVocabulary: call(nothing).returns<Vocabulary>(),
    vocabulary: call(nothing).returns<Vocabulary>(),
    preview: call(z.object({ recipe, target: z.string().optional() })).returns<Preview>(),
    /** Writes exactly what a preview showed, unless its target has changed since. */
    write: call(z.object({ preview: z.number(), validate: z.string().optional() })).returns(),
    undoable: call(z.object({ target: z.string() })).returns<boolean>(),
    /** Takes back the last write to a target, unless the file has changed since. */
    undo: call(z.object({ target: z.string() })).returns(),
  },
  events: {},
};
