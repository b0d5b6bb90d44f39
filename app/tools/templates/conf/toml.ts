import { readToml, type TomlScalar, type TomlValue } from '../../../platform/text/toml';
import { TemplateError } from '../../../jinja/errors';
import { Dict } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { parseMoment } from '../../../jinja/values/moment';

/** A time of day is text, in the form that Python prints it in. */
function timeText(written: string): string {
  const [clock = '', fraction = ''] = written.split('.');
  const micros = fraction.padEnd(6, '0').slice(0, 6);
  return Number(micros) === 0 ? clock : `${clock}.${micros}`;
}

function scalar(node: TomlScalar): Value {
  switch (node.kind) {
    case 'string':
    case 'boolean':
    case 'float':
      return node.value;
    case 'integer':
      return node.bigint;
    default:
      return parseMoment(node.datetime.toUpperCase()) ?? timeText(node.datetime);
  }
}

function withDicts(value: TomlValue<Value>): Value {
  if (Array.isArray(value)) return value.map(withDicts);
  if (!(value instanceof Map)) return value;
  return new Dict(Array.from(value, ([key, item]) => [key, withDicts(item)]));
}

/** Reads TOML as Python's `tomllib` does. */
export function parseToml(text: string, file: string): Value {
  const fault = (reason: string, line: number, column: number) =>
    new TemplateError(`bad TOML: ${reason}`, { file, line, column });
  return withDicts(readToml(text, { version: '1.0', scalar, fault }));
}
