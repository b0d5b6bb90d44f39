import { Failure } from '../../../platform/errors';
import type { TableAddress } from '../../source/clickhouse/address';
import type { Request, Server } from '../../source/clickhouse/server';
import { SENT_COLUMNS, SORT_KEY } from '../../source/clickhouse/shipped-table';
import { identifier, literal, tableName } from '../../source/clickhouse/sql';

export interface TablePlan {
  address: Pick<TableAddress, 'database' | 'table'>;
  cluster?: string;
  retentionSeconds?: number;
}

/** Finds the blocks that have each run of four letters of a word. */
const TEXT_INDEX = 'INDEX words lower(text) TYPE ngrambf_v1(4, 65536, 2, 0) GRANULARITY 1';
const ARRIVAL_INDEX = 'INDEX arrival shipped TYPE minmax GRANULARITY 1';

function columnsFor({ current }: Server): string[] {
  const few = (name: string) => current && (name === 'host' || name === 'source');
  return [
    `time ${current ? "DateTime64(6, 'UTC')" : "DateTime('UTC')"}`,
    ...Object.entries(SENT_COLUMNS).map(
      ([name, type]) => `${name} ${few(name) ? `LowCardinality(${type})` : type}`,
    ),
    'id UInt64',
    "shipped DateTime('UTC')",
  ];
}

async function checkCluster(server: Server, cluster: string, request: Request): Promise<void> {
  const known = await server.rows<{ cluster: string }>(
    'SELECT DISTINCT cluster FROM system.clusters',
    request,
  );
  const names = known.map((row) => row.cluster);
  if (!names.includes(cluster))
    throw new Failure(
      `${server.name} has no cluster "${cluster}"; it has ${names.join(', ') || 'none'}`,
    );
}

/** Makes the tables on one server, and leaves those that exist as they are. */
export async function createTables(
  server: Server,
  plan: TablePlan,
  request: Request,
): Promise<void> {
  const { address, cluster, retentionSeconds } = plan;
  const local = cluster === undefined ? address : { ...address, table: `${address.table}_local` };
  const columns = columnsFor(server);
  const indexes = server.current ? [TEXT_INDEX, ARRIVAL_INDEX] : [];
  const ttl =
    server.current && retentionSeconds
      ? ` TTL toDateTime(time) + INTERVAL ${retentionSeconds} SECOND`
      : '';
  if (cluster !== undefined) await checkCluster(server, cluster, request);
  // A user who may make tables in a database may still lack the right to make one.
  const exists = `SELECT name FROM system.databases WHERE name = ${literal(address.database)}`;
  if ((await server.rows(exists, request)).length === 0)
    await server.run(`CREATE DATABASE IF NOT EXISTS ${identifier(address.database)}`, request);
  // Inserts store no entry twice. If a server's crash lets one through, a later merge drops it.
  await server.run(
    `CREATE TABLE IF NOT EXISTS ${tableName(local)} (${[...columns, ...indexes].join(', ')})
     ENGINE = ReplacingMergeTree() PARTITION BY toYYYYMM(time) ORDER BY (${SORT_KEY.join(', ')})${ttl}`,
    request,
  );
  if (cluster === undefined) return;
  const shards = [cluster, local.database, local.table].map(literal).join(', ');
  await server.run(
    `CREATE TABLE IF NOT EXISTS ${tableName(address)} (${columns.join(', ')}) ENGINE = Distributed(${shards}, id)`,
    request,
  );
}
