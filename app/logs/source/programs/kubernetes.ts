// k8s:[NAMESPACE/]POD, k8s:NAMESPACE/POD/CONTAINER, k8s:[NAMESPACE/]deployment/NAME, k8s:[NAMESPACE/]SELECTOR
import { z } from 'zod';
import { Failure, UsageError } from '../../../platform/errors';
import { Refusal, type Address, type Found, type Lister, type SourceContext } from '../source';
import { StreamSource } from '../stream-source';
import { asFailure, readContainer, type Container } from './container';
import { ask, operand } from './program';

/** Each container is followed by a kubectl of its own. */
const MAX_CONTAINERS = 200;
const WORKLOAD =
  /^(?:(?:deployment|statefulset|daemonset|replicaset|job|service)s?|deploy|sts|ds|rs|svc)(?:\.\w+)?$/;

const named = z.array(z.object({ name: z.string() })).optional();
const state = z.record(z.string(), z.unknown()).optional();
const statuses = z.array(z.object({ name: z.string(), state, lastState: state })).optional();
const pod = z.object({
  metadata: z.object({ name: z.string(), namespace: z.string().optional() }),
  spec: z.object({ containers: named, initContainers: named }),
  status: z
    .object({
      phase: z.string().optional(),
      containerStatuses: statuses,
      initContainerStatuses: statuses,
    })
    .optional(),
});
type Pod = z.infer<typeof pod>;
const pods = z.union([
  z.object({ items: z.array(pod) }).transform(({ items }) => items),
  pod.transform((one) => [one]),
]);

const labels = z.record(z.string(), z.string());
const expression = z.object({
  key: z.string(),
  operator: z.string(),
  values: z.array(z.string()).default([]),
});
const workload = z.object({
  spec: z.object({
    selector: z.union([
      labels.transform((matchLabels) => ({ matchLabels, matchExpressions: [] })),
      z.object({
        matchLabels: labels.default({}),
        matchExpressions: z.array(expression).default([]),
      }),
    ]),
  }),
});

export interface Target {
  namespace?: string;
  pod?: string;
  container?: string;
  workload?: string;
  selector?: string;
}

