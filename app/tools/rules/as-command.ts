import { shellArgv } from '../../platform/processes';
import type { Rule } from './file/check';
import { resolveRulePath } from './file/paths';
import { runSettings } from './actions/run';
import { changeSettings } from './triggers/change';
import { KIND_LETTERS } from './words';

const each = (flag: string, values: string[] = []) => values.flatMap((value) => [flag, value]);

/** The arguments of the `sysdeck watch` that does what a rule does, if there is one. */
export function commandFor({ written }: Rule): string[] | undefined {
  const [action, ...others] = written.do ?? [];
  const watch = changeSettings.strip().safeParse(written.when).data;
  const run = runSettings.strip().safeParse(action).data;
  if (written.when.kind !== 'change' || !watch || others.length > 0) return undefined;
  if (action && (action.kind !== 'run' || run?.folder !== undefined)) return undefined;
  const { events, debounce, poll, settle } = watch;
  const command = typeof run?.command === 'string' ? shellArgv(run.command) : run?.command;
  return [
    'watch',
    ...watch.paths.map(resolveRulePath),
    ...each('--include', watch.include),
    ...each('--ignore', watch.ignore),
    ...(watch.gitignore ? ['--gitignore'] : []),
    ...(events ? ['-f', events.map((kind) => KIND_LETTERS[kind]).join('')] : []),
    ...(debounce ? ['--debounce', String(Math.round(debounce.ms))] : []),
    ...(poll ? ['--poll', String(Math.round(poll.ms))] : []),
    ...(settle ? ['--settle', String(Math.round(settle.ms))] : []),
    ...(watch['follow-symlinks'] ? ['--follow-symlinks'] : []),
    ...(watch.initial && command ? ['--initial'] : []),
    ...(written['on-busy'] ? ['--on-busy', written['on-busy']] : []),
    ...(command ? ['--', ...command] : []),
  ];
}
