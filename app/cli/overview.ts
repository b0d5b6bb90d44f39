import { UsageError } from '../platform/errors';
import type { CommandEntry } from '../platform/terminal/command';

type Groups = Record<string, CommandEntry[]>;
type Section = [heading: string, entries: CommandEntry[]];

const NAME_COLUMN = 22;
const HINTS = `Run "sysdeck COMMAND --help" for options and examples,
and "sysdeck help WORD..." for the commands that fit some words.
`;

function sectionsOf(groups: Groups): Section[] {
  return Object.entries(groups).flatMap(([group, entries]) =>
    [...new Set(entries.map(({ topic }) => topic))].map((topic): Section => [
      topic ? `${group}, ${topic.toLowerCase()}` : group,
      entries.filter((entry) => entry.topic === topic),
    ]),
  );
}

/** Aliases that would push the summary out of its column follow it instead. */
function formatEntry({ name, aliases = [], summary }: CommandEntry): string {
  const names = [name, ...aliases].join(', ');
  if (names.length <= NAME_COLUMN || aliases.length === 0) {
    return `  ${names.padEnd(NAME_COLUMN)} ${summary}\n`;
  }
  return `  ${name.padEnd(NAME_COLUMN)} ${summary} (also ${aliases.join(', ')})\n`;
}

function formatSections(sections: Section[], bold: boolean): string {
  const blocks = sections.map(([heading, entries]) => {
    const title = bold ? `\x1b[1m${heading}:\x1b[0m` : `${heading}:`;
    return `${title}\n${entries.map(formatEntry).join('')}`;
  });
  return blocks.join('\n');
}

/** Every command, as `sysdeck --help` lists them. */
export function overview(groups: Groups, bold: boolean): string {
  const list = formatSections(sectionsOf(groups), bold);
  return `Usage: sysdeck COMMAND [options]\n\n${list}\n${HINTS}`;
}

/** The commands that hold every word in their heading, names or summary. */
export function search(groups: Groups, words: string[], bold: boolean): string {
  const found = sectionsOf(groups).flatMap(([heading, entries]): Section[] => {
    const fitting = entries.filter(({ name, aliases = [], summary }) => {
      const text = [heading, name, ...aliases, summary].join(' ').toLowerCase();
      return words.every((word) => text.includes(word.toLowerCase()));
    });
    return fitting.length > 0 ? [[heading, fitting]] : [];
  });
  if (found.length > 0) return formatSections(found, bold);
  throw new UsageError(`unknown command "${words.join(' ')}"; see sysdeck --help`);
}
