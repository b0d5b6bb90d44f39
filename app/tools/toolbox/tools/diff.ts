import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { Source } from '../../../contract/small-tools/declare';
import type { Block } from '../../../contract/small-tools/report';
import { describeError, Failure } from '../../../platform/errors';
import { decodeText } from '../../../platform/text/decode';
import { sideBySide } from '../side-by-side';
import { MIB, readInput } from '../sources';
import { counted, FieldError, type Outcome, type ValuesOf } from '../tool';

type Values = ValuesOf<'diff'>;

const MAX_BYTES = 16 * MIB;
const LIMIT_SECONDS = 20;

async function readSide(source: Source | undefined, field: 'before' | 'after') {
  if (!source) throw new FieldError(field, 'is missing');
  // As with diff, trouble has status 2, since 1 means that they differ.
  const refuse = (error: unknown): never => {
    throw new FieldError(field, describeError(error), 2);
  };
  const { name, path, bytes } = await readInput(source, MAX_BYTES).catch(refuse);
  const { text, encoding } = await decodeText(bytes, name).catch(refuse);
  return {
    name: path ?? field,
    // Whether the last line was selected with its end is chance, and no difference.
    text: 'text' in source ? text.replace(/(?<=[^\n])$/, '\n') : text,
    encoding: encoding.name + (encoding.bom ? ' with a BOM' : ''),
    lineEnds: text.includes('\r\n') ? 'CRLF' : 'LF',
  };
}

function comparatorFor({ ignoreSpace, ignoreCase }: Values) {
  if (!ignoreSpace && !ignoreCase) return undefined;
  const keys = new Map<string, string>();
  function keyOf(line: string): string {
    let key = keys.get(line);
    if (key === undefined) {
      key = ignoreSpace ? line.replace(/\s+/g, '') : line;
      keys.set(line, (key = ignoreCase ? key.toLowerCase() : key));
    }
    return key;
  }
  return (a: string, b: string) => keyOf(a) === keyOf(b);
}

const linesOf = (text: string) => (text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : []);

export async function run(values: Values): Promise<Outcome> {
  const [old, next] = [
    await readSide(values.before, 'before'),
    await readSide(values.after, 'after'),
  ];
  const notes = (['encoding', 'lineEnds'] as const)
    .filter((aspect) => old[aspect] !== next[aspect])
    .map((aspect) => `not counted as a change: ${old[aspect]} became ${next[aspect]}`);
  const compared = ({ text }: typeof old) =>
    old.lineEnds === next.lineEnds ? text : text.replaceAll('\r\n', '\n');
  const options = {
    context: values.wholeText ? MAX_BYTES : 3,
    comparator: comparatorFor(values),
    timeout: LIMIT_SECONDS * 1000,
  };
  const patch = structuredPatch(
    old.name,
    next.name,
    compared(old),
    compared(next),
    undefined,
    undefined,
    options,
  );
  if (!patch) throw new Failure(`they differ too much to be compared in ${LIMIT_SECONDS} s`, 2);
  const { hunks } = patch;
  if (hunks.length === 0)
    return {
      output: '',
      notes,
      view: () => [{ kind: 'headline', text: 'No difference', tone: 'ok' }],
    };
  const lines = hunks.flatMap((hunk) => hunk.lines);
  const count = (sign: string) =>
    counted(lines.filter((line) => line.startsWith(sign)).length, 'line');
  const text = `${count('-')} removed, ${count('+')} added`;
  function view(): Block[] {
    const { rows, cut } = sideBySide(hunks, linesOf(old.text), linesOf(next.text));
    const remarks = [
      cut && 'This is the beginning. Copy gives all of it.',
      old.text.endsWith('\n') !== next.text.endsWith('\n') && 'Only one ends with a line end.',
    ];
    return [
      { kind: 'headline', text, detail: remarks.filter(Boolean).join(' ') },
      { kind: 'comparison', rows },
    ];
  }
  return {
    output: formatPatch(patch, FILE_HEADERS_ONLY),
    gist: text,
    view,
    notes,
    file: { name: 'changes.diff' },
    status: 1,
  };
}
