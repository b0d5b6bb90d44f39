import { z } from 'zod';
import { call, nothing } from './define';
import { panelToolNames, type ToolName } from './small-tools';
import type { Refusal, Report } from './small-tools/report';

const tool = z.enum(panelToolNames);

const source = z.union([
  z.object({ text: z.string() }),
  z.object({ paths: z.array(z.string()) }),
  z.object({ host: z.string() }),
]);

const form = z.object({
  tool,
  entries: z.record(
    z.string(),
    z.union([z.string(), z.array(z.string()), z.boolean(), source]).optional(),
  ),
});
/** A tool's name with what was typed into its fields. */
export type FilledForm = z.infer<typeof form>;

/** A tool that fits what was pasted or dropped, with its form filled in. */
export interface Fit extends FilledForm {
  /** What the tool would do: "Decode base64". */
  action: string;
  /** The start of the result, where the input is clearly meant for this tool. */
  answer?: string;
}

/**
 * What the palette or a drop asks of the panel. With no tool it is the start page. `copy` marks a
 * temporary copy of a dropped file.
 */
export const toolboxRequest = z.object({
  tool: tool.optional(),
  /** The search box takes the focus, and nothing is opened. */
  find: z.boolean().optional(),
  files: z
    .object({ field: z.string().optional(), paths: z.array(z.string()), copy: z.boolean() })
    .optional(),
});
export type ToolboxRequest = z.infer<typeof toolboxRequest>;

export const toolboxContract = {
  name: 'toolbox',
  calls: {
    /** Runs a tool. It changes no file. */
    run: call(form).returns<Report | Refusal>(),
    /** All of a result that `run` has cut. */
    wholeText: call(form).returns<string>(),
    save: call(form.extend({ path: z.string() })).returns<{ replaced: boolean }>(),
    /** Rewrites the files, if they and the result are still as the report with `stamp` showed. */
    rewrite: call(form.extend({ stamp: z.string() })).returns(),
    /** Takes back the last rewrite, or the last save that replaced a file. */
    undo: call(nothing).returns(),
    /** The tools that fit, best first. It changes no file and contacts no host. */
    fits: call(z.object({ source })).returns<Fit[]>(),
    /** The tools last used, latest first, after noting the use of one. */
    recent: call(z.object({ used: tool.optional() })).returns<ToolName[]>(),
    samplePath: call(z.object({ name: z.string() })).returns<string>(),
  },
  events: {},
};
