import { fail, TemplateError, type Place } from '../errors';
import { lookUp } from '../values/signature';
import {
  parseContextChoice,
  parseFilters,
  parseParameters,
  parseTarget,
  parseVariable,
} from './clauses';
import { Cursor } from './cursor';
import { parseExpression, parseFilter, parseOr, parseTuple } from './expressions';
import { tokenize, type Source, type Syntax } from './lexer';
import { bodyOf, type Body, type Statement, type StatementOf } from './tree';

/** The statement whose inside is being read, and the tags that may end that part of it. */
interface Opening {
  tag: string;
  at: Place;
  enders: string[];
}

/** Reads up to the name of one of the opening's enders, or to the end if nothing is open. */
function parseStatements(cursor: Cursor, opening?: Opening): Statement[] {
  const statements: Statement[] = [];
  for (;;) {
    const { kind, text, at } = cursor.next();
    if (kind === 'end') {
      if (opening) fail(`'${opening.tag}' has no '${opening.enders.at(-1) ?? ''}'`, opening.at);
      return statements;
    }
    if (kind === 'text') {
      statements.push({ kind, text, at });
      continue;
    }
    if (kind === 'print') statements.push({ kind, value: parseTuple(cursor), at });
    else if (opening?.enders.some((ender) => cursor.sees(ender))) return statements;
    else statements.push(parseStatement(cursor, opening));
    cursor.close();
  }
}

function parseStatement(cursor: Cursor, opening?: Opening): Statement {
  const { at } = cursor.peek();
  const tag = cursor.name();
  const parse = lookUp(STATEMENTS, tag);
  if (parse) return parse(cursor, at);
  if (!/^(end|else$|elif$|comment_out_end$)/.test(tag)) fail(`there is no tag named '${tag}'`, at);
  const open = opening && `; the '${opening.tag}' of line ${opening.at.line} is still open`;
  fail(`unexpected '${tag}'${open ?? ''}`, at);
}

function parseInside(cursor: Cursor, tag: string, at: Place, ...enders: string[]): Statement[] {
  cursor.accept(':');
  cursor.close();
  return parseStatements(cursor, { tag, at, enders });
}

function parseBody(cursor: Cursor, tag: string, at: Place, ender = `end${tag}`): Body {
  const statements = parseInside(cursor, tag, at, ender);
  cursor.expect(ender);
  return bodyOf(statements);
}

function parseIf(cursor: Cursor, at: Place): Statement {
  const branches = [];
  do {
    const test = parseTuple(cursor, parseOr);
    branches.push({ test, then: parseInside(cursor, 'if', at, 'elif', 'else', 'endif') });
  } while (cursor.accept('elif'));
  const otherwise = cursor.accept('else') ? parseInside(cursor, 'if', at, 'endif') : [];
  cursor.expect('endif');
  return { kind: 'if', branches, otherwise, at };
}

function parseFor(cursor: Cursor, at: Place): Statement {
  const target = parseTarget(cursor);
  cursor.expect('in');
  const items = parseTuple(cursor, parseOr);
  const test = cursor.accept('if') ? parseExpression(cursor) : undefined;
  const recursive = cursor.accept('recursive');
  const body = bodyOf(parseInside(cursor, 'for', at, 'else', 'endfor'));
  const otherwise = bodyOf(cursor.accept('else') ? parseInside(cursor, 'for', at, 'endfor') : []);
  cursor.expect('endfor');
  return { kind: 'for', target, items, test, recursive, body, otherwise, at };
}

function parseSet(cursor: Cursor, at: Place): Statement {
  const target = parseTarget(cursor);
  if (cursor.accept('=')) return { kind: 'set', target, value: parseTuple(cursor), at };
  const filters = parseFilters(cursor);
  return { kind: 'capture', target, filters, body: parseBody(cursor, 'set', at), at };
}

function parseWith(cursor: Cursor, at: Place): Statement {
  const bindings = [];
  while (!cursor.atClose()) {
    if (bindings.length > 0) cursor.expect(',');
    const target = parseTarget(cursor);
    cursor.expect('=');
    bindings.push({ target, value: parseExpression(cursor) });
  }
  return { kind: 'with', bindings, body: parseBody(cursor, 'with', at), at };
}

