import { createTables, type TablePlan } from '../../../logs/sink/ship/create';
import { insert } from '../../../logs/sink/ship/insert';
import { throughOutages, type Patience } from '../../../logs/sink/ship/outages';
import { Shipper } from '../../../logs/sink/ship/shipper';
import type { Endpoint, TableAddress } from '../../../logs/source/clickhouse/address';
import { NO_SUCH_TABLE, ServerRefusal } from '../../../logs/source/clickhouse/faults';
import { Server } from '../../../logs/source/clickhouse/server';
import { isShippedTable } from '../../../logs/source/clickhouse/shipped-table';
import { tableName } from '../../../logs/source/clickhouse/sql';
import { typesOf } from '../../../logs/source/clickhouse/table';
import type { Until } from '../../../logs/unwrap/part-text';
import { Failure } from '../../../platform/errors';
import { interruptSignal } from '../../../platform/terminal/command';
import { warn } from '../../../platform/terminal/output';
import { OpenLogs } from '../cli/open-logs';
import { SourceReport, type Request } from '../cli/request';

export interface Target {
  address: TableAddress;
  host: string;
  timeoutMs: number;
  creation?: Omit<TablePlan, 'address'> & { nodes: Endpoint[] };
}

/** A server that has never answered may be a typing mistake, so without -F it is given up after this. */
const FIRST_ANSWER_MS = 20_000;
/** After Ctrl+C, what has been read gets this long to be stored. */
const LAST_INSERT_MS = 10_000;

async function create(
  endpoint: Endpoint,
  plan: TablePlan,
  { signal }: Patience,
  timeoutMs: number,
) {
  const server = await Server.connect(endpoint, signal);
  try {
    await createTables(server, plan, { signal, timeoutMs });
    if (plan.retentionSeconds && !server.current)
      warn(`${server.name}: version ${server.version} has no retention, so entries are kept`);
  } finally {
    await server.close();
  }
}

async function checkTable(server: Server, address: TableAddress, signal: AbortSignal) {
  const name = `${address.database}.${address.table}`;
  const types = await typesOf(server, tableName(address), signal).catch((error: unknown) => {
    const missing = error instanceof ServerRefusal && NO_SUCH_TABLE.includes(error.number);
    throw missing ? new Failure(`there is no table ${name}; --create makes it`) : error;
  });
  if (!isShippedTable(types))
    throw new Failure(`${name} has other columns than --create makes; name another table`);
}

async function shipLogs(logs: OpenLogs, shipper: Shipper, interrupted: AbortSignal): Promise<void> {
  async function shipUntil(until: Until): Promise<void> {
    for (const cursor of logs.cursors) {
      cursor.begin(until);
      while (!interrupted.aborted && (await cursor.refill(() => Promise.resolve())))
        await shipper.add(cursor.reader.source, cursor.batch);
    }
    logs.report();
  }
  await logs.open();
  const { watcher } = logs;
  await shipUntil(watcher ? 'backlog' : 'end');
  interrupted.addEventListener('abort', () => watcher?.wake());
  for (let looked = 0; watcher && !interrupted.aborted && logs.mayGrow;) {
    const behind = logs.cursors.some(({ reader }) => reader.behind);
    if (!behind || looked++ % 4 === 0) await logs.poll((await watcher.next()).relist);
    await shipUntil('now');
  }
  await shipper.finish();
}

/** `sysdeck log-ship`, with its flags checked. */
export async function ship(request: Request, { address, host, timeoutMs, creation }: Target) {
  const { follow } = request.flags;
  const stop = new AbortController();
  const patience = { signal: stop.signal, tell: warn };
  const atFirst = { ...patience, limitMs: follow ? Infinity : FIRST_ANSWER_MS };
  for (const endpoint of creation ? [...creation.nodes, address] : [])
    await throughOutages(
      () => create(endpoint, { ...creation, address }, patience, timeoutMs),
      atFirst,
    );
  const server = await throughOutages(() => Server.connect(address), atFirst);

  const report = new SourceReport();
  const into = { table: tableName(address), host };
  const shipper = new Shipper({
    host,
    store: (batch) =>
      throughOutages(
        () => insert(server, into, batch, { signal: stop.signal, timeoutMs }),
        patience,
      ),
    onUndated: ({ key }) => report.notice(key, 'entries without a time get that of their shipping'),
  });
  const logs = new OpenLogs(request);
  let lastCall: NodeJS.Timeout | undefined;
  try {
    await throughOutages(() => checkTable(server, address, stop.signal), patience);
    const interrupted = follow ? interruptSignal() : stop.signal;
    if (follow)
      interrupted.addEventListener('abort', () => {
        lastCall = setTimeout(() => stop.abort(), LAST_INSERT_MS);
      });
    await Promise.race([shipLogs(logs, shipper, interrupted), shipper.failed]);
    if (process.stderr.isTTY)
      warn(`the table has all ${shipper.stored.toLocaleString('en')} entries`);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    const left = shipper.taken - shipper.stored;
    throw new Failure(`stopped with ${left} entries not stored; the next run sends them`);
  } finally {
    clearTimeout(lastCall);
    stop.abort();
    await Promise.all([shipper.dispose(), logs.close(), server.close()]);
  }
}
