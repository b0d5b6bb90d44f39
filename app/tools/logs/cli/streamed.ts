import { canInterleave, interleave } from '../../../logs/sink/merge/interleave';
import { writerOfStdout } from '../../../logs/sink/merge/output';
import { withOpenLogs, type OpenLogs } from './open-logs';
import type { Request } from './request';

async function printAsAsked(logs: OpenLogs): Promise<void> {
  const { patterns, json, csv, tail, follow, highlight, lineBuffering } = logs.request.flags;
  if (patterns) return (await import('./patterns')).printPatterns(logs);
  const atOnce = tail === undefined && !follow && !highlight && !lineBuffering;
  if (atOnce && canInterleave(logs.cursors)) return interleave(logs.cursors, writerOfStdout());
  const { printEntries, printRecords } = await import('./printed');
  return atOnce && (json ?? csv) ? printRecords(logs) : printEntries(logs);
}

/** Prints entries or patterns, in one pass and constant memory. */
export function runStreamed(request: Request): Promise<void> {
  return withOpenLogs(request, printAsAsked);
}
