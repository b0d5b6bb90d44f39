import type { sqlCalls } from '../../../app/contract/sql';
import type { Client } from '../../lib/engine';

/** The client of any tool whose contract has the SQL calls. */
export type SqlClient = Omit<
  Client<{ name: string; calls: typeof sqlCalls; events: Record<string, never> }>,
  'on'
>;