function parseCallBlock(cursor: Cursor, at: Place): Statement {
  const parameters = cursor.sees('(') ? parseParameters(cursor) : [];
  const call = parseExpression(cursor);
  if (call.kind !== 'call') fail('expected a call, such as name()', call.at);
  const caller = { name: 'caller', parameters, body: parseBody(cursor, 'call', at) };
  return { kind: 'callBlock', call, caller, at };
}

function parseBlock(cursor: Cursor, at: Place): Statement {
  const name = cursor.name();
  const [scoped, required] = [cursor.accept('scoped'), cursor.accept('required')];
  const body = parseBody(cursor, 'block', at);
  cursor.accept(name);
  if (required && body.statements.some((inner) => inner.kind !== 'text' || inner.text.trim())) {
    fail('a required block can hold only whitespace and comments', at);
  }
  return { kind: 'block', name, scoped, required, body, at };
}

function parseFromImport(cursor: Cursor, at: Place): Statement {
  const template = parseExpression(cursor);
  cursor.expect('import');
  const names: StatementOf<'import'>['names'] = [];
  let withContext: boolean | undefined;
  do {
    withContext = parseContextChoice(cursor);
    if (withContext !== undefined) break;
    const name = parseVariable(cursor);
    if (name.startsWith('_')) fail(`'${name}' is private, as it starts with an underscore`, at);
    names.push({ name, alias: cursor.accept('as') ? parseVariable(cursor) : name });
  } while (cursor.accept(','));
  withContext ??= parseContextChoice(cursor) ?? false;
  return { kind: 'import', template, names, withContext, at };
}

/** Each reads from after the tag's name up to the close of its last tag. */
const STATEMENTS: Record<string, (cursor: Cursor, at: Place) => Statement> = {
  if: parseIf,
  for: parseFor,
  set: parseSet,
  with: parseWith,
  call: parseCallBlock,
  block: parseBlock,
  from: parseFromImport,
  break: (_, at) => ({ kind: 'break', at }),
  continue: (_, at) => ({ kind: 'continue', at }),
  do: (cursor, at) => ({ kind: 'do', value: parseTuple(cursor), at }),
  print: (cursor, at) => ({ kind: 'print', value: parseExpression(cursor), at }),
  extends: (cursor, at) => ({ kind: 'extends', template: parseExpression(cursor), at }),
  filter(cursor, at) {
    const filters = [parseFilter(cursor), ...parseFilters(cursor)];
    return { kind: 'capture', filters, body: parseBody(cursor, 'filter', at), at };
  },
  autoescape(cursor, at) {
    const value = parseExpression(cursor);
    return { kind: 'autoescape', value, body: parseBody(cursor, 'autoescape', at), at };
  },
  macro(cursor, at) {
    const [name, parameters] = [parseVariable(cursor), parseParameters(cursor)];
    return { kind: 'macro', macro: { name, parameters, body: parseBody(cursor, 'macro', at) }, at };
  },
  include(cursor, at) {
    const template = parseExpression(cursor);
    const ignoreMissing = cursor.accept('ignore', 'missing');
    const withContext = parseContextChoice(cursor) ?? true;
    return { kind: 'include', template, ignoreMissing, withContext, at };
  },
  import(cursor, at) {
    const template = parseExpression(cursor);
    cursor.expect('as');
    const names = [{ alias: parseVariable(cursor) }];
    const withContext = parseContextChoice(cursor) ?? false;
    return { kind: 'import', template, names, withContext, at };
  },
  comment_out_if(cursor, at) {
    const test = parseExpression(cursor);
    const prefix = cursor.accept(',') ? parseExpression(cursor) : undefined;
    const body = parseBody(cursor, 'comment_out_if', at, 'comment_out_end');
    return { kind: 'commentOut', test, prefix, body, at };
  },
};

export function parse(source: Source, syntax: Syntax): Body {
  const cursor = new Cursor(tokenize(source, syntax));
  try {
    return bodyOf(parseStatements(cursor));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TemplateError('the template is nested too deeply', cursor.peek().at);
  }
}