export function parseTarget(written: string): Target {
  if (/[=!(]/.test(written)) {
    // A label's prefix is a domain, and a namespace has no dot.
    const [, namespace, selector = written] = /^([a-z\d][a-z\d-]*)\/(.*)$/s.exec(written) ?? [];
    return { namespace, selector: operand(selector) };
  }
  const names = written.split('/').map(operand);
  if (names.includes('') || names.length > 3)
    throw new UsageError('write k8s:[NAMESPACE/]POD, or a label selector such as k8s:app=web');
  const [last, kind] = [names.at(-1), names.at(-2) ?? ''];
  if (WORKLOAD.test(kind)) return { namespace: names.at(-3), workload: `${kind}/${last}` };
  if (/^pods?$/.test(kind)) return { namespace: names.at(-3), pod: last };
  return names.length === 1
    ? { pod: last }
    : { namespace: names[0], pod: names[1], container: names[2] };
}

async function get<T>(schema: z.ZodType<T>, args: string[], signal: AbortSignal): Promise<T> {
  const answer = await ask(['kubectl', 'get', ...args, '--output=json'], signal).catch(
    (error: unknown) => {
      throw error instanceof Failure && !(error instanceof Refusal)
        ? asFailure(error.message)
        : error;
    },
  );
  try {
    return schema.parse(JSON.parse(answer));
  } catch {
    throw new Refusal(`kubectl get ${args[0]} did not answer with what was asked for`);
  }
}

async function selectorOf(name: string, scope: string[], signal: AbortSignal): Promise<string> {
  const { matchLabels, matchExpressions } = (await get(workload, [name, ...scope], signal)).spec
    .selector;
  const written = matchExpressions.map(({ key, operator, values }) => {
    if (operator.endsWith('Exist')) return `!${key}`;
    return operator === 'Exists' ? key : `${key} ${operator.toLowerCase()} (${values.join()})`;
  });
  return [...Object.entries(matchLabels).map((pair) => pair.join('=')), ...written].join();
}

/** The containers that have a log: those that run, or have run. */
function startedIn({ spec, status }: Pod): string[] {
  const known = [...(status?.initContainerStatuses ?? []), ...(status?.containerStatuses ?? [])];
  const started = (name: string) => {
    const own = known.find((one) => one.name === name);
    if (!own) return status?.phase !== 'Pending';
    return !own.state?.waiting || own.lastState?.terminated !== undefined;
  };
  return [...(spec.initContainers ?? []), ...(spec.containers ?? [])]
    .map(({ name }) => name)
    .filter(started);
}

/** Whether a container will write no more: an init container that is done, or one of a finished pod. */
function isFinished({ status }: Pod, container: string): boolean {
  const init = status?.initContainerStatuses?.find(({ name }) => name === container);
  const done = init?.state?.terminated !== undefined && status?.phase !== 'Pending';
  return done || status?.phase === 'Succeeded' || status?.phase === 'Failed';
}

export function listerFor(written: string, context: SourceContext, address: Address): Lister {
  const target = parseTarget(written);
  const scopeOf = (namespace?: string) => (namespace ? [`--namespace=${namespace}`] : []);
  const scope = scopeOf(target.namespace);
  /** The containers that may still write. */
  let running = new Set<string>();
  let listedNames = new Set<string>();
  let firstName: string | undefined;

  function found({ metadata }: Pod, container: string, alone: boolean): Found {
    const namespace = metadata.namespace ?? target.namespace ?? 'default';
    const name = `${metadata.name}/${container}`;
    const key =
      (name === (firstName ??= name) ? address.key : undefined) ?? `k8s:${namespace}/${name}`;
    const reading: Container = {
      fields: { namespace, pod: metadata.name, container },
      // A pod of a StatefulSet comes back under its name.
      isGone: () => !running.has(name) && (listedNames.has(name) || !/-\d+$/.test(metadata.name)),
      argv: ({ follow, since, tail }) => [
        ...['kubectl', 'logs', '--timestamps', ...scopeOf(metadata.namespace ?? target.namespace)],
        `--container=${container}`,
        ...(follow ? ['--follow'] : []),
        ...(since ? [`--since-time=${since}`] : []),
        ...(tail === undefined ? [] : [`--tail=${tail}`]),
        operand(metadata.name),
      ],
    };
    const names = { key, title: alone ? metadata.name : name, carrier: 'Kubernetes' };
    return {
      key,
      open: (start) =>
        new StreamSource(names, context, (source) => readContainer(source, reading, start)),
    };
  }

  return async () => {
    if (target.workload)
      target.selector ??= await selectorOf(target.workload, scope, context.signal);
    const which = target.pod ?? `--selector=${target.selector}`;
    const listed = await get(pods, ['pods', which, ...scope], context.signal);
    const all = listed.flatMap((one) =>
      startedIn(one)
        .filter((container) => (target.container ?? container) === container)
        .map((container) => ({ one, container })),
    );
    if (all.length > MAX_CONTAINERS)
      throw new Refusal(`it names ${all.length} containers; the limit is ${MAX_CONTAINERS}`);
    const unfinished = all.filter(({ one, container }) => !isFinished(one, container));
    const namesOf = (some: typeof all) =>
      new Set(some.map(({ one, container }) => `${one.metadata.name}/${container}`));
    [running, listedNames] = [namesOf(unfinished), namesOf(all)];
    return all.map(({ one, container }) => {
      const alone = one.spec.containers?.length === 1 && one.spec.containers[0]?.name === container;
      return found(one, container, alone);
    });
  };
}

export async function suggest(signal: AbortSignal): Promise<string[]> {
  const listed = await get(pods, ['pods'], signal);
  return listed.map(({ metadata: { namespace, name } }) =>
    namespace ? `${namespace}/${name}` : name,
  );
}
