import { fail } from '../errors';
import { formatValue } from './format-spec';
import { itemAt } from './sequences';
import { Markup, PyObject, type Keywords, type Runtime, type Value } from './model';
import { asciiRepr } from './percent-format';
import { escapeHtml, repr, toText } from './text';

const PIECE = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]/g;
const FIELD = /^([^.[!:]*)((?:\.[^.[!:]+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s;
const CONVERSIONS: Record<string, (value: Value) => string> = { r: repr, s: toText, a: asciiRepr };

/** Follows `.name` and `[key]` strictly: unlike in a template, neither stands in for the other. */
function follow(start: Value, path: string, runtime: Runtime): Value {
  let value = start;
  for (const [step, name, key = ''] of path.matchAll(/\.([^.[]+)|\[([^\]]+)\]/g)) {
    const object: PyObject | undefined = value instanceof PyObject ? value : undefined;
    let found: Value | undefined;
    if (name) found = object?.attribute?.(name, runtime);
    else if (!/^\d+$/.test(key)) found = object?.item?.(key);
    else found = object?.item ? object.item(BigInt(key)) : itemAt(value, Number(key));
    value = found === undefined ? fail(`the format finds nothing at ${step}`) : found;
  }
  return value;
}

/** Python's `template.format(*args, **keywords)`. With `html`, the values are escaped. */
export function braceFormat(
  template: string,
  call: { args: Value[]; keywords: Keywords; runtime: Runtime; html: boolean },
): string {
  let automatic = 0;
  let numbered = false;
  function argument(name: string): Value {
    numbered ||= /^\d+$/.test(name);
    const value = /^\d*$/.test(name)
      ? call.args[name === '' ? automatic++ : Number(name)]
      : call.keywords.get(name);
    if (numbered && automatic > 0) fail('a format cannot mix {} with {0}');
    return value === undefined ? fail(`no value for {${name}} in the format`) : value;
  }
  function expand(text: string, html: boolean): string {
    return text.replace(PIECE, (piece, field?: string) => {
      if (piece === '{{' || piece === '}}') return piece.charAt(0);
      if (field === undefined) fail(`a single '${piece}' in a format must be doubled`);
      const [, name = '', path = '', conversion = '', spec = ''] =
        FIELD.exec(field) ?? fail(`${piece} is not a format field`);
      const found = follow(argument(name), path, call.runtime);
      const value = CONVERSIONS[conversion]?.(found) ?? found;
      const formatted = formatValue(value, expand(spec, false));
      return html && !(value instanceof Markup) ? escapeHtml(formatted) : formatted;
    });
  }
  return expand(template, call.html);
}
