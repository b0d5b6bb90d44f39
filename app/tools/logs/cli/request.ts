import { reasonOf } from '../../../platform/errors';
import type { Selection } from '../../../logs/filter/selector';
import { expand, type Expansion } from '../../../logs/source/file/expand';
import { warn } from '../../../platform/terminal/output';
import type { Flags, SettingsByFile } from './options';

/** One call of `sysdeck logs`, with its flags checked. */
export interface Request {
  args: string[];
  flags: Flags;
  settings: SettingsByFile;
  selection: Selection;
}

/** Names a source that cannot be read. The others go on, and the command fails at its end. */
export function complain(source: string, error: unknown): void {
  warn(`${source === '-' ? 'stdin' : source}: ${reasonOf(error)}`);
  process.exitCode = 1;
}

async function expandOrComplain(argument: string, follow: boolean): Promise<Expansion> {
  try {
    const expansion = argument === '-' ? { files: ['-'] } : await expand(argument);
    if (expansion.files.length === 0 && !follow) complain(argument, 'no files match');
    return expansion;
  } catch (error) {
    complain(argument, error);
    return { files: [] };
  }
}

/** The files that the arguments name, each once, and the folders where more may turn up. */
export async function expandArguments({ args, flags, settings }: Request) {
  const expansions = await Promise.all(
    args.map((arg) => expandOrComplain(arg, flags.follow === true)),
  );
  const files = [...new Set(expansions.flatMap((expansion) => expansion.files))];
  if (!flags.follow) settings.checkAgainst(files);
  return { files, folders: expansions.flatMap(({ folder }) => folder ?? []) };
}
