// docker:NAME, a container or a Compose project
import { Failure, UsageError } from '../../../platform/errors';
import { byName } from '../../../platform/text/natural-order';
import { Refusal, type Address, type Found, type Lister, type SourceContext } from '../source';
import { StreamSource } from '../stream-source';
import { readContainer, type Container } from './container';
import { ask, operand } from './program';

const PROJECT_LABEL = 'com.docker.compose.project';
const NAME = /^\w[\w.-]*$/;

const namesIn = (answer: string) => answer.split(/\r?\n/).filter((name) => NAME.test(name));
const isMissing = (error: unknown) => error instanceof Refusal && error.exitCode === 127;

/** Lists containers with docker, or with podman where there is no docker or it cannot answer. */
async function ps(flags: string[], signal: AbortSignal, programs = ['docker', 'podman']) {
  let unanswered: { program: string; failure: unknown } | undefined;
  for (const program of programs) {
    try {
      return { program, answer: await ask([program, 'ps', ...flags], signal) };
    } catch (failure) {
      if (!isMissing(failure)) unanswered ??= { program, failure };
    }
  }
  if (!unanswered) throw new Refusal(`${programs.join(' or ')}: command not found`, 127);
  return { ...unanswered, answer: '' };
}

export function listerFor(name: string, context: SourceContext, address: Address): Lister {
  if (operand(name) === '') throw new UsageError('a container or a Compose project must follow');
  const filter = ['--all', '--filter', `label=${PROJECT_LABEL}=${name}`, '--format', '{{.Names}}'];
  let program: string | undefined;
  let members: string[] | undefined;
  let single: Found | undefined;

  function found(container: string, key: string): Found {
    const reading: Container = {
      fields: { container },
      argv: ({ follow, since, tail }) => [
        ...[program ?? 'docker', 'logs', '--timestamps'],
        ...(follow ? ['--follow'] : []),
        ...(since ? [`--since=${since}`] : []),
        ...(tail === undefined ? [] : [`--tail=${tail}`]),
        container,
      ],
    };
    const names = { key, title: container, carrier: 'Docker' };
    return {
      key,
      open: (start) =>
        new StreamSource(names, context, (source) => readContainer(source, reading, start)),
    };
  }

  const isContainer = (by: string) =>
    ask([by, 'logs', '--tail=0', name], context.signal).then(
      () => true,
      () => false,
    );

  return async () => {
    if (single) return [single];
    const listed = await ps(filter, context.signal, program === undefined ? undefined : [program]);
    program = listed.program;
    if (members && 'failure' in listed) throw listed.failure as Failure;
    const names = namesIn(listed.answer).sort(byName);
    // A container wins over a project of its name, and reading an unknown one says so.
    if (!members && (names.length === 0 || (await isContainer(program))))
      return [(single = found(name, address.key ?? address.address))];
    members = names;
    return names.map((member) => found(member, `docker:${member}`));
  };
}

export async function suggest(signal: AbortSignal): Promise<string[]> {
  const listed = await ps(['--format', '{{.Names}} {{.Labels}}'], signal);
  if ('failure' in listed) throw listed.failure as Failure;
  const rows = listed.answer.split(/\r?\n/);
  // Docker writes labels as `key=value`, and podman as `key:value`.
  const projects = rows.flatMap(
    (row) => /[ ,[]com\.docker\.compose\.project[=:]([\w.-]+)/.exec(row)?.[1] ?? [],
  );
  const containers = namesIn(rows.map((row) => row.split(' ', 1)[0]).join('\n'));
  return [...new Set([...projects.sort(byName), ...containers.sort(byName)])];
}
