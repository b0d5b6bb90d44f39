import type { Command } from 'commander';
import type { Package } from '../../../contract/system';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { findPackages, listPackages } from './installed';

/** A longer name or version pushes its own line along, and not the whole column. */
const MAX_COLUMN = 36;

function formatTable(packages: Package[]): string {
  const columns = (['name', 'version', 'manager'] as const).map((key) => ({
    key,
    width: Math.min(Math.max(0, ...packages.map((one) => one[key].length)), MAX_COLUMN),
  }));
  const lines = packages.map((one) => {
    const cells = [...columns.map(({ key, width }) => one[key].padEnd(width)), one.summary];
    // A package's text is its author's, and must not steer the terminal.
    return `${cells
      .join('  ')
      .replace(/\p{Cc}/gu, ' ')
      .trimEnd()}\n`;
  });
  return lines.join('');
}

async function qi(words: string[], options: { json?: boolean }): Promise<void> {
  const { rows, problems = [] } = findPackages(await listPackages(), words.join(' '));
  problems.forEach(warn);
  await print(options.json ? `${JSON.stringify(rows)}\n` : formatTable(rows));
  if (rows.length === 0) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[WORD...]', 'each must be in the name, the version or the summary')
    .option('--json', 'print a JSON array')
    .addHelpText('after', '\nIt reads deb, rpm, snap and pacman. With no match it exits 1.')
    .action(qi);
  addExamples(command, [
    ['qi ssl dev', 'Which SSL headers are installed?'],
    ['qi --json python3', 'With sizes, for a script'],
  ]);
}
