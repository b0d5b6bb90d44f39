import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { countBy } from '../../../../app/contract/sql';
import { useLogs } from '../store';

/** What runs while the editor is blank. */
export const DEFAULT_QUERY = 'SELECT time, level, message, source, line FROM logs';

interface SqlState {
  /** Whether SQL takes the place of the entries, and whether it ever has. */
  shown: boolean;
  used: boolean;
  text: string;
  /** Counts the queries that were written for the user, each of which runs at once. */
  asked: number;
}

const UNUSED: SqlState = { shown: false, used: false, text: '', asked: 0 };

export const useSql = create<SqlState>(() => UNUSED);

/** How SQL was left in the other tabs. */
const left = new Map<number, SqlState>();

useLogs.subscribe(({ state: now }, { state: before }) => {
  if (!now || !before || now.tab === before.tab) return;
  const { shown, text } = useSql.getState();
  left.set(before.tab, { ...UNUSED, shown, used: shown, text });
  useSql.setState(left.get(now.tab) ?? UNUSED);
});

export function showSql(shown: boolean): void {
  flushSync(() => useSql.setState(({ used }) => ({ shown, used: used || shown })));
}

export function countByField(name: string): void {
  const clashes = /^(?:time|source|line|text|pattern)$/i.test(name);
  const text = countBy('logs', clashes ? `field_${name}` : name);
  useSql.setState(({ asked }) => ({ text, asked: asked + 1 }));
  showSql(true);
}

/** What "Copy as command" adds while SQL is shown. */
export function useSqlArgs(): string[] {
  const { shown, text } = useSql();
  return shown ? [`--sql=${text.trim() || DEFAULT_QUERY}`] : [];
}
