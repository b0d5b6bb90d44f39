import type { CommandEntry } from '../platform/terminal/command';
import { commands as serve } from '../serve/commands';
import { commands as crypt } from '../tools/crypt/commands';
import { commands as data } from '../tools/data/commands';
import { commands as files } from '../tools/files/commands';
import { commands as logs } from '../tools/logs/commands';
import { commands as media } from '../tools/media/commands';
import { commands as rules } from '../tools/rules/commands';
import { commands as scim } from '../tools/scim/commands';
import { commands as system } from '../tools/system/commands';
import { commands as templates } from '../tools/templates/commands';
import { commands as toolbox } from '../tools/toolbox/commands';
import { commands as wait } from '../tools/wait/commands';
import { commands as wgets } from '../tools/wgets/commands';

/** Every command, under the heading that `--help` shows it. */
export const commandGroups: Record<string, CommandEntry[]> = {
  Logs: logs,
  Rules: rules(() => import('../engine/rule-kinds')),
  Wait: wait,
  System: [...system, ...scim],
  Files: [...files, ...crypt, ...wgets],
  Media: media,
  Templates: templates,
  Data: data,
  Toolbox: toolbox,
  Panels: [
    {
      name: 'open',
      summary: 'Show the panels in a window, or else in a browser',
      load: () => import('./open/command'),
    },
    ...serve,
  ],
  Shell: [
    {
      name: 'completions',
      summary: 'Print the completion script for bash, zsh or fish',
      load: async () =>
        (await import('./completions/command')).completionsCommand(
          Object.values(commandGroups).flat(),
        ),
    },
  ],
};
