import type { KeyPlace, Place } from '../layout';

/** How much further right than any seen a stamp in a column may stand. */
const COLUMN_SLACK = 96;
/** With punctuation to go by, a name with spaces may push a stamp this many fields to the right. */
const FIELD_SLACK = 3;
const MAX_LEAD = 3;

const JSON_STRING = /"(?:[^"\\]|\\.)*"/g;

/** The key whose value starts right after `prefix`, in a JSON or logfmt line. */
export function keyAfter(prefix: string): KeyPlace | undefined {
  const json = /"([^"\\]+)"\s*:\s*(?:"\[?)?$/.exec(prefix);
  if (json && /\{\s*"/.test(prefix)) {
    const braces = prefix.slice(0, json.index).replace(JSON_STRING, '');
    const depth = braces.split('{').length - braces.split('}').length;
    if (depth > 0 && !braces.includes('"')) return { kind: 'json', key: json[1]!, depth };
  }
  const logfmt = /(?:^|\s)([\w.@-]+)=(?:"\[?)?$/.exec(prefix);
  const quoted = logfmt && prefix.slice(0, logfmt.index).replace(JSON_STRING, '').includes('"');
  return logfmt && !quoted ? { kind: 'logfmt', key: logfmt[1]! } : undefined;
}

export function fieldsIn(prefix: string): number {
  return prefix.match(/[ \t]+/g)?.length ?? 0;
}

/** A place that one stamp is enough to tell: the line's start, or a key. */
export function fixedPlace(prefix: string): Place | undefined {
  // A lone dash stands for an empty field, which other lines fill.
  if (prefix === '- ') return undefined;
  const punctuation = /^(?:[^\w\s\u0080-\uffff]{1,4} ?)?$/.test(prefix);
  return punctuation ? { kind: 'start', lead: prefix } : keyAfter(prefix);
}

/** The values that all but a few stray ones lie between. */
function usualRange(values: number[]): [number, number] {
  const sorted = [...values].sort((a, b) => a - b);
  const usual = sorted.filter(
    (value) => sorted.filter((other) => Math.abs(other - value) <= 1).length * 10 >= sorted.length,
  );
  return [usual[0] ?? sorted[0]!, usual.at(-1) ?? sorted.at(-1)!];
}

/** The punctuation that nearly every prefix ends in. */
function commonLead(prefixes: string[]): string {
  for (let length = MAX_LEAD; length > 0; length--) {
    const lead = prefixes[0]!.slice(-length);
    // A dash may stand for an empty field, and a run of blanks for padding.
    if (/[\w\u0080-\uffff]|-.|\s./.test(lead)) continue;
    if (prefixes.filter((prefix) => prefix.endsWith(lead)).length >= prefixes.length * 0.95) {
      return lead;
    }
  }
  return '';
}

/** The column that stamps after these prefixes stand in. */
export function columnAfter(prefixes: string[]): Place {
  const lead = commonLead(prefixes);
  const [first, last] = usualRange(prefixes.map(fieldsIn));
  const widest = Math.max(...prefixes.map((prefix) => Buffer.byteLength(prefix)));
  const marked = lead.trim() !== '';
  return {
    kind: 'column',
    lead,
    fields: [first, last + (marked ? FIELD_SLACK : Number(last > first))],
    maxColumn: lead === '' && last === 0 ? widest : widest + COLUMN_SLACK,
    indented: prefixes.filter((prefix) => /^\s/.test(prefix)).length * 10 >= prefixes.length,
  };
}
