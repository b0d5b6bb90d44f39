import { fail } from '../errors';
import type { Cursor } from './cursor';
import { CONSTANTS, parseExpression, parseFilter } from './expressions';
import type { Application, MacroDefinition, Target } from './tree';

export function parseVariable(cursor: Cursor): string {
  const { text, at } = cursor.peek();
  if (Object.hasOwn(CONSTANTS, text)) fail(`cannot assign to ${text}`, at);
  return cursor.name();
}

function parseSingleTarget(cursor: Cursor): Target {
  const { at } = cursor.peek();
  if (cursor.accept('(')) {
    const inner = parseTarget(cursor);
    cursor.expect(')');
    return inner;
  }
  const name = parseVariable(cursor);
  if (!cursor.accept('.')) return { kind: 'variable', name };
  return { kind: 'field', namespace: { kind: 'name', name, at }, name: cursor.name() };
}

/** `a`, `a, (b, c)` or `namespace.a`. */
export function parseTarget(cursor: Cursor): Target {
  const first = parseSingleTarget(cursor);
  if (!cursor.sees(',')) return first;
  const targets = [first];
  while (cursor.accept(',') && !cursor.sees(')')) targets.push(parseSingleTarget(cursor));
  return { kind: 'unpack', targets };
}

/** `(a, b=1)` */
export function parseParameters(cursor: Cursor): MacroDefinition['parameters'] {
  cursor.expect('(');
  const names = new Set<string>();
  let optional = false;
  return cursor.listUntil(')', () => {
    const { at } = cursor.peek();
    const name = parseVariable(cursor);
    if (names.has(name)) fail(`the parameter '${name}' is repeated`, at);
    names.add(name);
    const fallback = cursor.accept('=') ? parseExpression(cursor) : undefined;
    if (optional && !fallback) fail(`'${name}' needs a default, as one before it has`, at);
    optional = fallback !== undefined;
    return { name, fallback };
  });
}

/** `| a | b(1)` */
export function parseFilters(cursor: Cursor): Application[] {
  const filters = [];
  while (cursor.accept('|')) filters.push(parseFilter(cursor));
  return filters;
}

/** `with context` or `without context`; undefined if neither follows. */
export function parseContextChoice(cursor: Cursor): boolean | undefined {
  if (cursor.accept('with', 'context')) return true;
  return cursor.accept('without', 'context') ? false : undefined;
}
