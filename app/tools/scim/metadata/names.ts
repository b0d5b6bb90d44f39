import { Failure } from '../../../platform/errors';
import { findAccount, type Database } from '../../../platform/system/accounts';

export function idOf(database: Database, name: string): number {
  const id = /^\d+$/.test(name) ? Number(name) : findAccount(database, name)?.id;
  if (id !== undefined) return id;
  throw new Failure(`there is no ${database === 'passwd' ? 'user' : 'group'} ${name}`);
}

/** A number also stands in for a name that a line of the list could not hold. */
export function nameOf(database: Database, id: number, numeric: boolean): string {
  const name = numeric ? undefined : findAccount(database, id)?.name;
  return name !== undefined && /^[^\s:,/]+$/.test(name) ? name : String(id);
}
