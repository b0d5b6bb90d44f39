import fs from 'node:fs/promises';
import type { Command } from 'commander';
import { DEFAULT_MAILDIR, messageFolders, messagesIn } from '../../../logs/source/mail/maildir';
import { linesOfMail, readMail } from '../../../logs/source/mail/message';
import { Failure } from '../../../platform/errors';
import { resolveUserPath } from '../../../platform/places';
import { addExamples } from '../../../platform/terminal/command';
import { eachInput, printLines, remark, visible } from '../../../platform/terminal/file-report';

async function printMessage(file: string): Promise<void> {
  const mail = await readMail(file);
  const show = (line: string) => `${visible(file)}: ${line.split('\t').map(visible).join('\t')}`;
  await printLines(linesOfMail(mail), show);
  if (mail.flaw) remark(file, mail.flaw);
}

/** A malformed message is no failure of the run, as one that cannot be opened is. */
function printOrNote(file: string): Promise<void> {
  return printMessage(file).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    remark(file, error.message);
  });
}

async function printPath(given: string): Promise<void> {
  if (!(await fs.stat(given)).isDirectory()) return printOrNote(given);
  for (const folder of await messageFolders(given))
    await eachInput(await messagesIn(folder), printOrNote);
}

export function define(command: Command): void {
  command
    .argument('[PATH...]', `message files or Maildirs (default: ${DEFAULT_MAILDIR})`)
    .action((paths: string[]) =>
      eachInput(paths.length > 0 ? paths : [resolveUserPath(DEFAULT_MAILDIR)], printPath),
    );
  addExamples(command, [
    ['maildir-cat ~/Maildir | grep -i invoice', 'Find the messages that hold a word'],
  ]);
}
