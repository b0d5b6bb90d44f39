// Nothing that a shipper remembers survives a kill, and a timeout does not tell what was stored. So
// the server leaves out the entries that it has, in the very query that inserts the rest. The inserts
// of one host have one query id, of which a server runs one at a time, so two cannot cross.
import { createHash, randomUUID } from 'node:crypto';
import type { Request, Server } from '../../source/clickhouse/server';
import { SENT_COLUMNS, SHIPPED } from '../../source/clickhouse/shipped-table';
import { and, literal } from '../../source/clickhouse/sql';
import { SENT, type Encoded, type Origin } from './encode';

export type Rows = Encoded & Pick<Origin, 'log'>;

const STRUCTURE = Object.entries(SENT)
  .map(([name, type]) => `${name} ${type.startsWith('Enum8') ? 'Int8' : type}`)
  .join(', ');
const ID = 'cityHash64(log, micros * dated, place, text)';
/** A query goes in the URL, which servers limit. Past this many logs, it names none. */
const MAX_NAMED_LOGS = 200;

function statement(server: Server, table: string, batch: Rows[], from: string): string {
  const logs = new Set(batch.map(({ log: [low, high] }) => (BigInt(high) << 32n) | BigInt(low)));
  const [first, last] = batch.some(({ undated }) => undated > 0)
    ? [-Infinity, Infinity]
    : [Math.min(...batch.map((rows) => rows.from)), Math.max(...batch.map((rows) => rows.to))];
  const named = logs.size > MAX_NAMED_LOGS ? [] : [`log IN (${[...logs].join()})`];
  const stored = `SELECT id FROM ${table} WHERE ${and(SHIPPED.between(first, last), ...named)}`;
  const time = server.current
    ? "fromUnixTimestamp64Micro(micros, 'UTC')"
    : "toDateTime(greatest(intDiv(micros, 1000000), 0), 'UTC')";
  const names = Object.keys(SENT_COLUMNS).join(', ');
  return `INSERT INTO ${table} (${names}, time, shipped, id)
    SELECT ${names}, ${time} AS _time, now() AS _now, ${ID} AS _id FROM ${from}
    WHERE _id NOT IN (${stored}) LIMIT 1 BY _id`;
}

/** Stores the entries that the table lacks. When it resolves, every shard has its share. */
export function insert(
  server: Server,
  { table, host }: { table: string; host: string },
  batch: Rows[],
  request: Request,
): Promise<void> {
  const id = `sysdeck-${createHash('sha256').update(`${table}\0${host}`).digest('hex').slice(0, 32)}`;
  const chunks = batch.map(({ rows }) => rows);
  const settings = { insert_distributed_sync: '1' };
  if (server.current) {
    const sql = statement(server, table, batch, `input(${literal(STRUCTURE)})`);
    return server.run(`${sql} FORMAT RowBinary`, {
      ...request,
      id,
      settings: { ...settings, max_partitions_per_insert_block: '0' },
      body: { chunks, type: 'application/octet-stream' },
    });
  }
  // Version 18.16 has no input(), but takes a table as a file of a form.
  const boundary = randomUUID();
  const head = `--${boundary}\r\nContent-Disposition: form-data; name="sent"; filename="sent"\r\n\r\n`;
  return server.run(statement(server, table, batch, 'sent'), {
    ...request,
    id,
    settings: { ...settings, sent_format: 'RowBinary', sent_structure: STRUCTURE },
    body: {
      chunks: [Buffer.from(head), ...chunks, Buffer.from(`\r\n--${boundary}--\r\n`)],
      type: `multipart/form-data; boundary=${boundary}`,
    },
  });
}
