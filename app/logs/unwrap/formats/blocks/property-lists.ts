import { Columns } from '../tables/columns';
import type { RecordFormat } from '../format';
import { blockParser } from './blocks';

/** PowerShell pads names to one width, and others do not. wevtutil indents them, under a line such as `Event[0]:`. */
const NAMED = /^([A-Za-z_][\w.]*(?: \w+)?) *:(?: (.*))?$/;
const INDENTED = /^ {2}([A-Z][\w ]{0,20}):(?: (.*))?$/;
const RULE = /^[-=*]{4,}\s*$/;
const EVENT = /^Event\[\d+\]:?$/;

/** The names and values of a record. A value goes on in the lines that name nothing. */
function propertiesOf(lines: readonly string[]): [names: string[], values: string[]] {
  const listed = EVENT.test(lines[0] ?? '');
  const [names, values]: [string[], string[]] = [[], []];
  for (const line of lines) {
    const [, name, value = ''] = (listed ? INDENTED : NAMED).exec(line) ?? [];
    if (name !== undefined && names.at(-1) !== 'Description') {
      names.push(name);
      values.push(value);
    } else if (values.length > 0 && !RULE.test(line))
      values.push(`${values.pop()!}\n${line.trim()}`);
  }
  return [names, values.map((value) => value.trim())];
}

function starts(line: string, open: readonly string[]): boolean {
  if (EVENT.test(line)) return true;
  if (EVENT.test(open[0] ?? '')) return false;
  return /^(?:[-=*]{4,})?\s*$/.test(open.at(-1) ?? '') && NAMED.test(line);
}

/** What PowerShell's Format-List and `wevtutil qe /f:text` print: a name and a value on each line. */
export const propertyLists: RecordFormat = {
  id: 'list',
  name: 'PowerShell list',
  spansLines: true,
  recognises(lines) {
    const first = lines.slice(0, 4).findIndex((line) => starts(line, []));
    if (first < 0 || lines.slice(0, first).some((line) => /\d:\d\d/.test(line))) return false;
    const [names, values] = propertiesOf(lines.slice(first));
    const named = lines
      .slice(first)
      .filter((line) => NAMED.test(line))
      .slice(0, 3);
    const padded = named.some((line) => / :/.test(line.slice(0, line.indexOf(':') + 1)));
    const aligned = padded && named.every((line) => line.indexOf(':') === named[0]!.indexOf(':'));
    const told = [/^(?:level|severity)$/i, /^(?:message|msg|description)$/i].every((kind) =>
      names.some((name) => kind.test(name)),
    );
    return (
      (aligned || told) &&
      new Set(names.slice(0, 3)).size === 3 &&
      new Columns(names, [values]).time.length > 0
    );
  },
  parser(options) {
    let known: Columns | undefined;
    return blockParser({
      starts,
      read(lines, text) {
        const [names, values] = propertiesOf(lines);
        if (!known?.time.length || known.names.join() !== names.join())
          known = new Columns(names, [values]);
        const { stamp, level, message, fields } = known.record(values, text, 0);
        return { stamp, level, message: message || text, fields };
      },
    })(options);
  },
};
