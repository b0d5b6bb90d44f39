import type { Link } from '../contract/shell';
import type { EngineMessage } from '../contract/wire';
import { describeError, Failure } from '../platform/errors';
import type { Host } from '../platform/host';
import { holdInQuietHours } from '../platform/quiet-hours';
import type { Job, RunningService, Service, Surroundings } from '../platform/service';
import { openSettings } from '../platform/settings';
import { openConnection, type Connection } from './connection';
import { services as allServices } from './services';

type Send = (message: EngineMessage) => void;

export interface Engine {
  /** Attaches a window. */
  connect(send: Send): Connection;
  /** Checks the input against the tool's contract, and runs the call. */
  call(tool: string, name: string, input: unknown, job: Job): Promise<unknown>;
  /** Has a window go to a place, now or when one connects. */
  open(link: Link): void;
  report(problem: string): void;
  dispose(): Promise<void>;
}

function own<T>(record: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function createEngine(host: Host, services = allServices): Engine {
  const windows = new Map<Connection, Send>();
  const started = new Map<string, Promise<RunningService & Pick<Service, 'contract'>>>();
  const links: Link[] = [];
  const problems: string[] = [];

  function emit(tool: string, name: string, payload: unknown) {
    for (const send of windows.values()) send({ kind: 'event', tool, name, payload });
  }

  function report(problem: string) {
    if (!problems.includes(problem)) problems.push(problem);
    emit('shell', 'pending', null);
  }

  const settings = openSettings(report);
  const show = host.notify ?? ((notification) => emit('shell', 'notification', notification));
  const notifier = settings.then((stored) => holdInQuietHours(() => stored.value.quietHours, show));

  const surroundings: Surroundings = {
    host,
    settings,
    notify: (notification) => void notifier.then(({ notify }) => notify(notification)),
    report,
    takePending: () => ({ links: links.splice(0), problems: problems.splice(0) }),
  };

  async function launch(tool: string) {
    const entry = own(services, tool);
    if (!entry) throw new Failure(`there is no tool named ${tool}`);
    const { service } = await entry.load();
    const running = await service.start({
      ...surroundings,
      emit: (name, payload) => emit(tool, name, payload),
    });
    return { ...running, contract: service.contract };
  }

  function start(tool: string) {
    let running = started.get(tool);
    if (!running) {
      started.set(tool, (running = launch(tool)));
      // The next call tries again.
      running.catch(() => started.delete(tool));
    }
    return running;
  }

  async function call(tool: string, name: string, input: unknown, job: Job) {
    const { contract, handlers } = await start(tool);
    const schema = own(contract.calls, name)?.input;
    const handler = own(handlers, name);
    if (!schema || !handler) throw new Failure(`${tool} has no call named ${name}`);
    const parsed = schema.safeParse(input);
    if (!parsed.success) {
      const issues = parsed.error.issues.map(({ path, message }) => `${path.join('.')} ${message}`);
      throw new Failure(`bad input for ${tool}.${name}: ${issues.join('; ').trim()}`);
    }
    return handler(parsed.data, job);
  }

  for (const [tool, { eager }] of Object.entries(services)) {
    if (eager) start(tool).catch((error: unknown) => report(describeError(error)));
  }

  return {
    call,
    report,
    connect(send) {
      const connection = openConnection(send, call, () => windows.delete(connection));
      windows.set(connection, send);
      return connection;
    },
    open(link) {
      links.push(link);
      emit('shell', 'pending', null);
    },
    async dispose() {
      for (const connection of windows.keys()) connection.close();
      await Promise.allSettled([...started.values()].map(async (one) => (await one).dispose?.()));
      (await notifier).dispose();
    },
  };
}
