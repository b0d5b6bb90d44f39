import { byLine, mostly, type RecordFormat } from '../format';
import { Columns } from './columns';

const ROW = /^[A-Za-z_][\w.-]*:[^\t]*(?:\t[\w.-]+:[^\t]*){2,}$/;

function cellsOf(text: string): [labels: string[], values: string[]] {
  const cells = text.split('\t');
  const labels = cells.map((cell) => cell.slice(0, Math.max(cell.indexOf(':'), 0)));
  return [labels, cells.map((cell) => cell.slice(cell.indexOf(':') + 1))];
}

/** Labelled tab-separated values, which web servers are often set to write. */
export const ltsv: RecordFormat = {
  id: 'ltsv',
  name: 'LTSV',
  recognises: (lines) => mostly(lines, (line) => ROW.test(line)),
  parser({ firstLine }) {
    let columns: Columns | undefined;
    const push = byLine(firstLine, (text, line, records) => {
      if (text.trim() === '') return;
      const [labels, values] = cellsOf(text);
      if (columns?.names.join() !== labels.join()) columns = new Columns(labels, [values]);
      records.push(
        text.includes('\t') ? columns.record(values, text, line, '-') : { text, line, aside: true },
      );
    });
    return { push };
  },
};
