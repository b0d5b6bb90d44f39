import { InvalidArgumentError, type Command } from 'commander';

/** A command as the list knows it. Its code loads only when it is called. */
export interface CommandEntry {
  name: string;
  aliases?: string[];
  summary: string;
  /** Splits a long list in `--help`: those with one topic stand together under it. */
  topic?: string;
  /** `define` adds arguments, options and the action. */
  load: () => Promise<{ define: (command: Command) => void }>;
}

/** Adds examples to `--help`: pairs of arguments and what they do. */
export function addExamples(command: Command, examples: [args: string, purpose: string][]): void {
  const lines = examples.map(([args, purpose]) => `  # ${purpose}\n  sysdeck ${args}`);
  command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** An option parser for whole numbers. */
export function integer(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^-?\d+$/.test(text) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

/** An option parser for an option that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Aborts on Ctrl+C or SIGTERM, so that a command can clean up. A second signal ends it at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
}
