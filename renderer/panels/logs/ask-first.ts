import { logs, set } from './store';

/** Opens a workspace or some paths. If that would start a command, the user is asked first. */
export async function askingBeforeCommands(
  what: { workspace?: string; paths?: string[] },
  open: () => Promise<void>,
): Promise<void> {
  const commands = await logs.commandsOf(what);
  if (commands.length === 0) await open();
  else set({ dialog: { kind: 'runCommands', commands, open } });
}
