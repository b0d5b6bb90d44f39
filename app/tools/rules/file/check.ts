import { z } from 'zod';
import {
  DEFAULT_LIMIT,
  writtenRule,
  type Mistake,
  type Step,
  type WrittenRule,
} from '../../../contract/rules';
import type { ActionKind, RuleKinds, TriggerKind } from '../../../platform/rules/kinds';
import { parsedText } from '../../../platform/rules/settings';
import { parseRate, type Rate } from '../rate-limit';

/** A trigger or action with the settings that its schema made. */
export interface Configured<Kind> {
  kind: Kind;
  settings: unknown;
  written: Step;
}

export type Action = Configured<ActionKind>;

/** A rule that is free of mistakes. */
export interface Rule {
  name: string;
  enabled: boolean;
  written: WrittenRule;
  trigger: Configured<TriggerKind>;
  actions: Action[];
  rate: Rate | undefined;
}

type Path = Mistake['path'];

const MAX_NAME_LENGTH = 100;
const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys with values',
  string: 'text',
};

const ruleName = z.string().trim().min(1, 'is required').max(MAX_NAME_LENGTH);
const limit = parsedText((written) => (written === 'none' ? undefined : parseRate(written)));

function inPlainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined || issue.input === null) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'too_small':
      return `must be at least ${issue.minimum}`;
    case 'too_big':
      return `must be at most ${issue.maximum}${issue.origin === 'string' ? ' characters' : ''}`;
    default:
      return undefined;
  }
}

/** Checks values against schemas and kinds, and gathers their mistakes. */
export class Checker {
  readonly mistakes: Mistake[] = [];

  constructor(readonly kinds: RuleKinds) {}

  parse<T>(schema: z.ZodType<T>, value: unknown, at: Path): T | undefined {
    const { data, error } = schema.safeParse(value, { error: inPlainWords });
    for (const issue of error?.issues ?? []) {
      const path = [...at, ...(issue.path as Path)];
      if (issue.code !== 'unrecognized_keys') this.mistakes.push({ path, message: issue.message });
      else for (const key of issue.keys) this.#note([...path, key], 'is not a known key');
    }
    return data;
  }

  trigger(step: Step, at: Path = []): Configured<TriggerKind> | undefined {
    return this.#step(this.kinds.triggers, step, at);
  }

  action(step: Step, at: Path = []): Action | undefined {
    return this.#step(this.kinds.actions, step, at);
  }

  /** The name must not be one of `taken`, and is added to them. */
  rule(value: unknown, taken: Set<string>, at: Path = []): Rule | undefined {
    const before = this.mistakes.length;
    const written = this.parse(writtenRule, value, at);
    if (!written) return undefined;
    const { name, enabled = true } = written;
    this.parse(ruleName, name, [...at, 'name']);
    if (taken.has(name)) this.#note([...at, 'name'], 'is the name of another rule');
    taken.add(name);

    const trigger = this.trigger(written.when, [...at, 'when']);
    const isAlert = trigger?.kind.panel === 'alerts';
    const actions = (written.do ?? (isAlert ? [{ kind: 'notify' }] : [])).flatMap(
      (step, index) => this.action(step, [...at, 'do', index]) ?? [],
    );
    const writtenLimit = written.limit ?? (isAlert ? DEFAULT_LIMIT : 'none');
    const rate = this.parse(limit, writtenLimit, [...at, 'limit']);
    if (!trigger || this.mistakes.length > before) return undefined;
    return { name, enabled, written, trigger, actions, rate };
  }

  #step<Kind extends TriggerKind | ActionKind>(choices: Kind[], step: Step, at: Path) {
    const { kind: name, ...rest } = step;
    const kind = choices.find((choice) => choice.kind === name);
    if (!kind) {
      this.#note([...at, 'kind'], `must be one of ${choices.map((one) => one.kind).join(', ')}`);
      return undefined;
    }
    const settings = this.parse(kind.schema, rest, at);
    return settings === undefined ? undefined : { kind, settings, written: step };
  }

  #note(path: Path, message: string): void {
    this.mistakes.push({ path, message });
  }
}
