import { z } from 'zod';
import { ACTION_NAMES } from './actions';
import { askingBeforeCommands } from './ask-first';
import { openInOwnTab, openPaths, perform, reveal } from './commands';
import { timeParts } from './time';

export { LogsPanel as View } from './LogsPanel';

const request = z.object({
  action: z.enum(ACTION_NAMES).optional(),
  paths: z.array(z.string()).optional(),
  /** The entry to show: the last one in that file with this text. */
  reveal: z.object({ path: z.string(), text: z.string() }).optional(),
  /** Opens the paths in a tab of their own, as is done for an entry to show. */
  ownTab: z.boolean().optional(),
});

export async function handle(raw: unknown): Promise<void> {
  const { action, paths, reveal: entry, ownTab } = request.parse(raw);
  async function open() {
    if (paths) await (entry || ownTab ? openInOwnTab(paths, entry?.text) : openPaths(paths));
    if (entry) await reveal(entry);
    if (action) perform(action);
  }
  await (paths ? askingBeforeCommands({ paths }, open) : open());
}

// The first rows need a font and a date formatter, and loading either takes a long frame.
setTimeout(() => {
  timeParts(0, 'local');
  // Without a server the font cannot come, and the shell already says so.
  document.fonts.load('12px "JetBrains Mono Variable"').catch(() => undefined);
}, 300);
