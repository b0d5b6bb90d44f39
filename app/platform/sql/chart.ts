import { MAX_BARS, type Chart, type ChartChoice } from '../../contract/chart';
import { chartOf } from '../chart';
import { Failure } from '../errors';
import { isoTime } from './print';
import type { Result } from './result';

/** The values of two columns pass through the engine's own thread. */
const MAX_ROWS = 200_000;

/** In a result, the first column is mostly what was grouped by, even if it is a number. */
export async function resultChart(result: Result, choice: ChartChoice): Promise<Chart> {
  const { columns, length } = result;
  if (length > MAX_ROWS) {
    throw new Failure(
      `A chart takes up to ${MAX_ROWS.toLocaleString('en')} rows. Group them first.`,
    );
  }
  const [first, ...rest] = columns;
  const [measure] = rest.filter(({ kind }) => kind === 'number');
  const grouped = rest.every(({ kind }) => kind === 'number') && choice.kind === 'series';
  const natural = grouped && measure ? { x: first?.name, y: measure.name } : {};
  const { x = natural.x, y = natural.y } = choice;
  const across = columns.find(({ name }) => name === x);
  return chartOf(
    {
      columns: columns.map(({ name, kind }) => ({ name, numeric: kind === 'number' })),
      length,
      // A status or a port is a name rather than a place on a scale.
      numbersAreNames: length <= MAX_BARS && across?.type.includes('INT'),
      async cells(index, count) {
        const isTime = columns[index]?.kind === 'time';
        const cells = await result.cells(index, count);
        return cells.map((cell) => (cell !== null && isTime ? isoTime(cell) : (cell ?? undefined)));
      },
    },
    { ...choice, x, y },
  );
}
