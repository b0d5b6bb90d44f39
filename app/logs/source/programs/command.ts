// cmd:COMMAND
import { Failure, UsageError } from '../../../platform/errors';
import { shellArgv } from '../../../platform/processes';
import { rest } from '../../../platform/rules/waiting';
import { withPauses } from '../pauses';
import { PAUSE, type Address, type Lister, type SourceContext } from '../source';
import { StreamSource } from '../stream-source';
import { lastWords, runFor } from './program';

/** Where nobody waits for lines, only a long pause ends an entry. */
const UNFOLLOWED_QUIET_MS = 1500;
/** A followed command that fails after running this long has dropped, and is started again. */
const STEADY_MS = 10_000;
const RESTART_MS = 2000;

/**
 * The command for a POSIX shell, in which a backslash stays a backslash unless it escapes a quote,
 * a blank or shell punctuation. So `C:\logs` and `\\server\share` arrive as they were written.
 */
export function keepingBackslashes(command: string): string {
  const doubled = (text: string) =>
    text.replace(/\\(?:\\|[^\s"'`$;&|<>()*?[\]{}#~!]|$)|\\./gs, (escape) =>
      /^\\[\s"'`$;&|<>()*?[\]{}#~!]/.test(escape) ? escape : escape.replaceAll('\\', '\\\\'),
    );
  return command.replace(/'[^']*'|"(?:[^"\\]|\\.)*"|\\.?/gs, (piece) =>
    piece.startsWith("'") ? piece : doubled(piece),
  );
}

export function listerFor(command: string, context: SourceContext, address: Address): Lister {
  if (command.trim() === '') throw new UsageError('a command must follow cmd:');
  const asWritten = address.verbatim === true || process.platform === 'win32';
  const argv = shellArgv(asWritten ? command : keepingBackslashes(command));
  const key = address.key ?? address.address;

  async function* output(source: StreamSource) {
    for (;;) {
      const [program, started] = [runFor(source, argv, true), performance.now()];
      source.setStatus('live');
      yield* withPauses(program.output, source.follows ? undefined : UNFOLLOWED_QUIET_MS);
      const status = await program.status;
      if (status === 0) break;
      const words = lastWords(program.errors());
      const reason = `ended with status ${status}${words && `: ${words}`}`;
      if (!source.follows || performance.now() - started < STEADY_MS) throw new Failure(reason);
      source.setStatus('reconnecting', reason);
      yield PAUSE;
      if (!(await rest(RESTART_MS, source.signal))) return;
    }
    source.setStatus('ended', 'the command has ended');
  }
  return () => [{ key, open: () => new StreamSource({ key, title: command }, context, output) }];
}
