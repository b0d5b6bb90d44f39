import { expect, test } from 'vitest';
import { logsContract } from '../../../app/contract/logs';
import { startEngine } from '../../support/engine';
import { scratch } from '../../support/files';

const LOG = ["user=o'neil ms=5", 'user=ann ms=70', 'user=ann ms=9', 'ms=1.5']
  .map((text, at) => `2024-03-05T10:0${at}:00Z INFO served ${text}\n`)
  .join('');

test('each row of counts leads to as many entries, without reading the log again', async () => {
  const { api } = startEngine(logsContract);
  await api.open({ inputs: [{ kind: 'path', path: scratch({ 'a.log': LOG }).at('a.log') }] });
  const { id } = await api.sqlOpen({ zone: 'Asia/Kolkata' });
  await api.close({});
  async function rowsOf(sql) {
    const { result } = await api.sqlRun({ id, sql });
    return api.sqlRows({ id: result.id, from: 0, count: 9 });
  }
  for (const sql of [
    'SELECT count(*), user FROM logs GROUP BY ALL',
    "SELECT count(*), time_bucket(INTERVAL 2 MINUTE, time) AS t FROM logs WHERE ms < 1e1 OR user = 'x' GROUP BY t",
    'SELECT count(*), ms > 6.0 AS slow, max(ms) AS ms FROM logs GROUP BY 2',
    'SELECT count(*) FROM logs WHERE line <> 9007199254740993',
  ]) {
    for (const row of await rowsOf(sql)) {
      expect(await rowsOf(await api.sqlEntries({ id, sql, row })), sql).toHaveLength(
        Number(row[0]),
      );
    }
  }
  const indirect = { id, sql: 'SELECT count(*) FROM (FROM logs LIMIT 1)', row: ['1'] };
  await expect(api.sqlEntries(indirect)).rejects.toThrow(/straight from logs/);
});
