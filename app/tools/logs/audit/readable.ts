import {
  architectureName,
  callName,
  errorName,
  signalName,
} from '../../../logs/unwrap/formats/audit/names';
import {
  pairsOf,
  valueOf,
  type AuditRecord,
  type Pair,
} from '../../../logs/unwrap/formats/audit/record';
import { findAccount } from '../../../platform/system/accounts';

const NULLS = new Set(['(null)', '(none)']);
const UNSET = new Set(['4294967295', '-1']);
const USER = /^(?:old-|inode_|new_)?(?:|a|e|s|fs|o|oa|sa|i)uid$/;
const GROUP = /^(?:inode_|new_)?(?:|e|s|fs|o|i)gid$/;

function nameOf(key: string, value: string, pairs: Pair[]): string | undefined {
  const database = USER.test(key) ? 'passwd' : GROUP.test(key) ? 'group' : undefined;
  if ((database || /^(?:old-)?ses$/.test(key)) && UNSET.has(value)) return 'unset';
  if (database) return /^\d+$/.test(value) ? findAccount(database, Number(value))?.name : undefined;
  if (key === 'arch') return architectureName(value);
  if (key === 'syscall') return callName(valueOf(pairs, 'arch') ?? '', value);
  if (key === 'exit' && value.startsWith('-')) return errorName(value.slice(1));
  const signal = key === 'sig' && signalName(value);
  return signal ? `SIG${signal}` : undefined;
}

/** A record's pairs, with names for numbers and without nulls. */
export function readablePairs(record: AuditRecord): Pair[] {
  const { own, added } = pairsOf(record);
  return own
    .filter(({ value }) => !NULLS.has(value))
    .map(({ key, value }) => {
      if (key === undefined) return { key, value };
      // The machine that wrote the log knew its own users.
      const known = key === 'saddr' ? undefined : valueOf(added, key.toUpperCase());
      if (known?.startsWith('unknown')) return { key, value };
      return { key, value: known ?? nameOf(key, value, own) ?? value };
    });
}
