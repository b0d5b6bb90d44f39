import { backendFor, conditionOf } from '../../../logs/filter/clickhouse/backend';
import { skipNotice, type OnSkip } from '../../../logs/filter/selector';
import type { Condition } from '../../../logs/source/clickhouse/condition';
import type { Table } from '../../../logs/source/clickhouse/table';
import type { Source } from '../../../logs/source/source';
import { Failure, reasonOf } from '../../../platform/errors';
import { SourceReport, type Request } from './request';

export interface Asked {
  table: Table;
  condition: Condition;
  skew: number;
  signal: AbortSignal;
}

function skipReporter({ key }: Source): OnSkip {
  const report = new SourceReport();
  return ({ text }) => report.failure(key, skipNotice(text));
}

/** Has a table's server do the selecting. */
export function selectOnServer(source: Source, { selection, settings }: Request): void {
  source.table?.use(backendFor(selection, skipReporter(source), settings.of(source.key).skew));
}

/**
 * Puts a question to a table's server, and stops it there on Ctrl+C. A failure ends the command,
 * since a sum without the table would pass for the whole.
 */
export async function askTable<T>(
  source: Source,
  request: Request,
  ask: (asked: Asked) => Promise<T>,
) {
  const { skew } = request.settings.of(source.key);
  selectOnServer(source, request);
  try {
    const table = await source.table!.open();
    const condition = conditionOf(table, request.selection, skipReporter(source), skew);
    return await stoppable((signal) => ask({ table, condition, skew, signal }));
  } catch (error) {
    const { exitCode } = error instanceof Failure ? error : { exitCode: 1 };
    throw new Failure(`${source.key}: ${reasonOf(error)}`, exitCode);
  }
}

const INTERRUPTED = 130;

async function stoppable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  const abort = () => stop.abort(new Failure('the query was stopped', INTERRUPTED));
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await work(stop.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}
