import { readRfc3339 } from '../../../source/rfc3339';
import { byLine, type RecordFormat } from '../format';
import { Columns } from './columns';

const FIELDS = /^#Fields: *(.+)/gm;
/** A string is quoted, and a quote in it doubled. */
const CELL = /"([^"]*(?:""[^"]*)*)"(?!\S)|\S+/g;
const DATE = /^#(?:Start-)?Date: *(\d{4}-\d\d-\d\d)/m;

function cellsOf(text: string): string[] {
  // CloudFront parts its cells with tabs.
  if (text.includes('\t')) return text.split('\t');
  if (!text.includes('"')) return text.trimEnd().split(' ');
  return [...text.matchAll(CELL)].map(([all, quoted]) => quoted?.replaceAll('""', '"') ?? all);
}

/** The W3C extended format, of IIS, CloudFront and the Windows firewall. Its times are UTC. */
export const w3c: RecordFormat = {
  id: 'w3c',
  name: 'W3C extended',
  spansLines: true,
  recognises: (_, head) =>
    /^#Fields: *[^,\n]+$/m.test(head.slice(0, 2000)) &&
    /^#(?:Software|Version|Date)/m.test(head.slice(0, 2000)),
  parser({ head, resumed, firstLine }) {
    const columnsOf = (names: string) => new Columns(names.trim().split(/\s+/), []);
    const directives = [...head.matchAll(FIELDS)];
    let columns = columnsOf(directives.at(resumed ? -1 : 0)?.[1] ?? '');
    let day = DATE.exec(head)?.[1];
    const local = /^#Time Format: *Local/im.test(head);
    let heading: string | undefined;
    let misfits = 0;
    const push = byLine(firstLine, (text, line, records) => {
      if (text.startsWith('#') || text.trim() === '') {
        if (text.startsWith('#Fields:')) columns = columnsOf(text.slice('#Fields:'.length));
        day = DATE.exec(text)?.[1] ?? day;
        heading = heading === undefined ? text : `${heading}\n${text}`;
        return;
      }
      const cells = cellsOf(text);
      const fits = cells.length === columns.names.length;
      if (!fits) misfits++;
      const record = columns.record(cells, text, line, '-');
      const { date = day, time = '' } = record.fields!;
      const stamp = readRfc3339(`${date}T${time.length === 5 ? `${time}:00` : time}Z`);
      // Under the wrong names, its values would answer a filter wrongly.
      const known = fits ? record : { text, line };
      records.push({ ...known, time: stamp?.time, zoneless: local, heading });
      heading = undefined;
    });
    return {
      push,
      get notice() {
        return misfits > 1
          ? 'some of its lines do not have the fields that #Fields names'
          : undefined;
      },
    };
  },
};
