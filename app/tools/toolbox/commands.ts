import { smallTools, toolGroups, toolNames } from '../../contract/small-tools';
import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = toolNames.map((name) => ({
  name,
  aliases: smallTools[name].aliases?.slice(),
  summary: smallTools[name].summary,
  topic: Object.entries(toolGroups).find(([, tools]) => name in tools)?.[0] ?? 'Streams',
  load: async () => (await import('./command')).commandFor(name),
}));
