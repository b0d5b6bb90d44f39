import { UsageError } from '../../../platform/errors';
import { print, printable, printableJson, warn } from '../../../platform/terminal/output';
import type { Rule } from '../file/check';
import { resolveRulePath } from '../file/paths';
import { stopSignal } from './session';

/** Naming the rule is asking for its logs, so those on other hosts are read too. */
export async function printPreview({ name, trigger }: Rule, json: boolean): Promise<void> {
  const context = { resolve: resolveRulePath, signal: stopSignal(), mayConnect: () => true };
  const preview = await trigger.kind.preview?.(trigger.settings, context);
  if (!preview)
    throw new UsageError(`"${name}" is of the kind ${trigger.kind.kind}, which has no preview`);
  const { verdict, summary, lines, notes = [] } = preview;
  if (json) return print(`${printableJson({ rule: name, verdict, summary, lines, notes })}\n`);
  notes.forEach(warn);
  const rows = [verdict ?? [], summary, lines.map(({ source, text }) => `  ${source}  ${text}`)];
  await print(
    rows
      .flat()
      .map((row) => `${printable(row)}\n`)
      .join(''),
  );
}
