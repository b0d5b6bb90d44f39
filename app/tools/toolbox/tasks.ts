import type { Entries, Source } from '../../contract/small-tools/declare';
import type { Refusal, Report } from '../../contract/small-tools/report';
import type { FilledForm } from '../../contract/toolbox';
import { describeError } from '../../platform/errors';
import { findFits } from './fits';
import { contentToSave, reportOf, textToCopy } from './results';
import { runTool } from './run';
import { FieldError, type ToolContext } from './tool';

/** The field at fault: the one that the error names, or the one that names the error's file. */
function fieldAtFault(error: unknown, entries: Entries): string | undefined {
  if (error instanceof FieldError) return error.field;
  const { path } = Object(error) as { path?: string };
  const namesFile = (entry: Entries[string]) =>
    typeof entry === 'object' && 'paths' in entry
      ? entry.paths.some((one) => one === path)
      : entry === path;
  return path && Object.keys(entries).find((name) => namesFile(entries[name]));
}

/** What the panel can ask of a tool. None of it writes, so a thread may be stopped at any point. */
export const tasks = {
  async report({ tool, entries }: FilledForm, context: ToolContext): Promise<Report | Refusal> {
    try {
      return await reportOf(await runTool(tool, entries, context));
    } catch (error) {
      return {
        problem: describeError(error),
        field: fieldAtFault(error, entries),
      };
    }
  },
  fits: ({ source }: { source: Source }) => findFits(source),
  async text({ tool, entries }: FilledForm, context: ToolContext) {
    return textToCopy(await runTool(tool, entries, context));
  },
  async file({ tool, entries, path }: FilledForm & { path: string }, context: ToolContext) {
    const outcome = await runTool(tool, entries, context);
    const content: Uint8Array = await contentToSave(outcome, path);
    return { content, secret: outcome.file?.secret ?? false };
  },
  async edits({ tool, entries }: FilledForm, context: ToolContext) {
    return (await runTool(tool, entries, context)).edits ?? [];
  },
};
